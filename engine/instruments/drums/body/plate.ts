// A cymbal or a bell: a thin metal plate, whose modes lie evenly but irregularly in frequency.
import { lerp } from '../../../dsp/scalar';
import { Random } from '../../../random';
import type { DecayRate, Hertz, Kilograms } from '../../../units';
import type { Mode } from './modes';

export interface Plate {
  readonly lowest: Hertz;
  readonly highest: Hertz;
  readonly mass: Kilograms;
  readonly loss: DecayRate;
  /** For each kilohertz. */
  readonly trebleLoss: DecayRate;
  /** Below this the plate's ripples are shorter than the sound's, and it radiates poorly. */
  readonly coincidence: Hertz;
}

export interface PlateMode extends Mode {
  /** Its shape at a share of the radius. Few modes move the stiff bell in the middle, and the edge is loosest. */
  shapeAt(position: number): number;
}

const SOUND_GAIN = 1.2;
const BELL_RADIUS = 0.2;
const BELL_SHARE = 0.06;
const BELL_BAND: Hertz = 2200;

export function plateModes(plate: Plate, count: number, seed: number): PlateMode[] {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, index) => {
    // The curve of the dome crowds the modes a little towards the bottom.
    const frequency = lerp(
      plate.lowest,
      plate.highest,
      index === 0 ? 0 : ((index + 0.48 * random.signed()) / count) ** 1.25,
    );
    const phase = Math.PI * random.signed();
    const inBell = Math.abs(random.signed()) < BELL_SHARE && frequency > BELL_BAND;
    const sound =
      (SOUND_GAIN * (2 * Math.PI * frequency) ** 2 * frequency) /
      (frequency ** 2 + plate.coincidence ** 2) /
      Math.sqrt(count);
    const common = Math.sign(random.signed());
    const apart = 0.5 * random.signed();
    return {
      tensionPart: 0,
      bendingPart: frequency ** 2,
      mass: plate.mass,
      decay: (plate.loss + (plate.trebleLoss * frequency) / 1000) * (1 + 0.3 * random.signed()),
      taps: [sound * (common + apart), sound * (common - apart)],
      stretch: 0,
      shapeAt: (position) =>
        position < BELL_RADIUS ? (inBell ? 4 : 0.35) : (0.6 + position) * (0.6 + 0.4 * Math.cos(phase + 3 * position)),
    };
  });
}
