import { fit } from '../../engine/lab/fit';
import { patchOf } from '../support/play';

export function fitted(id, recordings, settings = {}) {
  const start = typeof id === 'string' ? patchOf(id) : id;
  const sources = recordings.map((recording, index) => ({ name: `${index + 1}.wav`, recording, skipped: [] }));
  return fit({ settings: { instrument: start.instrument, method: 'notes', ...settings }, sources, starts: [start] });
}
