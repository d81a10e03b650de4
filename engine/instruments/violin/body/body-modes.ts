// The modes of a body of the violin family: a few that every such body has, and a dense, irregular run above them.
// The few that only a blow sets ringing follow those.
import { clamp, lerp } from '../../../dsp/scalar';
import { Random } from '../../../random';
import { gainOfDecibels, type Hertz, PERCENT } from '../../../units';
import { STICK_FREQUENCIES, STICK_LOSS, STICK_STRENGTHS } from '../bow/stick-modes';
import { BODY_MODES, FIRST_STICK_MODE, MODES, ROCKING_MODE } from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { StrengthTable } from '../../../parts/mode-strengths';

const TOP: Hertz = 16000;
/** Plates have modes at even spacings: this share of the wood resonance. */
const PLATE_SPACING = 0.09;

/** Frequencies against the wood resonance: the centre bout's twist, then the two bending modes that radiate most. */
const MAIN_RATIOS = Float64Array.of(0.8, 0.92, 1.08);
const MAIN_STRENGTHS = Float64Array.of(-0.35, -1.5, -2);
const MAIN_MOBILITIES = Float64Array.of(0.3, 0.5, 1);
const MAIN_TILTS = [0.3, -0.6, 0.4];
/** Their shares of the wood balance. */
const MAIN_BALANCES = Float64Array.of(0, -0.5, 0.5);
const FIRST_PLATE_RATIO = 1.22;
/** Octave bands of the plates' modes, whose levels give a body its character. The first is centred here. */
const BANDS = 4;
const FULLNESS_RATIO = 1.5;
const NEPERS = Math.LN10 / 20;
/** The air moves against the wood, so their tails add between the two and cancel below. */
const AIR_STRENGTH = 1.2;
const AIR_LOSS = 0.06;
const AIR_MOBILITY = 0.2;
const AIR_TILT = 0.5;
/** The whole instrument rocks on the player, at this share of the air resonance. */
const ROCKING_RATIO = 0.52;
const ROCKING_LOSS = 0.1;

/**
 * The bridge's admittance on a violin, times a middle string's impedance: at the strongest resonance, and its mean over
 * the plates' modes below the hill. The larger instruments are small for their strings, so theirs is higher.
 */
const MAIN_COUPLING = 0.012;
const PLATE_COUPLING = 0.0014;
const VIOLIN_RESONANCE: Hertz = 465;
const COUPLING_GROWTH = 0.75;
const USUAL_DAMPING = 3.8;
const USUAL_SYMPATHY = 50;
const SYMPATHY_POWER = 0.75;
const PLATE_TILT = 0.85;
/** A full wolf eliminator multiplies the strongest resonance's loss by this. */
const ELIMINATED = 4;

const AIR_MODE = 0;
const FIRST_MAIN_MODE = AIR_MODE + 1;
const FIRST_PLATE_MODE = FIRST_MAIN_MODE + MAIN_RATIOS.length;
const WOLF_MODE = FIRST_PLATE_MODE - 1;
const USUAL_TABLE = new StrengthTable();

export class BodyModes {
  readonly frequencies = new Float64Array(MODES);
  readonly lossFactors = new Float64Array(MODES);
  /** The response at resonance, to each ear. */
  readonly left = new Float64Array(MODES);
  readonly right = new Float64Array(MODES);
  /** The bridge's sideways admittance at resonance, times a middle string's impedance. */
  readonly couplings = new Float64Array(BODY_MODES);
  /** Its mean, away from the main resonances. */
  usualCoupling = 0;
  /** How far each moves the bridge up and down, and how far a knock moves it, for each unit of the sideways motion. */
  readonly tilts = new Float64Array(BODY_MODES);
  readonly knocks = new Float64Array(MODES);
  /** For each plate mode: the strength that its spacing calls for, and its chance parts in both ears and between them. */
  private readonly densities = new Float64Array(BODY_MODES);
  private readonly weights = new Float64Array(BODY_MODES);
  private readonly leanings = new Float64Array(BODY_MODES);
  /** Its place among the bands, and twice its octaves above the bridge hill. Kept, so that a tone control costs little. */
  private readonly octaves = new Float64Array(BODY_MODES);
  private readonly heights = new Float64Array(BODY_MODES);
  /** The patch's table of strengths, at each mode's frequency. */
  private readonly radiations = new Float64Array(BODY_MODES);
  private readonly mobilities = new Float64Array(BODY_MODES);
  /** In decibels. Above the last band they return to 0. */
  private readonly bands = new Float64Array(BANDS + 2);
  private readonly random = new Random(0);

  constructor(private readonly values: ViolinValues) {
    this.lossFactors[AIR_MODE] = AIR_LOSS;
    this.tilts.set([AIR_TILT, ...MAIN_TILTS]);
    this.knocks.fill(1);
    this.lossFactors[ROCKING_MODE] = ROCKING_LOSS;
    this.frequencies.set(STICK_FREQUENCIES, FIRST_STICK_MODE);
    this.lossFactors.fill(STICK_LOSS, FIRST_STICK_MODE);
    for (const ear of [this.left, this.right]) ear.set([1, ...STICK_STRENGTHS], ROCKING_MODE);
  }

