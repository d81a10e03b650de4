// How loud a track is at each beat, from its dynamics and hairpins.
import { clamp, lerp } from '../../dsp/scalar';
import { indexAt } from '../../dsp/search';
import { MAX_DATA } from '../../midi/messages';
import type { Beats } from '../../units';
import { SAME_BEAT } from './grid';
import { DYNAMICS } from './marks';
import { byBeat, type PieceNote } from './piece';

/** A dynamic, or a hairpin that runs to the next sign, or the end of a hairpin. */
export interface LoudnessSign {
  readonly beat: Beats;
  readonly sign: number | 'louder' | 'softer' | 'level';
}

/** How far a hairpin goes if no dynamic ends it. */
const OPEN_HAIRPIN = 24;

/**
 * Notation's signs as a score has them, where every hairpin ends on a dynamic. One that ends on a dynamic which lies the
 * other way, as before a sudden piano, first goes as far as an open one.
 */
export function closedSigns(unsorted: readonly LoudnessSign[], end: Beats): LoudnessSign[] {
  const signs = unsorted.toSorted(byBeat);
  const closed: LoudnessSign[] = [];
  let level = DYNAMICS.mf;
  let hairpin: 'louder' | 'softer' | undefined;
  const close = (beat: Beats, goal: number | undefined): void => {
    const way = hairpin === 'louder' ? 1 : -1;
    const leads = goal !== undefined && (goal - level) * way > 0;
    level = leads ? goal : clamp(level + way * OPEN_HAIRPIN, Math.min(level, DYNAMICS.ppp), MAX_DATA);
    closed.push({ beat, sign: level });
  };
  for (let first = 0, next = 0; first < signs.length; first = next) {
    const { beat } = signs[first];
    while (next < signs.length && signs[next].beat < beat + SAME_BEAT) next++;
    const together = signs.slice(first, next).map(({ sign }) => sign);
    const dynamic = together.findLast((sign) => typeof sign === 'number');
    if (hairpin) close(beat, dynamic);
    if (dynamic !== undefined && (dynamic !== level || closed.length === 0)) closed.push({ beat, sign: dynamic });
    level = dynamic ?? level;
    hairpin = beat < end - SAME_BEAT ? together.findLast((sign) => sign === 'louder' || sign === 'softer') : undefined;
    if (hairpin) closed.push({ beat, sign: hairpin });
  }
  if (hairpin) close(end, undefined);
  return closed;
}

/** The velocity at any beat. A hairpin that nothing follows runs to the `end`. */
export function loudnessOf(unsorted: readonly LoudnessSign[], end: Beats): (beat: Beats) => number {
  const signs = unsorted.toSorted(byBeat);
  const stretches = [{ beat: 0, until: Infinity, from: DYNAMICS.mf, to: DYNAMICS.mf }];
  let level = DYNAMICS.mf;
  signs.forEach(({ beat, sign }, index) => {
    if (typeof sign === 'number') level = sign;
    const from = level;
    let until = Infinity;
    if (sign === 'louder' || sign === 'softer') {
      let next = index + 1;
      while (next < signs.length && signs[next].beat < beat + SAME_BEAT) next++;
      until = Math.max(signs.at(next)?.beat ?? end, beat + SAME_BEAT);
      const goal = signs.slice(next, next + 2).find((each) => each.beat <= until && typeof each.sign === 'number');
      level = Number(
        goal?.sign ?? clamp(from + (sign === 'louder' ? OPEN_HAIRPIN : -OPEN_HAIRPIN), DYNAMICS.ppp, MAX_DATA),
      );
    }
    stretches.push({ beat, until, from, to: level });
  });
  return (beat) => {
    const { beat: start, until, from, to } = stretches[indexAt(stretches, beat + SAME_BEAT, (each) => each.beat)];
    return Math.round(lerp(from, to, clamp((beat - start) / (until - start), 0, 1)));
  };
}

export function endOfNotes(notes: readonly PieceNote[]): Beats {
  return notes.reduce((end, { beat, length }) => Math.max(end, beat + length), 0);
}

export function applyLoudness(notes: readonly PieceNote[], signs: readonly LoudnessSign[]): void {
  const velocityAt = loudnessOf(signs, endOfNotes(notes));
  for (const note of notes) {
    note.velocity = velocityAt(note.beat);
    const last = velocityAt(note.beat + note.length - 4 * SAME_BEAT);
    if (last !== note.velocity) note.swell = last;
  }
}
