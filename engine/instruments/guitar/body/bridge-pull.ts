// How a bridge that moves in two directions shifts the pitch that is heard.
//
// To first order, a string with tension T on a bridge with the 2 by 2 compliance C is longer by the matrix
//
//   Λ = T C + diag(0, the roll on the fret)
//
// Each partial splits in two, one for each complex eigenvalue λ. It is flat by the share Re λ / L of its frequency, and
// decays at -ω Im λ / L. The ear goes by whichever of the two lasts, and by the majority of the low partials.
import { intervalRatio, OCTAVE } from '../../../dsp/pitch';
import { wavenumberOf } from '../../../parts/stiff-string';
import { DEGREE, gainOfDecibels, MILLIMETRE, type Seconds } from '../../../units';
import { ROCKING_PORT } from '../../guitar-family/kernel/layout';
import { type ModeBank, portRow } from '../../guitar-family/mode-bank';
import { flatteningAt } from '../../guitar-family/string/friction';
import type { StoppedString, Termination } from '../../guitar-family/string/termination';
import type { GuitarValues } from '../parameters';
import { ANGULAR_FREQUENCY, IMAGINARY, LEFT, RIGHT, VOLUME } from './body-modes';
import type { PlateBody } from './plate-body';

const PARTIALS = 4;
/** A guitarist listens this long after the stroke, and not to partials this far below the strongest. */
const LISTENING_TIME: Seconds = 0.65;
const LEANING = 0.25;
const FAINT = gainOfDecibels(-22) ** 2;

/** A complex number that is changed in place. */
class Phasor {
  real = NaN;
  imaginary = NaN;

  get power(): number {
    return this.real ** 2 + this.imaginary ** 2;
  }

  set(real: number, imaginary: number): this {
    this.real = real;
    this.imaginary = imaginary;
    return this;
  }

  add(other: Phasor, factor: number): this {
    return this.set(this.real + factor * other.real, this.imaginary + factor * other.imaginary);
  }

  multiply(first: Phasor, second: Phasor): this {
    const real = first.real * second.real - first.imaginary * second.imaginary;
    this.imaginary = first.real * second.imaginary + first.imaginary * second.real;
    this.real = real;
    return this;
  }

  takeRoot(): void {
    const size = Math.sqrt(this.power);
    const imaginary = Math.sqrt(Math.max(0, size - this.real) / 2);
    this.real = Math.sqrt(Math.max(0, size + this.real) / 2);
    this.imaginary = this.imaginary < 0 ? -imaginary : imaginary;
  }
}

/** What a newton does at the bridge: `up` and `across` are the answers to a force in those directions. */
class Answer {
  readonly up = new Phasor();
  readonly across = new Phasor();

  clear(): void {
    this.up.set(0, 0);
    this.across.set(0, 0);
  }
}

export class BridgePull implements Termination {
  private angularFrequency = NaN;
  /** The bridge's motion in each direction, the change of the box's volume, and the sound. */
  private readonly upward = new Answer();
  private readonly sideways = new Answer();
  private readonly volume = new Answer();
  private readonly sound = new Answer();
  /** The volume, and the sound, for a pascal in the box. */
  private readonly air = new Phasor();
  private readonly airSound = new Phasor();
  private readonly first = new Phasor();
  private readonly second = new Phasor();
  private readonly root = new Phasor();
  private readonly product = new Phasor();
  /** For each partial: the share of its frequency by which it is heard flat, and its power. */
  private readonly shifts = new Float64Array(PARTIALS);
  private readonly powers = new Float64Array(PARTIALS);

  constructor(
    private readonly plate: PlateBody,
    private readonly bank: ModeBank,
    private readonly values: GuitarValues,
  ) {}

  measureFlatness(string: StoppedString): void {
    const { shifts, powers } = this;
    const { design, sounding } = string;
    const waveSpeed = Math.sqrt(design.tension / design.massPerLength) * intervalRatio(string.bent);
    const stiffening = (design.bendingStiffness / design.tension / 2) * (Math.PI / sounding) ** 2;
    // The open string's first partial was tuned with its stiffness.
    const tuned = (design.bendingStiffness / design.tension / 2) * wavenumberOf(design, 1) ** 2;
    let strongest = 0;
    for (let index = 0; index < PARTIALS; index++) {
      this.angularFrequency = ((index + 1) * Math.PI * waveSpeed) / sounding;
      this.sumModes(string);
      if (this.plate.cavityStiffness > 0) this.addAir();
      this.split(string, index);
      shifts[index] -= stiffening * (index + 1) ** 2 - tuned;
      shifts[index] += string.lossFactor * flatteningAt(this.angularFrequency / (2 * Math.PI));
      strongest = Math.max(strongest, powers[index]);
    }
    if (!(strongest > 0)) return;
    const fundamental = shifts[0];
    let heard = 0;
    for (let index = 0; index < PARTIALS; index++) {
      const shift = shifts[index];
      if (powers[index] < FAINT * strongest) continue;
      let place = heard++;
      for (; place > 0 && shifts[place - 1] > shift; place--) shifts[place] = shifts[place - 1];
      shifts[place] = shift;
    }
    // Between the two middle partials, the ear leans towards the fundamental.
    const lower = shifts[(heard - 1) >> 1];
    const upper = shifts[heard >> 1];
    const leaning = Math.min(upper, Math.max(lower, fundamental));
    string.flatness = (OCTAVE / Math.LN2) * (LEANING * leaning + ((1 - LEANING) * (lower + upper)) / 2);
  }

