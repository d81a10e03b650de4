// The modes of a body of the violin family: a few that every such body has, and a dense, irregular run above them.
import { Random } from '../../../random';
import { gainOfDecibels, type Hertz, PERCENT } from '../../../units';
import type { ViolinValues } from '../parameters';

export const BODY_MODES = 144;
const TOP: Hertz = 16000;
/** Plates have modes at even spacings: this share of the wood resonance. */
const PLATE_SPACING = 0.09;

/** Frequencies against the wood resonance: the centre bout's twist, then the two bending modes that radiate most. */
const MAIN_MODES = [
  { ratio: 0.8, strength: -0.35 },
  { ratio: 0.92, strength: -1.5 },
  { ratio: 1.08, strength: -2 },
];
const FIRST_PLATE_RATIO = 1.22;
/** The air moves against the wood, so their tails add between the two and cancel below. */
const AIR_STRENGTH = 1.2;
const AIR_LOSS = 0.06;

const AIR_MODE = 0;
const FIRST_MAIN_MODE = AIR_MODE + 1;
const FIRST_PLATE_MODE = FIRST_MAIN_MODE + MAIN_MODES.length;

export class BodyModes {
  readonly frequencies = new Float64Array(BODY_MODES);
  readonly lossFactors = new Float64Array(BODY_MODES);
  /** The response at resonance, to each ear. */
  readonly left = new Float64Array(BODY_MODES);
  readonly right = new Float64Array(BODY_MODES);
  /** For each plate mode: the strength that its spacing calls for, and its chance parts in both ears and between them. */
  private readonly densities = new Float64Array(BODY_MODES);
  private readonly weights = new Float64Array(BODY_MODES);
  private readonly leanings = new Float64Array(BODY_MODES);
  private readonly random = new Random(0);

  constructor(private readonly values: ViolinValues) {
    this.lossFactors[AIR_MODE] = AIR_LOSS;
    const strengths = [AIR_STRENGTH, ...MAIN_MODES.map(({ strength }) => strength)];
    this.left.set(strengths);
    this.right.set(strengths);
  }

  /** Finds the frequencies and the losses. `weigh` must follow. */
  place(): void {
    const { values, frequencies, lossFactors, random } = this;
    const { woodResonance } = values;
    const lossFactor = values.bodyDamping * PERCENT;
    frequencies[AIR_MODE] = values.airResonance;
    for (let mode = FIRST_MAIN_MODE; mode < FIRST_PLATE_MODE; mode++) {
      frequencies[mode] = MAIN_MODES[mode - FIRST_MAIN_MODE].ratio * woodResonance;
      lossFactors[mode] = 1.5 * lossFactor;
    }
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
      // Low modes radiate evenly all round, and high ones in beams.
      this.leanings[mode] = (random.signed() * frequency) / (frequency + 2 * woodResonance);
    }
  }

  /** The bridge is a mass on a spring between the strings and the top, whose higher modes radiate the better. */
  weigh(): void {
    const { bridgeHill, hillPeak, brilliance, width } = this.values;
    const gain = gainOfDecibels(brilliance);
    const bridgeLoss = 1 / hillPeak ** 2;
    for (let mode = FIRST_PLATE_MODE; mode < BODY_MODES; mode++) {
      const square = (this.frequencies[mode] / bridgeHill) ** 2;
      const apart = this.leanings[mode] * width * PERCENT;
      const power = (1 + square) / (((1 - square) ** 2 + square * bridgeLoss) * (1 + apart ** 2));
      const strength = gain * this.densities[mode] * Math.sqrt(power);
      this.left[mode] = strength * (this.weights[mode] + apart);
      this.right[mode] = strength * (this.weights[mode] - apart);
    }
  }
}
