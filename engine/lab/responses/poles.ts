// The resonances that a set of impulse responses share: Prony's method, on a frequency axis warped to favour the bass.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { angleOf, type Complex, over, plus, polar, powerOf, scaled } from '../../dsp/complex';
import type { Hertz } from '../../units';
import { solverFor } from '../maths/least-squares';
import { binAt, type Bins, signalOf } from '../maths/spectrum';
import { range } from '../maths/statistics';
import { RESPONSE_RATE } from './impacts';

export interface Pole {
  readonly frequency: Hertz;
  readonly q: number;
}

/** The allpass coefficient. At 48 kHz it spreads the lowest 400 Hz over half of the axis. */
const WARP = 0.95;
const ORDER = 120;
const WARPED_SIZE = 8192;
const WARPED_LENGTH = 1500;
const MOST_RESPONSES = 8;
const POLE_LIMITS = { lowest: 10, highest: 10000, leastQ: 0.3, mostQ: 500 };

function dewarped(warped: Complex): Complex {
  return over(plus(warped, [WARP, 0]), plus([1, 0], scaled(warped, WARP)));
}

/** A spectrum between its bins. */
export function valueAt(bins: Bins, frequency: Hertz): Complex {
  const bin = (frequency * bins.length) / 2 / RESPONSE_RATE;
  const below = Math.floor(bin);
  return plus(scaled(binAt(bins, below), below + 1 - bin), scaled(binAt(bins, below + 1), bin - below));
}

function warpedResponse(bins: Bins): Float64Array {
  const response = signalOf(WARPED_SIZE, (bin) => {
    const angle = Math.abs(angleOf(dewarped(polar(1, (2 * Math.PI * bin) / WARPED_SIZE))));
    return valueAt(bins, (angle * RESPONSE_RATE) / (2 * Math.PI));
  }).subarray(0, WARPED_LENGTH);
  const size = Math.hypot(...response);
  return response.map((sample) => sample / size);
}

/** There are more than the bridge has. Those that stand for noise get no weight later. */
export function commonPoles(spectra: readonly Bins[]): Pole[] {
  const responses = spectra.slice(0, MOST_RESPONSES).map(warpedResponse);
  // Each sample is predicted from the ORDER before it. The first few hold the direct part, which has no pole.
  const delayed = (lag: number): Float64Array =>
    Float64Array.from(responses.flatMap((each) => [...each.subarray(ORDER + 2 - lag, WARPED_LENGTH - lag)]));
  const predictor = solverFor(range(ORDER, 1).map(delayed), 1e-12)(delayed(0));
  const companion = new Matrix(ORDER, ORDER).setRow(0, predictor);
  for (let row = 1; row < ORDER; row++) companion.set(row, row - 1, 1);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues
    .flatMap((real, index) => (imaginaryEigenvalues[index] > 0 ? [dewarped([real, imaginaryEigenvalues[index]])] : []))
    .map((pole) => {
      // One outside the unit circle is mirrored into it.
      const decay = Math.abs(Math.log(powerOf(pole))) / 2;
      const angular = Math.hypot(decay, angleOf(pole));
      return { frequency: (angular * RESPONSE_RATE) / (2 * Math.PI), q: angular / (2 * decay) };
    })
    .filter(
      ({ frequency, q }) =>
        frequency > POLE_LIMITS.lowest &&
        frequency < POLE_LIMITS.highest &&
        q > POLE_LIMITS.leastQ &&
        q < POLE_LIMITS.mostQ,
    )
    .sort((first, second) => first.frequency - second.frequency);
}

/** A mode's admittance for a modal mass of 1 kg. */
export function resonanceAt({ frequency: own, q }: Pole, frequency: Hertz): Complex {
  const [natural, angular] = [2 * Math.PI * own, 2 * Math.PI * frequency];
  return over([0, angular], [natural ** 2 - angular ** 2, (angular * natural) / q]);
}
