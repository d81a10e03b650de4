// Which instrument some recordings sound most like.
import { instrumentById } from '../instruments/registry';
import type { Patch } from '../patches/patch';
import { nearestOf } from './fitting/choices';
import { acceptedTakesOf, observationsOf, sampleOf } from './fitting/observations';
import type { Progress, Source } from './job';
import { ReportBuilder } from './report-builder';

const NOTES = 4;
/** A player may have tuned this many semitones down. */
const DROP = 5;

/** The id of the instrument of one of the patches. Hits are a drum's and held notes a bow's, and plucks are compared. */
export function suggestInstrument(sources: readonly Source[], patches: readonly Patch[], progress: Progress): string {
  const takes = acceptedTakesOf(
    sources,
    (take) => (take.kind === 'refused' ? take.reason : take),
    new ReportBuilder(),
    progress,
  );
  const notes = takes.filter(({ take }) => take.kind === 'note');
  if (2 * notes.length <= takes.length) return 'drums';
  if (2 * notes.filter(({ take }) => take.held).length > notes.length) return 'violin';
  const targets = sampleOf(
    observationsOf(notes, ({ take }) => take.key),
    NOTES,
  );
  const plucked = patches.filter(({ instrument, parameters }) => {
    const { lowest, highest } = instrumentById(instrument).range(parameters);
    const plucks = instrument === 'violin' ? parameters.stroke === 'pizzicato' : instrument !== 'drums';
    return plucks && targets.every(({ key }) => key >= lowest - DROP && key <= highest);
  });
  if (plucked.length === 0) return 'guitar';
  return nearestOf(
    plucked.map((patch) => ({ patch })),
    targets,
  ).patch.instrument;
}
