import type { Recording } from '../../engine/formats/audio/recording';
import { encodeWav } from '../../engine/formats/audio/wav-encoder';
import { peakOf } from '../../engine/lab/maths/spectrum';
import type { LabFile } from '../jobs/lab-jobs';

/** What the audio input gave, as a WAV file. Of more than two channels, the two loudest are kept. */
export function fileOfInput({ rate, channels }: Recording, now: Date): LabFile {
  const loudest =
    channels.length > 2 ? channels.toSorted((first, second) => peakOf(second) - peakOf(first)).slice(0, 2) : channels;
  const [left = new Float32Array(), right = left] = channels.filter((samples) => loudest.includes(samples));
  return {
    name: `Recording at ${now.toTimeString().slice(0, 8)}`,
    origin: `The audio input, ${now.toISOString()}`,
    bytes: encodeWav(left, right, rate, 32),
    skipped: [],
  };
}
