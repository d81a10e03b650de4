// A partial's frequency, level and decay, from its envelope.
import { angleOf, conjugate, polar, powerOf, times } from '../../dsp/complex';
import type { Hertz, Seconds } from '../../units';
import { decibelsOfPower, fitLine, largest } from '../maths/statistics';
import { withoutBeats } from './beating';
import type { Envelope } from './heterodyne';

export interface Decay {
  readonly frequency: Hertz;
  /** Its amplitude as the note starts, in dB below full scale. */
  readonly level: number;
  /** Null if it does not fall, as under a bow. */
  readonly t60: Seconds | null;
  /** The stretch that was fitted. */
  readonly from: Seconds;
  readonly to: Seconds;
}

/** As a power: the fall is fitted down to 8 dB above the noise. */
const ABOVE_NOISE = 6;
const FEWEST_POINTS = 6;
const SMALLEST_FALL_DECIBELS = 1;
/** A partial that swells late, fed by the others, is not followed back further than this above its peak. */
const MOST_EXTRAPOLATION_DECIBELS = 20;

function unwrapped({ values }: Pick<Envelope, 'values'>): number[] {
  let phase = 0;
  return values.map((value, at) => (phase += at === 0 ? 0 : angleOf(times(value, conjugate(values[at - 1])))));
}

/**
 * Fits the first `depth` dB of the fall. `noise` is the power that the envelope would have without the partial.
 * Undefined if too little stands above that.
 */
export function decayOf(envelope: Envelope, noise: number, depth: number): Decay | undefined {
  const all = envelope.values.map(powerOf);
  const top = largest(all);
  const lowest = Math.max(10 ** (-depth / 10) * top, ABOVE_NOISE * noise);
  // A beat's trough is passed, but not a gap as long as all that came before it.
  const start = all.findIndex((power) => power > top / 4);
  const summit = all.indexOf(top);
  let end = summit;
  for (let at = summit; at < all.length && at <= 2 * end + FEWEST_POINTS; at++) if (all[at] > lowest) end = at;
  if (top < ABOVE_NOISE * lowest || end - start < FEWEST_POINTS) return undefined;
  const [moments, values, powers] = [
    envelope.times.slice(start, end + 1),
    envelope.values.slice(start, end + 1),
    all.slice(start, end + 1),
  ];
  const turning = fitLine(moments, unwrapped({ values }), powers.map(Math.sqrt)).slope;
  const smooth = withoutBeats(values.map((value, at) => times(value, polar(1, -turning * moments[at]))));
  const { intercept, slope } = smooth
    ? fitLine(
        smooth.indexes.map((index) => moments[index]),
        smooth.powers.map(decibelsOfPower),
      )
    : fitLine(
        moments,
        powers.map((power) => decibelsOfPower(Math.max(power - noise, lowest / ABOVE_NOISE))),
      );
  const [from, to] = [moments[0], moments[moments.length - 1]];
  return {
    frequency: envelope.centre + turning / (2 * Math.PI),
    level: Math.min(intercept, decibelsOfPower(top) + MOST_EXTRAPOLATION_DECIBELS),
    t60: -slope * (to - from) > SMALLEST_FALL_DECIBELS ? -60 / slope : null,
    from,
    to,
  };
}
