import { clamp } from '../../../dsp/scalar';
import type { Address } from '../../../kernels/kernels';
import { LANES, MAX_KERNEL_FRAMES } from '../../../kernels/layout';
import type { StiffString } from '../../../parts/stiff-string';
import { type Hertz, type Metres, MILLIMETRE } from '../../../units';
import { BRIDGE, NECK, PickupPair, Reading } from '../../bass/string/pickup-pair';
import type { WaveguideBassKernels } from '../kernel/compiled';
import { HORIZONTAL, MAX_APERTURE, POLARISATIONS, VERTICAL } from '../kernel/layout';
import type { Coil, WaveguideValues } from '../parameters';

/** Between the two rows of poles of a humbucker, and between the halves of a split coil. */
const HUMBUCKER_SPACING: Metres = 0.019;
const SPLIT_STAGGER: Metres = 0.028;

const AT_REST = new Reading();

/** One pickup under one string: the middle of its poles, the width of each row of them, and how far apart the rows are. */
class Poles {
  position: Metres = 0;
  width: Metres = 0;
  spacing: Metres = 0;

  /** The half of a split coil that is under the low strings is the further from the bridge. */
  wind(coil: Coil, isLowString: boolean): void {
    this.spacing = coil === 'humbucking' ? HUMBUCKER_SPACING : 0;
    if (coil === 'split') this.position += SPLIT_STAGGER * (isLowString ? 0.5 : -0.5);
  }
}

/** The two magnetic pickups as taps on one waveguide. */
export class StringPickups {
  readonly taps: Address;
  readonly pair: PickupPair;
  private readonly weights: Float32Array;
  private readonly outputs: readonly Float32Array[];
  private readonly poles = [new Poles(), new Poles()];
  private readonly reading = new Reading();
  private framesPerMetre = 0;
  private count = 1;

  constructor(
    private readonly kernels: WaveguideBassKernels,
    private readonly rate: Hertz,
    waveguide: Address,
    private readonly string: StiffString,
  ) {
    const outputs = kernels.newFloats(LANES * MAX_KERNEL_FRAMES);
    this.outputs = Array.from({ length: LANES }, (_, lane) => outputs.subarray(lane * MAX_KERNEL_FRAMES));
    const [neckUp, neckAcross, bridgeUp, bridgeAcross] = this.outputs;
    this.weights = kernels.newFloats(LANES * MAX_APERTURE);
    this.taps = kernels.call.createTaps(waveguide, this.weights.byteOffset, outputs.byteOffset);
    this.pair = new PickupPair(rate, [neckUp, bridgeUp], [neckAcross, bridgeAcross]);
  }

  /** `rejoin` must follow. */
  design(values: WaveguideValues, isLowString: boolean): void {
    const { string } = this;
    const neck = this.poles[NECK];
    const bridge = this.poles[BRIDGE];
    neck.position = values.neckPickupPosition * MILLIMETRE;
    neck.width = values.neckPickupWidth * MILLIMETRE;
    neck.wind(values.neckCoil, isLowString);
    bridge.position = values.bridgePickupPosition * MILLIMETRE;
    bridge.width = values.bridgePickupWidth * MILLIMETRE;
    bridge.wind(values.bridgeCoil, isLowString);
    this.framesPerMetre = this.rate * Math.sqrt(string.massPerLength / string.tension);
    // Both windows have the same middle, so that the blend keeps their phases.
    const span = Math.max(neck.width + neck.spacing, bridge.width + bridge.spacing) * this.framesPerMetre;
    this.count = Math.min(MAX_APERTURE, Math.ceil(span));
    this.fillWindow(NECK);
    this.fillWindow(BRIDGE);
    this.pair.adjust(values, string);
  }

  /** Keeps the taps over the pickups while the sounding length changes. */
  follow(frames: number): void {
    const { poles, string } = this;
    this.kernels.call.moveTaps(
      this.taps,
      poles[NECK].position / string.length,
      poles[BRIDGE].position / string.length,
      frames,
    );
  }

  /** Call after any jump in the string's shape or in the pickups. A string that has been stopped dead is `still`. */
  rejoin(still: boolean): void {
    const { outputs, reading } = this;
    this.kernels.call.rejoinTaps(this.taps, this.count, Number(still));
    reading.neckUp = outputs[0][0];
    reading.neckAcross = outputs[1][0];
    reading.bridgeUp = outputs[2][0];
    reading.bridgeAcross = outputs[3][0];
    this.pair.rejoin(reading, still ? reading : undefined);
  }

  /** From now on they hear a string at rest, without its being stepped. */
  silence(): void {
    // The first lane's view runs on over the others.
    this.outputs[0].fill(0);
    this.pair.rejoin(AT_REST, AT_REST);
  }

  /** Each weight is the share of the rows of poles that falls within half a frame of its age. */
  private fillWindow(pickup: number): void {
    const { weights, count, framesPerMetre } = this;
    const width = this.poles[pickup].width * framesPerMetre;
    const apart = (this.poles[pickup].spacing * framesPerMetre) / 2;
    for (let age = 0; age < count; age++) {
      let weight = 0;
      for (let side = -1; side <= 1; side += 2) {
        const offset = age - (count - 1) / 2 + side * apart;
        weight += (clamp(offset + 0.5, -width / 2, width / 2) - clamp(offset - 0.5, -width / 2, width / 2)) / width;
      }
      const lane = LANES * age + POLARISATIONS * pickup;
      weights[lane + VERTICAL] = weights[lane + HORIZONTAL] = weight / 2;
    }
  }
}
