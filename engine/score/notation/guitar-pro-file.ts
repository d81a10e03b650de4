// A sheet as a Guitar Pro 7 file.
import { exporter, importer, type model, Settings } from '@coderline/alphatab';
import { quote } from '../../errors';
import { alphaTabScoreOf, drawnDrum } from './alphatab-score';
import type { Sheet } from './sheet';

/** alphaTab writes names into CDATA as they are. A word joiner, which cannot be seen, keeps this sign from ending that. */
const asCharacterData = (text: string): string => text.replaceAll(']]>', ']]\u2060>');

function bytesOf(score: model.Score, settings: Settings): Uint8Array {
  return new exporter.Gp7Exporter().export(score, settings);
}

/** In a file, a drum is a place in the list of its track's kit. alphaTab gives that list only with a file that it has read. */
function numberDrums(sheet: Sheet, score: model.Score, settings: Settings): void {
  const kit = sheet.tracks.find(({ isKit }) => isKit);
  if (!kit) return;
  const oneBar = alphaTabScoreOf({ ...sheet, bars: sheet.bars.slice(0, 1), tracks: [kit] }, settings).score;
  const [{ percussionArticulations: drums }] = importer.ScoreLoader.loadScoreFromBytes(
    bytesOf(oneBar, settings),
    settings,
  ).tracks;
  for (const track of score.tracks.filter(({ isPercussion }) => isPercussion)) {
    track.percussionArticulations = drums;
    const notes = track.staves[0].bars.flatMap(({ voices }) =>
      voices.flatMap(({ beats }) => beats.flatMap((beat) => beat.notes)),
    );
    for (const note of notes)
      note.percussionArticulation = drums.findIndex(({ id }) => id === note.percussionArticulation);
  }
}

export function guitarProFileOf(sheet: Sheet): { bytes: Uint8Array; notices: string[] } {
  const settings = new Settings();
  const bars = sheet.bars.map((bar) => ({ ...bar, section: bar.section && asCharacterData(bar.section) }));
  const safe = { ...sheet, title: asCharacterData(sheet.title), bars };
  const { score } = alphaTabScoreOf(safe, settings);
  numberDrums(safe, score, settings);
  const notices = sheet.tracks.flatMap(({ name, isKit, voices }) => {
    const strokes = isKit ? voices.flat(2).flatMap(({ notes }) => notes) : [];
    const count = strokes.filter(({ key }) => drawnDrum(key) !== key).length;
    return count > 0
      ? `Guitar Pro lacks some drums of ${quote(name)}, so ${count === 1 ? 'one stroke goes' : `${count} strokes go`} to the nearest that it has.`
      : [];
  });
  return { bytes: bytesOf(score, settings), notices };
}
