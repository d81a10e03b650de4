// A fermata holds the whole band, by slowing the tempo for as long as its note or rest is written.
import { type Beats, PERCENT } from '../../units';
import { type Tempo, USUAL_TEMPO } from './grid';
import { byBeat, type Fermata, type Piece } from './piece';

/** Anything shorter is an error of rounding. */
const SHORTEST: Beats = 1e-3;

/** Where parts pause together on notes of different lengths, the hold is on the time that those share. */
function shared(fermatas: readonly Fermata[]): Fermata[] {
  const holds: Fermata[] = [];
  for (const fermata of fermatas.filter(({ length }) => length > SHORTEST).sort(byBeat)) {
    const last = holds.at(-1);
    const overlap = last ? last.beat + last.length - fermata.beat : 0;
    if (last && overlap > SHORTEST) {
      const length = Math.min(overlap, fermata.length);
      holds[holds.length - 1] = { beat: fermata.beat, length, percent: Math.max(last.percent, fermata.percent) };
    } else {
      holds.push(
        overlap > 0 ? { ...fermata, beat: fermata.beat + overlap, length: fermata.length - overlap } : fermata,
      );
    }
  }
  return holds;
}

/** `written` is in order. */
export function withFermatas(
  written: readonly Tempo[],
  marked: readonly Fermata[],
): Pick<Piece, 'tempos' | 'writtenTempos' | 'fermatas'> {
  const fermatas = shared(marked);
  if (fermatas.length === 0) return { tempos: written };
  const changes: { beat: Beats; bpm?: number; percent?: number }[] = [
    ...written,
    ...fermatas.flatMap(({ beat, length, percent }, index) => [
      { beat, percent },
      { beat: Math.min(beat + length, fermatas.at(index + 1)?.beat ?? Infinity), percent: 100 },
    ]),
  ];
  let inForce = { bpm: USUAL_TEMPO, percent: 100 };
  const tempos = changes.sort(byBeat).map((change) => {
    inForce = { ...inForce, ...change };
    return { beat: change.beat, bpm: inForce.bpm / (inForce.percent * PERCENT) };
  });
  return { tempos, writtenTempos: written, fermatas };
}
