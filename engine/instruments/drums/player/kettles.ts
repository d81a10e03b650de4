import { keyFrequency, OCTAVE } from '../../../dsp/pitch';
import type { Semitones } from '../../../units';
import type { ModelContext } from '../../context';
import { Head } from '../body/head';
import { DRUMS } from '../kit';
import { type HeadValues, headView, type KitValues } from '../parameters';
import { playedPad, type PlayedPad } from './pads';

const TOMS = DRUMS.filter(({ family }) => family === 'tom');
const PADS = TOMS.map(({ name }) => playedPad(name));
const NONE = -1;

/** The toms as timpani: which one plays a note, and how it must be tuned. */
export class Kettles {
  /** For the one that was last chosen. */
  tuning: Semitones = NaN;
  private readonly values: HeadValues;
  private readonly heads = TOMS.map(({ interval }) => new Head(interval, 'upper'));
  private readonly tunings = new Float64Array(TOMS.length);
  /** The last two that were struck, which are left to ring. */
  private last = NONE;
  private beforeLast = NONE;

  constructor(private readonly context: ModelContext<KitValues>) {
    this.values = headView(context.settings.layout, context.settings.numbers, 'tom');
  }

  reset(): void {
    this.last = this.beforeLast = NONE;
  }

  /** Takes the kettle that the pressed note last struck, or else the nearest in size of those that are free. */
  choose(key: number, pressed: number, grips: readonly { readonly key: number }[]): PlayedPad {
    const { tunings } = this;
    const frequency = keyFrequency(key + this.context.controls.notes.detuneOf(pressed));
    let nearest = NONE;
    let same = NONE;
    for (let kettle = 0; kettle < TOMS.length; kettle++) {
      tunings[kettle] = OCTAVE * Math.log2(frequency / this.heads[kettle].follow(this.values).principal);
      const free = kettle !== this.last && kettle !== this.beforeLast;
      if (free && (nearest === NONE || Math.abs(tunings[kettle]) < Math.abs(tunings[nearest]))) nearest = kettle;
      if (same === NONE && grips[PADS[kettle].drum].key === pressed) same = kettle;
    }
    const chosen = same === NONE ? nearest : same;
    if (chosen !== this.last) this.beforeLast = this.last;
    this.last = chosen;
    this.tuning = tunings[chosen];
    return PADS[chosen];
  }
}
