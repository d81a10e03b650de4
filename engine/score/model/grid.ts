// Musical time: bars, tempos and swing, and the seconds that they make.
import { indexAt } from '../../dsp/search';
import { type TempoStep, timeOfBeat } from '../../host/sequencer/clock-follower';
import type { Beats, Seconds } from '../../units';

export const WHOLE_NOTE: Beats = 4;
export const USUAL_TEMPO = 120;
/** Sums of thirds and fifths are not exact, so places this close are the same. */
export const SAME_BEAT: Beats = 1e-6;
/** A gradual change of tempo goes in steps of this length. */
export const TEMPO_STEP: Beats = 1 / 4;
export const MAX_BARS = 50000;
export const LONGEST_BAR: Beats = 255 * WHOLE_NOTE;

export interface Metre {
  readonly count: number;
  readonly unit: number;
}

export const COMMON_TIME: Metre = { count: 4, unit: 4 };

/** In each pair of notes of `length`, the first takes `share` of the time. */
export interface Swing {
  readonly share: number;
  readonly length: Beats;
}

export interface Bar extends Metre {
  readonly start: Beats;
  /** Other than its metre's in a pickup. */
  readonly length: Beats;
  /** The key signature: sharps, or flats below zero. */
  readonly fifths?: number;
  readonly swing?: Swing;
}

export interface Tempo {
  readonly beat: Beats;
  /** Quarter notes in a minute. */
  readonly bpm: number;
}

/** Both in order. */
export interface Grid {
  readonly bars: readonly Bar[];
  readonly tempos: readonly Tempo[];
}

export function lengthOfMetre({ count, unit }: Metre): Beats {
  return (count * WHOLE_NOTE) / unit;
}

export function isMetre({ count, unit }: Metre): boolean {
  return Number.isInteger(count) && count >= 1 && count <= 255 && [1, 2, 4, 8, 16, 32, 64].includes(unit);
}

export function endOf(bars: readonly Bar[]): Beats {
  const last = bars.at(-1);
  return last ? last.start + last.length : 0;
}

/** The bars, and as many more as it takes to reach a beat. */
export function barsUpTo(bars: readonly Bar[], beat: Beats): Bar[] {
  const all = [...bars];
  const last = bars.at(-1) ?? COMMON_TIME;
  while (endOf(all) < beat - SAME_BEAT && all.length < MAX_BARS) {
    all.push({ ...last, start: endOf(all), length: lengthOfMetre(last) });
  }
  return all;
}

export function barIndexAt(bars: readonly Bar[], beat: Beats): number {
  return indexAt(bars, beat + SAME_BEAT, ({ start }) => start);
}

export function isMultiple(length: Beats, step: Beats): boolean {
  return Math.abs(length - step * Math.round(length / step)) < SAME_BEAT;
}

export class Clock {
  readonly steps: TempoStep[] = [{ beat: 0, time: 0, beatTime: 60 / USUAL_TEMPO }];

  constructor(private readonly grid: Grid) {
    for (const { beat, bpm } of grid.tempos) this.steps.push({ beat, time: this.timeAt(beat), beatTime: 60 / bpm });
  }

  timeAt(beat: Beats): Seconds {
    return timeOfBeat(this.steps, beat);
  }

  beatAt(time: Seconds): Beats {
    const step = this.steps[indexAt(this.steps, Math.max(0, time), (each) => each.time)];
    return step.beat + (time - step.time) / step.beatTime;
  }

  /** Where swing moves a beat to. Triplets stay where they are written. */
  swung(beat: Beats): Beats {
    const bar = this.grid.bars.at(barIndexAt(this.grid.bars, beat));
    if (!bar?.swing) return beat;
    const { share, length } = bar.swing;
    // A pickup is the end of a bar.
    const inBar = beat - bar.start + Math.max(0, lengthOfMetre(bar) - bar.length);
    if (!isMultiple(inBar, length / 4)) return beat;
    const phase = (inBar / (2 * length)) % 1;
    return beat + 4 * length * (share - 0.5) * Math.min(phase, 1 - phase);
  }
}
