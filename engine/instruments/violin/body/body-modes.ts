// The modes of a body of the violin family: a few that every such body has, and a dense, irregular run above them.
import { Random } from '../../../random';
import { gainOfDecibels, type Hertz, PERCENT } from '../../../units';
import type { ViolinValues } from '../parameters';

export interface BodyMode {
  readonly frequency: Hertz;
  readonly lossFactor: number;
  /** The response at resonance, to each ear. */
  readonly left: number;
  readonly right: number;
}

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
const FIRST_PLATE_MODE = 1.22;
/** The air moves against the wood, so their tails add between the two and cancel below. */
const AIR_STRENGTH = 1.2;
const AIR_LOSS = 0.06;

/** The bridge is a mass on a spring between the strings and the top, whose higher modes radiate the better. */
function bridgeGain(frequency: Hertz, hill: Hertz, peak: number): number {
  const ratio = frequency / hill;
  return Math.hypot(1, ratio) / Math.hypot(1 - ratio ** 2, ratio / peak);
}

export function bodyModes(values: ViolinValues): BodyMode[] {
  const { woodResonance, bridgeHill } = values;
  const lossFactor = values.bodyDamping * PERCENT;
  const modes: BodyMode[] = [
    { frequency: values.airResonance, lossFactor: AIR_LOSS, left: AIR_STRENGTH, right: AIR_STRENGTH },
    ...MAIN_MODES.map(({ ratio, strength }) => ({
      frequency: ratio * woodResonance,
      lossFactor: 1.5 * lossFactor,
      left: strength,
      right: strength,
    })),
  ];
  const random = new Random(values.grain);
  // Higher up, modes overlap and fewer can stand for them all, so the spacing widens in proportion to the frequency.
  const first = FIRST_PLATE_MODE * woodResonance;
  const top = Math.min(TOP, 8 * bridgeHill + 4 * first);
  const count = BODY_MODES - modes.length;
  const offset = (PLATE_SPACING * woodResonance * count) / Math.log(top / first) / 2;
  const growth = Math.log((top + offset) / (first + offset)) / count;
  for (let index = 0; index < count; index++) {
    const frequency = (first + offset) * Math.exp(growth * (index + 0.45 * random.signed())) - offset;
    const spacing = growth * (frequency + offset);
    const common = random.signed();
    // Low modes radiate evenly all round, and high ones in beams.
    const apart = (random.signed() * values.width * PERCENT * frequency) / (frequency + 2 * woodResonance);
    const strength =
      (gainOfDecibels(values.brilliance) *
        bridgeGain(frequency, bridgeHill, values.hillPeak) *
        Math.sqrt(spacing / (lossFactor * frequency))) /
      Math.hypot(1, apart);
    const weight = Math.sign(common) * (0.4 + 0.6 * Math.abs(common));
    modes.push({ frequency, lossFactor, left: strength * (weight + apart), right: strength * (weight - apart) });
  }
  return modes;
}
