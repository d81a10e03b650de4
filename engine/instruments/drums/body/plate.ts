// A cowbell or a hoop: a metal plate, whose modes lie evenly but irregularly in frequency.
import { intervalRatio } from '../../../dsp/pitch';
import { lerp } from '../../../dsp/scalar';
import { Random } from '../../../random';
import { MILLISECOND } from '../../../units';
import type { PlateMember } from '../kit';
import type { PlateValues } from '../parameters';
import { Modes, type Spot } from './modes';

const SOUND_GAIN = 1.2;

/** The seeded random values of one mode of one plate. */
interface ModePattern {
  /** From 0 at the plate's lowest frequency to 1 at its highest. */
  readonly place: number;
  readonly phase: number;
  /** What the two ears have in common, and what sets them apart. */
  readonly common: number;
  readonly apart: number;
  readonly decayShare: number;
}

const patterns = new Map<PlateMember, readonly ModePattern[]>();

function patternsOf({ modes: count, mass }: PlateMember): ModePattern[] {
  const random = new Random(Math.round(count + 1000 * mass));
  return Array.from({ length: count }, (_, index) => ({
    // The plate's curve crowds the modes a little towards the bottom.
    place: index === 0 ? 0 : ((index + 0.48 * random.signed()) / count) ** 1.25,
    phase: Math.PI * random.signed(),
    // The first of the two draws is discarded, so that stored patches keep their modes.
    common: Math.sign([random.signed(), random.signed()][1]),
    apart: 0.5 * random.signed(),
    decayShare: 1 + 0.3 * random.signed(),
  }));
}

export class PlateModes extends Modes {
  private readonly patterns: readonly ModePattern[];

  constructor(private readonly member: PlateMember) {
    super(member.modes);
    this.patterns = patterns.get(member) ?? patternsOf(member);
    patterns.set(member, this.patterns);
    this.masses.fill(member.mass);
  }

  design(values: PlateValues): void {
    const { count, member } = this;
    const lowest = values.lowest * intervalRatio(member.interval);
    const loss = 1 / (values.decay * MILLISECOND);
    // Below this the plate's ripples are shorter than the sound's, and it radiates poorly.
    const { thinness: coincidence, trebleLoss } = values;
    for (let mode = 0; mode < count; mode++) {
      const { place, common, apart, decayShare } = this.patterns[mode];
      const frequency = lerp(lowest, member.highest, place);
      const sound =
        (SOUND_GAIN * (2 * Math.PI * frequency) ** 2 * frequency) /
        (frequency ** 2 + coincidence ** 2) /
        Math.sqrt(count);
      this.bendingParts[mode] = frequency ** 2;
      this.decays[mode] = (loss + (trebleLoss * frequency) / 1000) * decayShare;
      this.firstTaps[mode] = sound * (common + apart);
      this.secondTaps[mode] = sound * (common - apart);
    }
  }

  /** Fills `shapes`. The edge is loosest. */
  aim({ position }: Spot): void {
    for (let mode = 0; mode < this.count; mode++)
      this.shapes[mode] = (0.6 + position) * (0.6 + 0.4 * Math.cos(this.patterns[mode].phase + 3 * position));
  }
}
