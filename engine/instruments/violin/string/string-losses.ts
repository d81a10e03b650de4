import { keyFrequency } from '../../../dsp/pitch';
import { MeasuredDecay, type PartialDecay } from '../../../patches/decay-tables';
import { type DecayRate, decayRateOf, type Hertz, PERCENT } from '../../../units';
import { STRING_COUNT } from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { fitLossLaw, type LossLaw } from './loss-filter';

export const TREBLE: Hertz = 4000;
/** Flesh absorbs twice as much at this frequency as it does at the bottom. */
const FLESH_CORNER: Hertz = 1500;
const FITTED_PARTIALS = 12;
/** Where a measured decay is slower than the stop alone would make it, the stop keeps this share of it. */
const MOST_AT_STOP = 0.9;

/** A string as it is stopped, and its losses. */
export class Stopping {
  /** Which of the four it is. */
  course = 0;
  openKey = 0;
  /** The nearest to the length that is stopped. */
  key = 0;
  fingered = false;
  /** Along the string. */
  readonly own: LossLaw = { constant: 0, curvature: 0 };
  /** At the nut or the finger, in nepers a period. */
  readonly end: LossLaw = { constant: 0, curvature: 0 };
}

/** What the parameters ask of one note's partials. */
class NoteLaw implements PartialDecay {
  rate: DecayRate = 0;
  constant: DecayRate = 0;
  growth: DecayRate = 0;

  find(partial: number): void {
    this.rate = this.constant + this.growth * partial ** 2;
  }
}

/** Finds a stopped string's losses from the parameters, or from the patch's decay tables where they reach. */
export class StringLosses {
  private readonly law = new NoteLaw();
  private readonly measured = new MeasuredDecay(this.law);
  private readonly decays = Array.from({ length: FITTED_PARTIALS }, () => ({ frequency: 0, rate: 0 }));

  load(decayTables: Float64Array): void {
    this.measured.tables = decayTables;
  }

  find(stopping: Stopping, values: ViolinValues): void {
    const { own, end, fingered } = stopping;
    const open = keyFrequency(stopping.openKey) ** 2;
    const lowest = decayRateOf(values.sustain);
    const treble = values.trebleSustain * values.trebleContrast ** (stopping.course / (STRING_COUNT - 1) - 0.5);
    // A passive filter can neither favour the top nor amplify the bottom.
    const slope = Math.max(0, decayRateOf(treble) - lowest) / (TREBLE ** 2 - open);
    own.curvature = Math.min(slope, (0.9 * lowest) / open);
    own.constant = lowest - own.curvature * open;
    end.constant = (fingered ? values.fingerLoss : values.nutLoss) * PERCENT;
    end.curvature = fingered ? end.constant / FLESH_CORNER ** 2 : 0;
    if (this.measured.tables.length > 0) this.followTables(stopping);
  }

  /** A table was measured with the finger on the string, so the stop's loss is part of it. */
  private followTables({ key, own, end }: Stopping): void {
    const { law, measured, decays } = this;
    const frequency = keyFrequency(key);
    law.constant = own.constant + end.constant * frequency;
    law.growth = (own.curvature + end.curvature * frequency) * frequency ** 2;
    measured.key = key;
    measured.chooseTables();
    for (let partial = 1; partial <= FITTED_PARTIALS; partial++) {
      measured.find(partial);
      decays[partial - 1].frequency = partial * frequency;
      decays[partial - 1].rate = measured.rate;
    }
    fitLossLaw(decays, own);
    end.constant = Math.min(end.constant, (MOST_AT_STOP * own.constant) / frequency);
    end.curvature = Math.min(end.curvature, (MOST_AT_STOP * own.curvature) / frequency);
    own.constant -= end.constant * frequency;
    own.curvature -= end.curvature * frequency;
  }
}