  private sumModes({ port, design }: StoppedString): void {
    const { bank, upward, sideways, volume, sound, angularFrequency, first: receptance, second: radiated } = this;
    const { modes, cavityStiffness } = this.plate;
    upward.clear();
    sideways.clear();
    volume.clear();
    sound.clear();
    this.air.set(cavityStiffness > 0 ? 1 / cavityStiffness : 0, 0);
    this.airSound.set(0, 0);
    for (let mode = 0; mode < modes.count; mode++) {
      const elastic = modes.get(mode, ANGULAR_FREQUENCY) ** 2 - angularFrequency ** 2;
      const viscous = 2 * modes.decays[mode] * angularFrequency;
      const size = 1 / (elastic ** 2 + viscous ** 2);
      receptance.set(elastic * size, -viscous * size);
      radiated.real = modes.get(mode, LEFT) + modes.get(mode, RIGHT);
      radiated.imaginary = modes.get(mode, LEFT + IMAGINARY) + modes.get(mode, RIGHT + IMAGINARY);
      radiated.multiply(radiated, receptance);
      const shape = bank.read(portRow(port), mode);
      const up = design.perpendicularCoupling * shape;
      const across = design.parallelCoupling * shape + bank.read(portRow(ROCKING_PORT), mode);
      const displaced = modes.get(mode, VOLUME);
      upward.up.add(receptance, up * up);
      upward.across.add(receptance, up * across);
      sideways.across.add(receptance, across * across);
      volume.up.add(receptance, displaced * up);
      volume.across.add(receptance, displaced * across);
      sound.up.add(radiated, up);
      sound.across.add(radiated, across);
      this.air.add(receptance, displaced * displaced);
      this.airSound.add(radiated, displaced);
    }
  }

  /** The pressure that a force raises in the box pushes back on every mode. */
  private addAir(): void {
    const { air, airSound, upward, sideways, volume, sound, product, first: fromUp, second: fromAcross } = this;
    air.set(air.real / air.power, -air.imaginary / air.power);
    fromUp.multiply(volume.up, air);
    fromAcross.multiply(volume.across, air);
    upward.up.add(product.multiply(volume.up, fromUp), -1);
    upward.across.add(product.multiply(volume.up, fromAcross), -1);
    sideways.across.add(product.multiply(volume.across, fromAcross), -1);
    sound.up.add(product.multiply(airSound, fromUp), -1);
    sound.across.add(product.multiply(airSound, fromAcross), -1);
  }

  /** With Λ = mean + D, whose eigenvalues are mean ± root, the stroke p is heard through r as r (1 ± D / root) p / 2. */
  private split({ design, sounding, feedback }: StoppedString, index: number): void {
    const { sound, root, product, first, second, values, angularFrequency } = this;
    const scale = feedback * design.tension;
    const { up: own, across: cross } = this.upward;
    const { across: other } = this.sideways;
    const meanReal = (scale * (own.real + other.real) + design.fretRoll) / 2;
    const meanImaginary = (scale * (own.imaginary + other.imaginary)) / 2;
    own.set(scale * own.real - meanReal, scale * own.imaginary - meanImaginary);
    cross.set(scale * cross.real, scale * cross.imaginary);
    root.multiply(own, own).add(product.multiply(cross, cross), 1).takeRoot();
    const up = -Math.sin(values.pluckAngle * DEGREE);
    const across = Math.cos(values.pluckAngle * DEGREE);
    first.multiply(sound.up, product.set(0, 0).add(own, up).add(cross, across));
    first.add(product.multiply(sound.across, product.set(0, 0).add(cross, up).add(own, -across)), 1);
    second.multiply(root, product.set(0, 0).add(sound.up, up).add(sound.across, across));
    let power = 0;
    let lengthening = 0;
    for (let sign = -1; sign <= 1; sign += 2) {
      const decay = (-angularFrequency * (meanImaginary + sign * root.imaginary)) / sounding;
      const heard = product.set(0, 0).add(second, 1).add(first, sign).power * Math.exp(-2 * decay * LISTENING_TIME);
      power += heard;
      lengthening += heard * (meanReal + sign * root.real);
    }
    const partial = index + 1;
    const plucked = Math.sin((partial * Math.PI * values.pluckPosition * MILLIMETRE) / sounding) / partial;
    const ownLoss = Math.exp(-design.up.b2 * ((partial * Math.PI) / sounding) ** 2 * LISTENING_TIME);
    this.shifts[index] = power > 0 ? lengthening / power / sounding : 0;
    this.powers[index] = power > 0 ? (power / root.power) * ownLoss * (plucked * angularFrequency ** 2) ** 2 : 0;
  }
}
