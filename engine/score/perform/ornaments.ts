// The notes that trills, tremolos, mordents, turns and appoggiaturas stand for.
import { clamp } from '../../dsp/scalar';
import { type Beats, PERCENT, type Seconds, type Semitones } from '../../units';
import { SAME_BEAT, WHOLE_NOTE } from '../model/grid';
import type { Marks } from '../model/marks';
import type { PieceNote } from '../model/piece';

export interface Figure {
  /** Each begins at a share of the note. */
  readonly steps: readonly { readonly from: number; readonly interval: Semitones }[];
  readonly slurred: boolean;
}

const QUICK_NOTE: Seconds = 0.075;
const MOST_REPEATS = 256;

export function alternating(count: number, interval: Semitones): Figure['steps'] {
  const whole = clamp(Math.round(count), 2, MOST_REPEATS);
  return Array.from({ length: whole }, (_, index) => ({ from: index / whole, interval: interval * (index % 2) }));
}

/** Undefined for a note that is one stroke. */
export function figureOf(marks: Marks, length: Beats, time: Seconds): Figure | undefined {
  const [value, other] = [(marks.rep ?? marks.trem)?.[0], (marks.alt ?? marks.tr)?.[0]];
  if (value !== undefined || other !== undefined) {
    const count = value === undefined ? time / QUICK_NOTE : (length * value) / WHOLE_NOTE;
    return { steps: alternating(count, other ?? 0), slurred: other !== undefined };
  }
  const turn = marks.turn ?? marks.lateturn;
  const around = turn && [turn[0], 0, turn.at(1) ?? -Math.sign(turn[0]), 0];
  const intervals = around ? [...(marks.lateturn ? [0] : []), ...around] : marks.mord && [0, marks.mord[0], 0];
  if (!intervals) return undefined;
  const step = Math.min(QUICK_NOTE / time, 1 / (intervals.length + 1));
  const placeOf = (index: number): number =>
    marks.lateturn && index > 0 ? 1 - (intervals.length - index) * step : index * step;
  return { steps: intervals.map((interval, index) => ({ from: placeOf(index), interval })), slurred: true };
}

/** Gives the grace notes among `together` the time that they steal from the rest of it, or from the chord `before`. */
function steal(together: PieceNote[], before: PieceNote[]): void {
  const shareOf = ({ marks }: PieceNote): number | undefined => (marks.grace ? marks.steal?.[0] : undefined);
  const mains = together.filter(({ marks }) => !marks.grace);
  const shares = together.flatMap((note) => shareOf(note) ?? []);
  const early = shares[0] < 0;
  const victims = early ? before : mains;
  const total = shares.reduce((sum, share) => sum + Math.abs(share) * PERCENT, 0);
  if (victims.length === 0 || total === 0) return;
  const room =
    (victims.reduce((least, { length }) => Math.min(least, length), Infinity) * Math.min(total, 0.95)) / total;
  const stolen = room * total;
  let [beat, length] = [together[0].beat - (early ? stolen : 0), 0];
  for (const note of together) {
    const share = shareOf(note);
    if (share === undefined) continue;
    // One that steals nothing sounds with the one before it.
    if (share !== 0) [beat, length] = [beat + length, room * Math.abs(share) * PERCENT];
    Object.assign(note, { beat, length, marks: { ...note.marks, grace: undefined } });
  }
  for (const note of victims) {
    const end = note.beat + note.length;
    if (early) note.length = Math.min(end, together[0].beat) - note.beat;
    else Object.assign(note, { beat: note.beat + stolen, length: note.length - stolen });
  }
}

/** The notes as they are played, where grace notes take time from their neighbours. Each voice stays in order. */
export function withStolenTime(written: readonly PieceNote[]): readonly PieceNote[] {
  if (!written.some(({ marks }) => marks.steal)) return written;
  const chords = new Map<number, number[][]>();
  written.forEach(({ voice, beat }, index) => {
    const own = chords.get(voice) ?? [];
    chords.set(voice, own);
    const last = own.at(-1);
    if (last && beat < written[last[0]].beat + SAME_BEAT) last.push(index);
    else own.push([index]);
  });
  const notes = [...written];
  const copies = (chord: readonly number[]): PieceNote[] => chord.map((index) => (notes[index] = { ...notes[index] }));
  for (const own of chords.values()) {
    own.forEach((chord, place) => {
      if (!chord.some((index) => written[index].marks.steal)) return;
      steal(copies(chord), copies((own[place - 1] ?? []).filter((index) => !written[index].marks.grace)));
    });
  }
  return notes;
}
