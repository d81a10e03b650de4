// A circular membrane with stiffness, loaded by the air around it.
import { Random } from '../../../random';
import type { DecayRate, Hertz, Metres } from '../../../units';
import { besselJ, besselModes, BesselPoint, evaluate } from './bessel';
import { Modes, type Spot } from './modes';

export class Membrane {
  radius: Metres = NaN;
  /** N/m */
  tension = NaN;
  /** kg/m² */
  density = NaN;
  /** N m */
  bendingStiffness = NaN;
  /** 1 is free air on both sides. A kettle or a shell holds more. */
  airLoad = NaN;
  /** The two loss terms: the same for all modes, and for each kilohertz. */
  loss: DecayRate = NaN;
  trebleLoss: DecayRate = NaN;
  /** More for the modes that move air as a whole. */
  radiationLoss: DecayRate = NaN;
  /** How well the other modes are heard beside those. */
  overtones = NaN;
}

const AIR_DENSITY = 1.2;
/** Polyester film: Young's modulus over density, over 2 (1 - ν²). */
const STRETCH_PER_DENSITY = 4e9 / 1390 / (2 * (1 - 0.38 ** 2));
const LISTENER = { position: 0.72, angle: 0.45 };
/** Full scale for each m³/s² of air. */
const SOUND_GAIN = 0.0016;
const TOP: Hertz = 15000;

export function loadedDensity({ density, airLoad }: Membrane, wavenumber: number): number {
  return density + (airLoad * 1.5 * AIR_DENSITY) / wavenumber;
}

/** What is the same for a mode of any membrane. */
interface ModePattern {
  /** The number of nodal diameters, or BAND. */
  readonly order: number;
  /** Its Bessel zero. For a band, where it lies among the bands. */
  readonly place: number;
  /** What its shape is scaled by. For a band, the phase of its shape. */
  readonly scale: number;
  /** Its mean over the head, and its shape where it is listened to. */
  readonly mean: number;
  readonly heard: number;
}

const BAND = -1;
const patterns = new Map<number, readonly ModePattern[]>();

function patternsOf(count: number): ModePattern[] {
  const exact = besselModes()
    .slice(0, count)
    .toSorted((first, second) => Math.sign(first.order) - Math.sign(second.order))
    .map(({ order, zero, scale }) => {
      const heard = scale * besselJ(order, zero * LISTENER.position) * Math.cos(order * LISTENER.angle);
      return { order, place: zero, scale, mean: order === 0 ? 2 / zero : 0, heard };
    });
  const random = new Random(count);
  const bands = Array.from({ length: count - exact.length }, (_, band) => ({
    order: BAND,
    place: band + 0.5 + 0.45 * random.signed(),
    scale: Math.PI * random.signed(),
    mean: 0,
    heard: Math.sign(random.signed()),
  }));
  return [...exact, ...bands];
}

/**
 * The lowest modes are exact, with those that move air first. Above them a head has thousands more, too close to tell
 * apart, so each of the rest stands for a band of them.
 */
export class MembraneModes extends Modes {
  /** Each mode's wavenumber times the radius. */
  readonly zeros: Float64Array;
  private readonly patterns: readonly ModePattern[];
  private readonly point = new BesselPoint();

  constructor(count: number) {
    super(count);
    this.zeros = new Float64Array(count);
    this.patterns = patterns.get(count) ?? patternsOf(count);
    patterns.set(count, this.patterns);
  }

  design(membrane: Membrane): void {
    const { radius, tension, density, bendingStiffness, overtones } = membrane;
    const exact = besselModes();
    const exactCount = Math.min(this.count, exact.length);
    const lowestZero = exact[0].zero;
    const lastZero = exact[exactCount - 1].zero;
    const inertia = density * (2 * Math.PI * TOP) ** 2;
    const topZero =
      radius * Math.sqrt((2 * inertia) / (tension + Math.sqrt(tension ** 2 + 4 * bendingStiffness * inertia)));
    const growth = Math.log(Math.max(2, topZero / lastZero)) / (this.count - exactCount);
    const area = Math.PI * radius ** 2;
    for (let mode = 0; mode < this.count; mode++) {
      const { order, place, mean, heard } = this.patterns[mode];
      const zero = (this.zeros[mode] = order === BAND ? lastZero * Math.exp(growth * place) : place);
      // How many modes it stands for. By Weyl's law there are zero² / 8 below a zero.
      const modesInBand = order === BAND ? Math.max(1, (growth * zero ** 2) / 4) : 1;
      const wavenumber = zero / radius;
      const loaded = loadedDensity(membrane, wavenumber);
      const perStiffness = wavenumber ** 2 / (loaded * 4 * Math.PI ** 2);
      this.tensionParts[mode] = tension * perStiffness;
      this.bendingParts[mode] = bendingStiffness * wavenumber ** 2 * perStiffness;
      const frequency = this.frequencyOf(mode);
      // Sound goes with acceleration. Ripples cancel one another at the ear, and the more so the finer they are.
      const ripple = (overtones * heard * (lowestZero / zero)) / Math.sqrt(modesInBand);
      const radiating = mode === 0 ? mean : mean * Math.min(1, overtones) + ripple;
      this.masses[mode] = (loaded * area) / modesInBand;
      this.decays[mode] =
        membrane.loss + (membrane.trebleLoss * frequency) / 1000 + membrane.radiationLoss * Math.abs(mean);
      this.firstTaps[mode] = SOUND_GAIN * (area * (2 * Math.PI * frequency) ** 2 * radiating);
      this.secondTaps[mode] = mean;
      this.stretches[mode] = (STRETCH_PER_DENSITY * density * wavenumber ** 2) / (2 * tension * modesInBand);
    }
  }

  /** Fills `shapes` for a place on the diameter that is struck. */
  aim({ position }: Spot): void {
    const { point } = this;
    for (let mode = 0; mode < this.count; mode++) {
      const { order, scale } = this.patterns[mode];
      point.order = order;
      point.x = this.zeros[mode] * position;
      if (order !== BAND) evaluate(point);
      this.shapes[mode] = order === BAND ? 2 * Math.cos(point.x + scale) : scale * point.value;
    }
  }
}
