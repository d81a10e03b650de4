// How neck and bridge yield at the two ends of one string. They are far heavier than it is, so to first order a partial
// at the frequency w only changes its complex rate of decay, by
//
//   rate[i][j] = sum over the body's modes m of  shape[i][m] shape[j][m] H[m](w)
//   shape      = sqrt(tension / length) (the mode at the bridge ± the mode at the stop)
//   H(w)       = i w / (w[m]² - w² + i w w[m] / q[m])
//
// where i and j are planes of this or another string, and the sign is + for odd partials (Woodhouse 2004). The real part
// of rate[i][i] is a loss, which is largest at a dead spot. body-coupling.ts applies the rest.
import { partialFrequency } from '../../../parts/stiff-string';
import type { MeasuredDecay } from '../../../patches/decay-tables';
import { type DecayRate, type Hertz, MILLIMETRE, PERCENT } from '../../../units';
import { DEAD_SPOT_FREQUENCY, FACTORY_BRIDGE, shapeUnder } from '../../bass/body/body-modes';
import type { ModelContext } from '../../context';
import type { ModalValues } from '../parameters';
import type { StringModes } from '../string/string-modes';

/** Above these the string's own losses are far the greater. */
const PARTIALS = 32;
export const PLANES = 2;
export const BODY_MODES = FACTORY_BRIDGE.length;
/** First order holds only well within the body's own bandwidth. */
const MOST_LOSS: DecayRate = 8;
/** A measured decay already has the body's loss in it, and this is the most of it that the body is given. */
const MEASURED_SHARE = 0.7;

/** The instrument bends like a free bar, whose lowest mode this is. Nut and bridge lie at these shares of its length. */
const BAR = { frequency: 46, nut: 0.17, bridge: 0.92 };
/** The neck is the lighter part, and swings this much further than the bridge. It stiffens towards the body. */
const NECK_SWING = 1.4;

export class StringEnds {
  /** The partials that the body acts on, or 0 while it is rigid. */
  count = 0;
  /** Set by each `design`, for whoever keeps anything that follows from it. */
  changed = false;
  readonly frequencies = new Float64Array(PARTIALS);
  /** For each partial and body mode, the two parts of H. */
  readonly conductances = new Float64Array(PARTIALS * BODY_MODES);
  readonly susceptances = new Float64Array(PARTIALS * BODY_MODES);
  /** For each partial, plane and body mode. */
  readonly shapes = new Float64Array(PARTIALS * PLANES * BODY_MODES);
  private readonly atBridge = new Float64Array(PLANES * BODY_MODES);
  private readonly atStop = new Float64Array(PLANES * BODY_MODES);
  private readonly resonances = new Float64Array(BODY_MODES);

  constructor(
    private readonly context: ModelContext<ModalValues>,
    private readonly index: number,
    readonly modes: StringModes,
    private readonly decay: MeasuredDecay,
  ) {}

  /** Adds the body's losses to those that `modes.setRinging` has just written. */
  design(): void {
    const { modes } = this;
    this.changed = true;
    this.count = this.context.values.coupling > 0 ? Math.min(PARTIALS, modes.count) : 0;
    if (this.count > 0) this.findEnds();
    const sharpening = Math.sqrt(modes.tension / modes.string.tension);
    for (let mode = 0; mode < this.count; mode++) {
      this.frequencies[mode] = sharpening * partialFrequency(modes.string, mode + 1);
      this.findResponses(mode);
      this.addLoss(mode, 0, modes.verticalLosses.values);
      this.addLoss(mode, 1, modes.horizontalLosses.values);
    }
  }

  private findEnds(): void {
    const { values, openKeys } = this.context;
    const { tension, length } = this.modes.string;
    const strength = Math.sqrt((values.coupling * PERCENT * tension) / length);
    const fromNut = 1 - length / (values.scaleLength * MILLIMETRE);
    const along = BAR.nut + fromNut * (BAR.bridge - BAR.nut);
    const string = Math.min(this.index, openKeys.length - 1);
    for (let body = 0; body < BODY_MODES; body++) {
      const { frequency, vertical, horizontal } = FACTORY_BRIDGE[body];
      // A bending wave's length goes as one over the root of its frequency.
      const radians = 1.5 * Math.PI * Math.sqrt(frequency / BAR.frequency);
      const sideOfBridge = Math.sign(Math.cos(radians * BAR.bridge + Math.PI / 4));
      const neck = sideOfBridge * NECK_SWING * (1 - fromNut) * Math.cos(radians * along + Math.PI / 4);
      this.resonances[body] = (frequency * values.neckResonance) / DEAD_SPOT_FREQUENCY;
      for (let plane = 0, at = body; plane < PLANES; plane++, at += BODY_MODES) {
        this.atBridge[at] = strength * shapeUnder(plane === 0 ? vertical : horizontal, string, openKeys.length);
        this.atStop[at] = neck * this.atBridge[at];
      }
    }
  }

  private findResponses(mode: number): void {
    const frequency: Hertz = this.frequencies[mode];
    for (let body = 0, at = mode * BODY_MODES; body < BODY_MODES; body++, at++) {
      const resonance = this.resonances[body];
      const springy = resonance ** 2 - frequency ** 2;
      const lossy = (frequency * resonance) / FACTORY_BRIDGE[body].q;
      const size = frequency / (2 * Math.PI * (springy ** 2 + lossy ** 2));
      this.conductances[at] = size * lossy;
      this.susceptances[at] = size * springy;
    }
  }

  /** Where the loss has to be held down, the shapes are, so that no coupling outgrows it. */
  private addLoss(mode: number, plane: number, losses: Float32Array): void {
    const { shapes, conductances } = this;
    const { rate } = this.context;
    const first = (mode * PLANES + plane) * BODY_MODES;
    const sign = mode % 2 === 0 ? 1 : -1;
    let loss: DecayRate = 0;
    for (let body = 0, end = plane * BODY_MODES; body < BODY_MODES; body++, end++) {
      shapes[first + body] = this.atBridge[end] + sign * this.atStop[end];
      loss += shapes[first + body] ** 2 * conductances[mode * BODY_MODES + body];
    }
    const { isMeasured } = this.decay;
    const allowed = Math.min(loss, isMeasured ? Math.min(MOST_LOSS, MEASURED_SHARE * losses[mode] * rate) : MOST_LOSS);
    if (allowed < loss) for (let body = 0; body < BODY_MODES; body++) shapes[first + body] *= Math.sqrt(allowed / loss);
    if (!isMeasured) losses[mode] += allowed / rate;
  }
}
