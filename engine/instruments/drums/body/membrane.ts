// A circular membrane with stiffness, loaded by the air around it.
import { Random } from '../../../random';
import type { DecayRate, Hertz, Metres } from '../../../units';
import { besselJ, besselModes } from './bessel';
import type { Mode } from './modes';

export interface Membrane {
  readonly radius: Metres;
  /** N/m */
  readonly tension: number;
  /** kg/m² */
  readonly density: number;
  /** N m */
  readonly bendingStiffness: number;
  /** 1 is free air on both sides. A kettle or a shell holds more. */
  readonly airLoad: number;
  /** The two loss terms: the same for all modes, and for each kilohertz. */
  readonly loss: DecayRate;
  readonly trebleLoss: DecayRate;
  /** More for the modes that move air as a whole. */
  readonly radiationLoss: DecayRate;
  /** How well the other modes are heard beside those. */
  readonly overtones: number;
}

export interface MembraneMode extends Mode {
  readonly wavenumber: number;
  /** Its shape at a share of the radius, on the diameter that is struck. */
  shapeAt(position: number): number;
}

const AIR_DENSITY = 1.2;
/** Polyester film: Young's modulus over density, over 2 (1 - ν²). */
const STRETCH_PER_DENSITY = 4e9 / 1390 / (2 * (1 - 0.38 ** 2));
const LISTENER = { position: 0.72, angle: 0.45 };
/** Full scale for each m³/s² of air. */
const SOUND_GAIN = 0.0016;
const TOP: Hertz = 15000;

function loadedDensity({ density, airLoad }: Omit<Membrane, 'tension'>, wavenumber: number): number {
  return density + (airLoad * 1.5 * AIR_DENSITY) / wavenumber;
}

/** The tension that puts the mode with this Bessel zero at a frequency. It never quite goes slack. */
export function tensionFor(membrane: Omit<Membrane, 'tension'>, zero: number, frequency: Hertz): number {
  const wavenumber = zero / membrane.radius;
  const whole = loadedDensity(membrane, wavenumber) * ((2 * Math.PI * frequency) / wavenumber) ** 2;
  return Math.max(0.01 * whole, whole - membrane.bendingStiffness * wavenumber ** 2);
}

/** `stands` is how many neighbouring modes this one stands for, and `mean` is its mean over the head. */
function modeOf(
  membrane: Membrane,
  zero: number,
  stands: number,
  mean: number,
  shapeAt: (position: number) => number,
  heard: number,
): MembraneMode {
  const { radius, tension, density } = membrane;
  const wavenumber = zero / radius;
  const area = Math.PI * radius ** 2;
  const loaded = loadedDensity(membrane, wavenumber);
  const perStiffness = wavenumber ** 2 / (loaded * 4 * Math.PI ** 2);
  const tensionPart = tension * perStiffness;
  const bendingPart = membrane.bendingStiffness * wavenumber ** 2 * perStiffness;
  const frequency = Math.sqrt(tensionPart + bendingPart);
  // Sound goes with acceleration. Ripples cancel one another at the ear, and the more so the finer they are.
  const [lowest] = besselModes();
  const ripple = (membrane.overtones * heard * (lowest.zero / zero)) / Math.sqrt(stands);
  const sound =
    area *
    (2 * Math.PI * frequency) ** 2 *
    (zero === lowest.zero ? mean : mean * Math.min(1, membrane.overtones) + ripple);
  return {
    wavenumber,
    shapeAt,
    tensionPart,
    bendingPart,
    mass: (loaded * area) / stands,
    decay: membrane.loss + (membrane.trebleLoss * frequency) / 1000 + membrane.radiationLoss * Math.abs(mean),
    taps: [SOUND_GAIN * sound, mean],
    stretch: (STRETCH_PER_DENSITY * density * wavenumber ** 2) / (2 * tension * stands),
  };
}

/**
 * The lowest modes are exact, with those that move air first. Above them a head has thousands more, too close to tell
 * apart, so each of the remaining `count` stands for a band of them.
 */
export function membraneModes(membrane: Membrane, count: number): MembraneMode[] {
  const exact = besselModes().slice(0, count);
  const modes = exact
    .toSorted((first, second) => Math.sign(first.order) - Math.sign(second.order))
    .map(({ order, zero, scale }) => {
      const shapeAt = (position: number): number => scale * besselJ(order, zero * position);
      return modeOf(
        membrane,
        zero,
        1,
        order === 0 ? 2 / zero : 0,
        shapeAt,
        shapeAt(LISTENER.position) * Math.cos(order * LISTENER.angle),
      );
    });
  const { tension, bendingStiffness, density, radius } = membrane;
  const inertia = density * (2 * Math.PI * TOP) ** 2;
  const topZero =
    radius * Math.sqrt((2 * inertia) / (tension + Math.sqrt(tension ** 2 + 4 * bendingStiffness * inertia)));
  const lastZero = exact[exact.length - 1].zero;
  const bands = count - exact.length;
  const growth = Math.log(Math.max(2, topZero / lastZero)) / bands;
  const random = new Random(count);
  for (let band = 0; band < bands; band++) {
    const zero = lastZero * Math.exp(growth * (band + 0.5 + 0.45 * random.signed()));
    const phase = Math.PI * random.signed();
    // By Weyl's law there are zero² / 8 such modes below a zero.
    const stands = Math.max(1, (growth * zero ** 2) / 4);
    const shapeAt = (position: number): number => 2 * Math.cos(zero * position + phase);
    modes.push(modeOf(membrane, zero, stands, 0, shapeAt, Math.sign(random.signed())));
  }
  return modes;
}
