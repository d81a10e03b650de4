// The ornaments of MusicXML that take more than one note to write.
import type { XmlElement } from '../../formats/text/xml';
import { PERCENT } from '../../units';
import { SAME_BEAT, WHOLE_NOTE } from '../model/grid';
import { alternating } from '../perform/ornaments';
import type { ImportedNote } from './imported-part';
import { lengthOfType } from './musicxml-marks';

interface Grace {
  /** Its place among the measure's notes. */
  readonly index: number;
  readonly element: XmlElement;
}

const SIXTEENTH = 0.25;

/** A lone grace note with no slash is an appoggiatura, and takes half of its note unless it is written very short. */
function shareOf(element: XmlElement, alone: boolean, main: ImportedNote | undefined): number | undefined {
  const grace = element.child('grace');
  const [following, previous] = ['following', 'previous'].map((side) => Number(grace?.attribute(`steal-time-${side}`)));
  if (following > 0 || previous > 0) return following > 0 ? following : -previous;
  if (!alone || !main || grace?.attribute('slash') === 'yes' || element.child('unpitched')) return undefined;
  const written = lengthOfType(element.child('type')?.text, 0);
  return written <= SIXTEENTH ? Math.min(50, written / main.length / PERCENT) : 50;
}

/** Marks the grace notes that take time from a neighbour. */
export function weighGraces(notes: readonly ImportedNote[], graces: readonly Grace[]): void {
  for (let first = 0, next = 1; first < graces.length; first = next++) {
    const { beat, voice } = notes[graces[first].index];
    while (next < graces.length && graces[next].index === graces[next - 1].index + 1) next++;
    const run = graces.slice(first, next);
    const after = notes.at(run[run.length - 1].index + 1);
    const main = after?.voice === voice && Math.abs(after.beat - beat) < SAME_BEAT ? after : undefined;
    const alone = run.slice(1).every(({ element }) => element.child('chord'));
    for (const { index, element } of run) {
      const share = shareOf(element, alone, main);
      if (share !== undefined)
        notes[index].marks = { ...notes[index].marks, steal: [element.child('chord') ? 0 : share] };
    }
  }
}

/** Makes one of the chord at `first` and the next, which alternate in notes of `value`. */
export function joinTremolo(notes: ImportedNote[], first: number, value: number): void {
  const chordAt = (start: number): ImportedNote[] => {
    let end = start;
    while (
      notes.at(end)?.beat === notes.at(start)?.beat &&
      notes.at(end)?.voice === notes.at(first)?.voice &&
      end < notes.length
    )
      end++;
    return notes.slice(start, end);
  };
  const one = chordAt(first);
  const other = chordAt(first + one.length);
  if (one.length === 0 || other.length === 0) return;
  const length = one[0].length + other[0].length;
  const steps = alternating((length * value) / WHOLE_NOTE, 1);
  // A mark pairs each note with one other, so chords of different sizes are written out.
  const joined =
    one.length === other.length
      ? one.map((note, index) => ({
          ...note,
          length,
          marks: { ...note.marks, rep: [value], alt: [other[index].key - note.key] },
        }))
      : steps.flatMap(({ from, interval }) =>
          (interval === 0 ? one : other).map((note) => ({
            ...note,
            beat: one[0].beat + from * length,
            length: length / steps.length,
            continues: false,
          })),
        );
  notes.splice(first, one.length + other.length, ...joined);
}
