import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { LANES, MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import type { StiffString } from '../../../parts/stiff-string';
import { type Hertz, type Metres, MILLIMETRE } from '../../../units';
import { BRIDGE, NECK, PickupPair } from '../../bass/string/pickup-pair';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { MAX_APERTURE, POLARISATIONS } from '../kernel/layout';
import type { Coil, WaveguideValues } from '../parameters';

/** Between the two rows of poles of a humbucker, and between the halves of a split coil. */
const HUMBUCKER_SPACING: Metres = 0.019;
const SPLIT_STAGGER: Metres = 0.028;

function spacingOf(coil: Coil): Metres {
  return coil === 'humbucking' ? HUMBUCKER_SPACING : 0;
}

/** The share of a window of some width that falls within half a frame of `offset` from its middle. */
function shareOfWindow(offset: number, width: number): number {
  return (clamp(offset + 0.5, -width / 2, width / 2) - clamp(offset - 0.5, -width / 2, width / 2)) / width;
}

/** The two magnetic pickups as taps on one waveguide. */
export class StringPickups {
  readonly taps: Address;
  readonly pair: PickupPair;
  private readonly weights: Float32Array;
  private readonly outputs: readonly Float32Array[];
  private readonly positions = new Float64Array(2);
  private count = 1;

  constructor(
    private readonly kernels: WaveguideBassKernels,
    private readonly rate: Hertz,
    waveguide: Address,
  ) {
    const outputs = kernels.newFloats(LANES * MAX_KERNEL_FRAMES);
    this.outputs = Array.from({ length: LANES }, (_, lane) => outputs.subarray(lane * MAX_KERNEL_FRAMES));
    const [neckUp, neckAcross, bridgeUp, bridgeAcross] = this.outputs;
    this.weights = kernels.newFloats(LANES * MAX_APERTURE);
    this.taps = kernels.call.createTaps(waveguide, this.weights.byteOffset, outputs.byteOffset);
    this.pair = new PickupPair(rate, [neckUp, bridgeUp], [neckAcross, bridgeAcross]);
  }

  /** The half of a split coil that is under the low strings is the further from the bridge. `rejoin` must follow. */
  design(values: WaveguideValues, string: StiffString, isLowString: boolean): void {
    const framesPerMetre = this.rate * Math.sqrt(string.massPerLength / string.tension);
    const pickups = [
      {
        coil: values.neckCoil,
        position: values.neckPickupPosition * MILLIMETRE,
        width: values.neckPickupWidth * MILLIMETRE,
      },
      {
        coil: values.bridgeCoil,
        position: values.bridgePickupPosition * MILLIMETRE,
        width: values.bridgePickupWidth * MILLIMETRE,
      },
    ];
    // Both windows have the same middle, so that the blend keeps their phases.
    const span = Math.max(...pickups.map(({ coil, width }) => width + spacingOf(coil))) * framesPerMetre;
    this.count = Math.min(MAX_APERTURE, Math.ceil(span));
    pickups.forEach(({ coil, position, width }, pickup) => {
      this.positions[pickup] = position + (coil === 'split' ? SPLIT_STAGGER * (isLowString ? 0.5 : -0.5) : 0);
      const apart = (spacingOf(coil) * framesPerMetre) / 2;
      for (let age = 0; age < this.count; age++) {
        const offset = age - (this.count - 1) / 2;
        const weight =
          shareOfWindow(offset - apart, width * framesPerMetre) + shareOfWindow(offset + apart, width * framesPerMetre);
        const lane = LANES * age + POLARISATIONS * pickup;
        this.weights.fill(weight / 2, lane, lane + POLARISATIONS);
      }
    });
    this.pair.adjust(values, string);
  }

  /** Keeps the taps over the pickups while the sounding length changes. */
  follow(string: StiffString, frames: number): void {
    this.kernels.call.moveTaps(
      this.taps,
      this.positions[NECK] / string.length,
      this.positions[BRIDGE] / string.length,
      frames,
    );
  }

  /** Call after any jump in the string's shape or in the pickups. A string that has been stopped dead is `still`. */
  rejoin(still: boolean): void {
    const { outputs, pair } = this;
    this.kernels.call.rejoinTaps(this.taps, this.count, Number(still));
    pair.rejoin(pair.fluxOf(outputs[0][0], outputs[1][0], outputs[2][0], outputs[3][0]), still ? 0 : undefined);
  }
}
