// The modes of a shallow bronze dome. A few slow ones bend only its edge. The rest begin where the dome's curve lets them,
// crowd there, and go on evenly but irregularly to the top of hearing.
import { lerp } from '../../../dsp/scalar';
import { GROUP_MODES } from '../../../kernels/layout';
import { Random } from '../../../random';
import { gainOfDecibels, GRAM, type Hertz, MILLISECOND, PERCENT } from '../../../units';
import type { CymbalValues } from '../parameters';
import type { CymbalBuild } from './cymbal-builds';
import { Modes, type Spot } from './modes';

/** Full scale for each m/s of a mode, before it is shared among them. */
const SOUND_GAIN = 10;
const TOP: Hertz = 20000;
/** `lowest` and `thinness` are those of a cymbal of this size in millimetres and weight in grams. */
const REFERENCE = { size: 450, weight: 1400 };
/** The edge's modes run from this share of the dome's first, or from this frequency if that is lower. */
const SLOWEST = { share: 0.14, frequency: 52 };
/** The share of the modes that the bell moves, and the frequency from which it does so if it is a fifth of the cymbal. */
const BELL = { modes: 0.05, frequency: 1350, size: 0.2 };
/** A few modes move the air far better than the rest, and lose this much a second for each time that they are louder. */
const RADIATORS = { oneIn: 7, loss: 9 };
/** Above this a mode is as strong in the middle as at the edge. */
const EDGE_CORNER: Hertz = 1500;
/** Radians that a mode's shape turns from the middle to the edge, at one kilohertz. */
const RADIAL_PHASE = 16;

/** The seeded random values of one mode of one plate. */
interface Pattern {
  /** From 0 at the dome's first mode to 1 at the top. */
  readonly place: number;
  readonly phase: number;
  readonly movesBell: boolean;
  readonly radiates: boolean;
  /** What the two ears have in common, and what sets them apart. */
  readonly common: number;
  readonly apart: number;
  readonly decayShare: number;
}

const patterns = new Map<string, readonly Pattern[]>();

function patternsOf(count: number, seed: number): Pattern[] {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, mode) => ({
    place: (Math.max(0, mode - GROUP_MODES + 0.5 + 0.49 * random.signed()) / (count - GROUP_MODES)) ** 1.45,
    phase: Math.PI * random.signed(),
    movesBell: Math.abs(random.signed()) < BELL.modes,
    radiates: mode >= GROUP_MODES && mode % RADIATORS.oneIn === 0,
    common: Math.sign(random.signed()),
    apart: 0.7 * random.signed(),
    decayShare: 1 + 0.3 * random.signed(),
  }));
}

export class CymbalModes extends Modes {
  /** Against the reference's. A thin plate is bent further by the same blow, and so is the more nonlinear. */
  thickness = NaN;
  private readonly patterns: readonly Pattern[];
  private taper = NaN;
  private bell = NaN;

  /** `pitch` sets the lower plate of a hi-hat apart from the upper. */
  constructor(
    count: number,
    seed: number,
    private readonly build: CymbalBuild,
    private readonly pitch = 1,
  ) {
    super(count);
    const key = `${count} ${seed}`;
    this.patterns = patterns.get(key) ?? patternsOf(count, seed);
    patterns.set(key, this.patterns);
  }

  design(values: CymbalValues): void {
    const { count, build } = this;
    const size = (values.size * build.size) / REFERENCE.size;
    const weight = values.weight * build.weight;
    this.thickness = weight / REFERENCE.weight / size ** 2;
    this.taper = values.taper * PERCENT;
    this.bell = values.bell * PERCENT;
    // A wider bell leaves a narrower ring of bronze free to bend.
    const stiffening = this.thickness ** 0.3 * Math.sqrt((1 - BELL.size) / (1 - this.bell));
    const dome = Math.min(TOP / 4, (this.pitch * values.lowest * build.lowest * stiffening) / size);
    const slowest = Math.min(SLOWEST.frequency, SLOWEST.share * dome) * this.pitch * (1.3 - 0.6 * this.taper);
    // Below this the plate's ripples are shorter than the sound's, and it radiates poorly.
    const coincidence = (values.thinness * build.thinness) / this.thickness;
    const loss = 1 / (values.decay * build.decay * MILLISECOND);
    const thinned = build.thinning ? (build.thinning.from / values.thinness) ** build.thinning.power : 1;
    const gain = (SOUND_GAIN * gainOfDecibels(build.level) * size * thinned) / Math.sqrt(count);
    for (let mode = 0; mode < count; mode++) {
      const { place, phase, radiates, common, apart, decayShare } = this.patterns[mode];
      const onEdge = mode < GROUP_MODES;
      const frequency = onEdge
        ? slowest * (dome / slowest) ** ((mode + phase / 8) / GROUP_MODES)
        : lerp(dome, TOP, place);
      const above = (frequency / coincidence) ** 2;
      const nearField =
        build.nearField *
        (onEdge ? build.edgeModes + (frequency / dome) ** 3 : 1 + build.domePeak * (dome / frequency) ** 4);
      const radiation = (nearField + above) / (1 + above) / (1 + (frequency / build.top) ** 3);
      const extra = radiates ? build.ping : 0;
      const sound = gain * 2 * Math.PI * frequency * radiation * (1 + extra);
      this.tensionParts[mode] = frequency ** 2;
      this.masses[mode] = weight * GRAM;
      this.decays[mode] =
        (loss + values.trebleLoss * build.trebleLoss * (frequency / 3000) ** 2 + RADIATORS.loss * extra) * decayShare;
      this.firstTaps[mode] = sound * (common + apart);
      this.secondTaps[mode] = sound * (common - apart);
    }
  }

  /** Fills `shapes`. Few modes move the stiff bell, and the low ones swing furthest at a thin edge. */
  aim({ position }: Spot): void {
    const bellFrequency = (BELL.frequency * BELL.size) / this.bell;
    for (let mode = 0; mode < this.count; mode++) {
      const { phase, movesBell } = this.patterns[mode];
      const frequency = this.frequencyOf(mode);
      const turn = phase + RADIAL_PHASE * position * Math.sqrt(frequency / 1000);
      // The edge's modes have no nodal circles.
      const ripple = mode < GROUP_MODES ? 0.8 : 0.75 + 0.5 * Math.cos(turn);
      const towardsEdge = 1 + (2 * this.taper * (2 * position ** 2 - 0.7)) / (1 + frequency / EDGE_CORNER) / 1.5;
      const underBell = 0.15 + 0.85 / (1 + ((bellFrequency / frequency) ** 2) ** 2);
      const onBell = underBell * (movesBell ? 2.5 + ripple : 0.6 * ripple);
      this.shapes[mode] = position < this.bell ? onBell : ripple * towardsEdge;
    }
  }
}
