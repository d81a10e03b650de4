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

/** Gives each note its velocity. A hairpin that nothing follows runs to the `end`. */
export function applyLoudness(notes: readonly PieceNote[], unsorted: readonly LoudnessSign[], end: Beats): void {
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
  const velocityAt = (beat: Beats): number => {
    const { beat: start, until, from, to } = stretches[indexAt(stretches, beat + SAME_BEAT, (each) => each.beat)];
    return Math.round(lerp(from, to, clamp((beat - start) / (until - start), 0, 1)));
  };
  for (const note of notes) {
    note.velocity = velocityAt(note.beat);
    const last = velocityAt(note.beat + note.length - 4 * SAME_BEAT);
    if (last !== note.velocity) note.swell = last;
  }
}
