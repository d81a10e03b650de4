// Quantises a part that was played by hand.
import { groupBy } from '../../group-by';
import type { Beats } from '../../units';
import { SAME_BEAT } from '../model/grid';
import type { PieceNote } from '../model/piece';
import { plainScore } from '../text/band/lines';

/** What a beat must gain, in the sum of its notes' errors, to leave the part's usual grid for each of these. */
const PRICES = new Map<Beats, number>([
  [1 / 4, 0.11],
  [1 / 3, 0.11],
  [1 / 6, 0.25],
  [1 / 8, 0.35],
]);
/** One note off the beat may be a slip, but two that agree show sixteenths or triplets. */
const WITH_TWO_NOTES = 0.02;
/** Notes further apart than this are no chord, and it costs this much to make them one. */
const SPREAD: Beats = 0.1;
const COLLISION = 0.3;
const MOST_VOICES = 4;
const SIXTEENTH: Beats = 1 / 4;
/** How well the notes must agree on a lag, from 0 to 1. A shuffle has 0.5. */
const STEADY = 0.65;

/** A player who is always early or late is first put back on the beat. Triplets and loose playing show no such lag. */
export function withoutLag(beats: readonly Beats[]): Beats[] {
  const turns = beats.map((beat) => (2 * Math.PI * beat) / SIXTEENTH);
  const [along, across] = [Math.cos, Math.sin].map(
    (part) => turns.reduce((sum, turn) => sum + part(turn), 0) / turns.length,
  );
  const lag = Math.hypot(along, across) > STEADY ? (SIXTEENTH * Math.atan2(across, along)) / (2 * Math.PI) : 0;
  return beats.map((beat) => Math.max(0, beat - lag));
}

/** For each beat that has notes, the grid that suits them. `offsets` are their places within it. */
export function tidySteps(offsets: ReadonlyMap<Beats, readonly Beats[]>): Map<Beats, Beats> {
  const costOf = (own: readonly Beats[], step: Beats): number =>
    own.reduce((sum, offset, index) => {
      const before = own[index - 1] ?? -Infinity;
      if (offset - before < SPREAD) return sum;
      const collides = Math.round(offset / step) === Math.round(before / step);
      return sum + Math.abs(offset - step * Math.round(offset / step)) + (collides ? COLLISION : 0);
    }, 0);
  const totalOf = (step: Beats): number => [...offsets.values()].reduce((sum, own) => sum + costOf(own, step), 0);
  const usual = totalOf(1 / 3) < totalOf(1 / 4) ? 1 / 3 : 1 / 4;
  const bestFor = (own: readonly Beats[]): Beats => {
    const offBeats = own.filter((offset, index) => Math.abs(offset - 0.5) < 0.4 && !(offset - own[index - 1] < SPREAD));
    const priceOf = (step: Beats, price: number): number =>
      step === usual ? 0 : step >= SIXTEENTH && offBeats.length > 1 ? WITH_TWO_NOTES : price;
    return [...PRICES]
      .map(([step, price]) => ({ step, cost: costOf(own, step) + priceOf(step, price) }))
      .reduce((best, each) => (each.cost < best.cost ? each : best)).step;
  };
  return new Map([...offsets].map(([beat, own]) => [beat, bestFor(own)]));
}

/** Notes that are held under later ones go to voices of their own. `heldFor` gives their full lengths. */
export function inVoices(notes: readonly PieceNote[], heldFor: readonly Beats[]): PieceNote[] {
  const taken: { beat: Beats; length: Beats }[] = [];
  return notes.map((note, index) => {
    const [{ beat }, length] = [note, heldFor[index]];
    if (length < note.length + Math.max(0.5, note.length / 2)) return note;
    const joins = taken.findIndex((other) => other.beat === beat && other.length === length);
    const free = joins >= 0 ? joins : taken.findIndex((other) => other.beat + other.length < beat + SAME_BEAT);
    const voice = free >= 0 ? free : taken.length;
    if (voice >= MOST_VOICES - 1)
      return { ...note, marks: { ...note.marks, len: [Math.round((100 * length) / note.length)] } };
    taken[voice] = { beat, length };
    return { ...note, length, voice: voice + 1 };
  });
}

/** Two strokes that fall on one place of one drum are a flam. `notes` are that drum's. */
export function withFlams(notes: readonly PieceNote[]): PieceNote[] {
  return [...groupBy(notes, ({ beat }) => beat).values()].map((together) => {
    const loudest = together.reduce((best, note) => (note.velocity > best.velocity ? note : best));
    return together.length > 1 ? { ...loudest, marks: { ...loudest.marks, flam: [] } } : loudest;
  });
}

/** A score's text without the marks that keep a player's timing: every `!at`, and each `!len` that is near 100. */
export function tidyText(text: string): string {
  const pieces: string[] = [];
  let at = 0;
  for (const { 0: found, 1: percent, index } of plainScore(text).matchAll(
    /"[^"\r\n]*"|!at=?[-+]?[\d.]+|!len=?([\d.]+)/g,
  )) {
    if (found.startsWith('"') || Math.abs(Number(percent) - 100) > 35 || Number(percent) === 100) continue;
    // One that stands alone may be there to end another.
    pieces.push(text.slice(at, index), found.startsWith('!len') && text[index - 1] === ' ' ? '!len100' : '');
    at = index + found.length;
  }
  return pieces.join('') + text.slice(at);
}
