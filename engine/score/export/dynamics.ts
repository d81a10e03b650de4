// The dynamics and hairpins that give a played part's velocities.
import { clamp, lerp } from '../../dsp/scalar';
import { groupBy } from '../../group-by';
import { MAX_DATA } from '../../midi/messages';
import type { Beats } from '../../units';
import { applyLoudness, type LoudnessSign } from '../model/hairpins';
import { DYNAMICS, joinMarks, nearestDynamic } from '../model/marks';
import type { PieceNote } from '../model/piece';
import { type Point, segmentEnd } from './segments';

const FEWEST_NOTES = 4;
const LEAST_CHANGE = 8;
/** A longer gap ends a hairpin. */
const LONGEST_GAP: Beats = 8;
/** The ends of a hairpin may lie between two velocities, to round as the program that wrote them did. */
const NUDGES = [0, -0.2, 0.2, -0.45, 0.45];
/** For tidying: how far to each side velocities are averaged, and how far they may stray from a dynamic. */
const SMOOTHING: Beats = 2;
const STRAY = 7;
const ACCENTED = 18;
const GHOSTED = 0.62;

const isNear = (before: Point, after: Point): boolean => after.beat - before.beat <= LONGEST_GAP;

function chordsOf(notes: readonly PieceNote[]): Point[] {
  return [...groupBy(notes, ({ beat }) => beat)].map(([beat, chord]) => ({
    beat,
    value: chord[chord.length - 1].velocity,
  }));
}

/** The levels at its ends that give the most of its velocities exactly. */
function fitHairpin(points: readonly Point[], starts: readonly number[]): [from: number, to: number] {
  const [first, last] = [points[0], points[points.length - 1]];
  const misses = ([from, to]: [number, number]): number =>
    points.filter(
      ({ beat, value }) => Math.round(lerp(from, to, (beat - first.beat) / (last.beat - first.beat))) !== value,
    ).length;
  return starts
    .flatMap((from) => NUDGES.map((nudge): [number, number] => [from, clamp(last.value + nudge, 1, MAX_DATA)]))
    .reduce((best, each) => (misses(each) < misses(best) ? each : best));
}

/** A note that they do not give exactly still needs its own velocity. */
export function signsOfVelocities(notes: readonly PieceNote[]): LoudnessSign[] {
  const points = chordsOf(notes);
  const signs: LoudnessSign[] = [];
  let level = NaN;
  const set = (beat: Beats, sign: number): void => {
    if (sign !== level) signs.push({ beat, sign: (level = sign) });
  };
  for (let first = 0; first < points.length;) {
    const { beat, value } = points[first];
    const end = segmentEnd(points, first, 1, isNear);
    const change = points[end].value - value;
    if (end - first + 1 >= FEWEST_NOTES && Math.abs(change) >= LEAST_CHANGE) {
      const starts = Math.round(level) === value ? [level] : NUDGES.map((nudge) => clamp(value + nudge, 1, MAX_DATA));
      const [from, to] = fitHairpin(points.slice(first, end + 1), starts);
      set(beat, from);
      signs.push({ beat, sign: change > 0 ? 'louder' : 'softer' });
      set(points[end].beat, to);
      first = end;
      continue;
    }
    for (const stop = Math.max(end, first + 1); first < stop; first++) {
      const holds = [1, 2].every((ahead) => (points.at(first + ahead) ?? points[first]).value === points[first].value);
      if (first === 0 || (holds && points[first].value !== Math.round(level)))
        set(points[first].beat, points[first].value);
    }
  }
  return signs;
}

/** Gives the notes plain dynamics and hairpins, with accents and ghost notes where they stand out, and returns the signs. */
export function tidyDynamics(notes: readonly PieceNote[], instrument: string): LoudnessSign[] {
  const beats = [...groupBy(notes, ({ beat }) => Math.floor(beat / SMOOTHING)).values()];
  const points = beats.map((own) => ({
    beat: own[0].beat,
    value: own.map(({ velocity }) => velocity).sort((low, high) => low - high)[own.length >> 1],
  }));
  const signs: LoudnessSign[] = [];
  let level = NaN;
  for (let first = 0; first < points.length;) {
    const end = segmentEnd(points, first, STRAY, isNear);
    const { beat, value } = points[first];
    const isHairpin = end > first + 1 && Math.abs(points[end].value - value) > 2 * STRAY;
    const held = points.slice(first, Math.max(end, first + 1));
    const wanted = isHairpin ? value : held.reduce((sum, point) => sum + point.value, 0) / held.length;
    if (!(Math.abs(wanted - level) < 1.5 * STRAY))
      signs.push({ beat, sign: (level = DYNAMICS[nearestDynamic(wanted)]) });
    const goal = DYNAMICS[nearestDynamic(points[end].value)];
    if (isHairpin && goal !== level)
      signs.push({ beat, sign: goal > level ? 'louder' : 'softer' }, { beat: points[end].beat, sign: (level = goal) });
    first += held.length;
  }
  const played = notes.map(({ velocity }) => velocity);
  applyLoudness(notes, signs);
  notes.forEach((note, index) => {
    const weight =
      played[index] > note.velocity + ACCENTED ? 'acc' : played[index] < GHOSTED * note.velocity ? 'ghost' : '';
    if (weight) note.marks = joinMarks(instrument, note.marks, { [weight]: [] });
  });
  return signs;
}
