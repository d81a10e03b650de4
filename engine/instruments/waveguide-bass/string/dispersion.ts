import { clamp } from '../../../dsp/scalar';
import { fretPosition } from '../../../parts/fretboard';
import { partialFrequency, type StiffString } from '../../../parts/stiff-string';
import type { Radians } from '../../../units';
import { CELL_COUNT, MAX_SECTIONS, SHORTEST_CELL } from '../kernel/layout';
import type { Probe } from './probe';

/** Each cell's share of the sounding length: from the fourth fret above the stop to the third, and so on. */
const CELL_SHARES = Float64Array.from(
  { length: CELL_COUNT },
  (_, cell) => fretPosition(1, CELL_COUNT - cell - 1) - fretPosition(1, CELL_COUNT - cell),
);
/** On a short, stiff string the cells outgrow their frets, but never this share of the length. */
const WIDEST_CELL = 0.08;
/** The partial that is put exactly in place is the one that a section delays by this phase. */
const MATCHED_LAG: Radians = 1.1;
const FIT_STEPS = 3;

/** The phase lag of a first-order allpass that delays the lowest frequencies by `delay` frames. */
function allpassLag(delay: number, radiansPerFrame: Radians): Radians {
  return 2 * Math.atan(delay * Math.tan(radiansPerFrame / 2));
}

/** The frames that a delay line with an allpass interpolator takes at one frequency. */
export function phaseDelay(delay: number, radiansPerFrame: Radians): number {
  const whole = Math.floor(delay - 0.5);
  return whole + allpassLag(delay - whole, radiansPerFrame) / radiansPerFrame;
}

/** Designs the cells, which give a string its stiffness. Lengths and periods are in frames. */
export class Dispersion {
  sections = 1;
  sectionDelay = 1;
  readonly delays = new Float64Array(CELL_COUNT);
  /** What stiffness asks of each section, whether or not there is room for it. */
  private wantedDelay = 1;

  constructor(
    private readonly string: StiffString,
    private readonly loop: { readonly period: number },
  ) {}

  /** Takes as many sections as fit between the frets. More of them keep more partials in place. */
  chooseSections(): void {
    const room = (CELL_SHARES[0] * this.loop.period) / 2 - SHORTEST_CELL;
    for (this.sections = MAX_SECTIONS; this.sections > 1; this.sections--) {
      this.matchStiffness();
      if (this.sections * this.wantedDelay <= room) return;
    }
  }

  design(): void {
    const { period } = this.loop;
    const longest = Math.max(1, (WIDEST_CELL * period) / 2 - SHORTEST_CELL) / this.sections;
    this.matchStiffness();
    this.sectionDelay = Math.min(this.wantedDelay, longest);
    for (let cell = 0; cell < CELL_COUNT; cell++) {
      const delay = (CELL_SHARES[cell] * period) / 2 - this.sections * this.sectionDelay;
      this.delays[cell] = Math.max(SHORTEST_CELL, delay);
    }
  }

  findDelay(probe: Probe): void {
    const { radiansPerFrame } = probe;
    let delay = (CELL_COUNT * this.sections * allpassLag(this.sectionDelay, radiansPerFrame)) / radiansPerFrame;
    for (let cell = 0; cell < CELL_COUNT; cell++) delay += phaseDelay(this.delays[cell], radiansPerFrame);
    probe.cellsDelay = delay;
  }

  /** The sections must bring a partial round early by just the phase that stiffness has sharpened it by. */
  private matchStiffness(): void {
    const { string } = this;
    const { period } = this.loop;
    const count = 2 * CELL_COUNT * this.sections;
    const fundamental = partialFrequency(string, 1);
    const turn = (2 * Math.PI) / period;
    // A section of delay d gains (d^3 - d) w^3 / 12 on a plain delay, at first.
    const secondGain = 2 * Math.PI * (partialFrequency(string, 2) / fundamental - 2);
    let delay = Math.cbrt(1 + (2 * secondGain) / (count * turn ** 3));
    for (let step = 0; step < FIT_STEPS; step++) {
      const partial = clamp((2 * Math.atan(Math.tan(MATCHED_LAG / 2) / delay)) / turn, 2, period / 8);
      const ratio = partialFrequency(string, partial) / fundamental;
      const gained = count * (ratio * allpassLag(delay, turn) - allpassLag(delay, ratio * turn));
      if (gained <= 0) break;
      delay = Math.cbrt(delay + ((delay ** 3 - delay) * 2 * Math.PI * (ratio - partial)) / gained);
    }
    this.wantedDelay = delay;
  }
}