  /** Finds the frequencies and the losses. `weigh` must follow. */
  place(table: StrengthTable = USUAL_TABLE): void {
    const { values, frequencies, lossFactors, random } = this;
    const { woodResonance } = values;
    const lossFactor = values.bodyDamping * PERCENT;
    frequencies[AIR_MODE] = values.airResonance;
    frequencies[ROCKING_MODE] = ROCKING_RATIO * values.airResonance;
    for (let mode = FIRST_MAIN_MODE; mode < FIRST_PLATE_MODE; mode++) {
      frequencies[mode] = MAIN_RATIOS[mode - FIRST_MAIN_MODE] * woodResonance;
      lossFactors[mode] = 1.5 * lossFactor;
    }
    lossFactors[WOLF_MODE] *= ELIMINATED ** (values.wolfEliminator * PERCENT);
    random.restart(values.grain);
    // Higher up, modes overlap and fewer can stand for them all, so the spacing widens in proportion to the frequency.
    const first = FIRST_PLATE_RATIO * woodResonance;
    const top = Math.min(TOP, 8 * values.bridgeHill + 4 * first);
    const count = BODY_MODES - FIRST_PLATE_MODE;
    const offset = (PLATE_SPACING * woodResonance * count) / Math.log(top / first) / 2;
    const growth = Math.log((top + offset) / (first + offset)) / count;
    for (let mode = FIRST_PLATE_MODE; mode < BODY_MODES; mode++) {
      const frequency =
        (first + offset) * Math.exp(growth * (mode - FIRST_PLATE_MODE + 0.45 * random.signed())) - offset;
      const spacing = growth * (frequency + offset);
      const common = random.signed();
      frequencies[mode] = frequency;
      lossFactors[mode] = lossFactor;
      this.densities[mode] = Math.sqrt(spacing / (lossFactor * frequency));
      this.weights[mode] = Math.sign(common) * (0.4 + 0.6 * Math.abs(common));
      this.octaves[mode] = clamp(Math.log2(frequency / (FULLNESS_RATIO * woodResonance)), 0, BANDS);
      this.heights[mode] = Math.log2(1 + (frequency / values.bridgeHill) ** 2);
      // Low modes radiate evenly all round, and high ones in beams.
      this.leanings[mode] = (random.signed() * frequency) / (frequency + 2 * woodResonance);
    }
    for (let mode = FIRST_PLATE_MODE; mode < BODY_MODES; mode++) {
      this.tilts[mode] = PLATE_TILT * random.signed();
      this.knocks[mode] = random.signed();
    }
    for (let mode = 0; mode < BODY_MODES; mode++) {
      table.frequency = frequencies[mode];
      table.find();
      this.radiations[mode] = table.radiation;
      this.mobilities[mode] = table.mobility;
    }
  }

  weigh(): void {
    const { woodResonance, sympathy } = this.values;
    const coupling =
      (VIOLIN_RESONANCE / woodResonance) ** COUPLING_GROWTH * (sympathy / USUAL_SYMPATHY) ** SYMPATHY_POWER;
    this.usualCoupling = coupling * PLATE_COUPLING;
    for (let mode = 0; mode < BODY_MODES; mode++) this.couplings[mode] = coupling;
    this.weighMainModes();
    this.weighPlateModes();
    for (let mode = 0; mode < BODY_MODES; mode++) {
      this.left[mode] *= this.radiations[mode];
      this.right[mode] *= this.radiations[mode];
      this.couplings[mode] *= this.mobilities[mode];
    }
  }

  private weighMainModes(): void {
    const { left, right, couplings, values } = this;
    const peak = MAIN_COUPLING * Math.sqrt(USUAL_DAMPING / values.bodyDamping);
    left[AIR_MODE] = right[AIR_MODE] = AIR_STRENGTH * gainOfDecibels(values.airLevel);
    couplings[AIR_MODE] *= MAIN_COUPLING * AIR_MOBILITY;
    for (let mode = FIRST_MAIN_MODE; mode < FIRST_PLATE_MODE; mode++) {
      const main = mode - FIRST_MAIN_MODE;
      const damped = this.lossFactors[FIRST_MAIN_MODE] / this.lossFactors[mode];
      left[mode] = right[mode] =
        MAIN_STRENGTHS[main] * damped * gainOfDecibels(MAIN_BALANCES[main] * values.woodBalance);
      couplings[mode] *= peak * MAIN_MOBILITIES[main] * damped;
    }
  }

  /** The bridge is a mass on a spring between the strings and the top, whose higher modes radiate the better. */
  private weighPlateModes(): void {
    const { bands, values } = this;
    const { bridgeHill, hillPeak, brilliance, width, rolloff } = values;
    bands[0] = values.fullness;
    bands[1] = values.nasality;
    bands[2] = values.presence;
    bands[3] = values.edge;
    const bridgeLoss = 1 / hillPeak ** 2;
    for (let mode = FIRST_PLATE_MODE; mode < BODY_MODES; mode++) {
      const square = (this.frequencies[mode] / bridgeHill) ** 2;
      const apart = this.leanings[mode] * width * PERCENT;
      const hill = (1 + square) / ((1 - square) ** 2 + square * bridgeLoss);
      const octave = this.octaves[mode];
      const band = lerp(bands[octave | 0], bands[(octave | 0) + 1], octave - (octave | 0));
      const gain = Math.exp(NEPERS * (brilliance + band - 0.5 * rolloff * this.heights[mode]));
      const strength = gain * this.densities[mode] * Math.sqrt(hill / (1 + apart ** 2));
      this.left[mode] = strength * (this.weights[mode] + apart);
      this.right[mode] = strength * (this.weights[mode] - apart);
      this.couplings[mode] *= PLATE_COUPLING * hill * (this.densities[mode] * this.weights[mode]) ** 2;
    }
  }
}
