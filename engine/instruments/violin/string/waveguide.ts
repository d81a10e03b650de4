import { clamp, glideShare } from '../../../dsp/scalar';
import type { Hertz, Radians, Seconds } from '../../../units';
import * as at from '../kernel/layout';
import { type LossLaw, phaseDelayOf, poleFor } from './loss-filter';
import { GLIDE_TIME } from './step-clock';
import type { StringLanes } from './string-lanes';

const HARMONIC_TOUCH = 0.25;
const SHORTEST_PERIOD_STEPS = 16;
const SHORTEST_PERIOD_FRAMES = 3;
/** The allpass sections never take more of the loop than this. */
const MOST_DISPERSION = 0.2;

/** Interpolating between two steps rounds the wave, by this much for a delay. */
function blurOf(delay: number): number {
  return (delay % 1) * (1 - (delay % 1)) * 0.5;
}

/** A string in one plane: turns its pitch and its losses into one lane's delays and filters. Set the fields, and `steer`. */
export class Waveguide {
  /** Of the length that is stopped. */
  frequency: Hertz = 1;
  /** The harmonic whose node a finger touches, or 1. */
  partial = 1;
  /** Of the middle of the bow, from the bridge, as a share of the length that sounds. */
  position = 0.1;
  /** In steps, from one edge of the hair to the other. */
  width = 1;
  inharmonicity = 0;
  /** What the filters at the two ends take. */
  readonly bridgeLoss: LossLaw = { constant: 0, curvature: 0 };
  readonly stopLoss: LossLaw = { constant: 0, curvature: 0 };
  /** Of the bridge's reflection at the pitch that sounds, which the length makes up for. */
  bridgeLag: Radians = 0;
  /** How long a change of length takes. */
  glideTime: Seconds = GLIDE_TIME;
  /** For `push`: the force of a finger or the stick over twice the impedance, and its times in seconds. */
  readonly blow = { speed: 0, rise: 1, roll: 0, fade: 1 };
  /** In steps, as near as the lines allow. */
  period = 1;
  private bridgeDelay = 0;
  private neckDelay = 0;

  constructor(
    readonly lanes: StringLanes,
    readonly lane: number,
  ) {}

  /** Follows the frequency and the partial. */
  findPeriod(): void {
    const { clock, lineSteps } = this.lanes;
    const shortest = this.partial * Math.max(SHORTEST_PERIOD_STEPS, SHORTEST_PERIOD_FRAMES * clock.steps);
    this.period = clamp(clock.stepRate / this.frequency, shortest, 0.95 * lineSteps);
  }

  reset(): void {
    this.bridgeDelay = this.neckDelay = 0;
    this.width = 1;
  }

  push(): void {
    const { lanes, lane, blow } = this;
    const { stepRate } = lanes.clock;
    lanes.set(at.PUSH, lane, blow.speed);
    lanes.set(at.PUSH_DECAY, lane, Math.exp(-1 / (blow.fade * stepRate)));
    lanes.set(at.PUSH_RISE, lane, glideShare(1 / stepRate, blow.rise));
    lanes.set(at.PUSH_ROLL, lane, 1 / (1 + blow.roll * stepRate));
  }

  steer(): void {
    this.findPeriod();
    const { lanes, lane, partial, period, width, bridgeLoss, stopLoss } = this;
    const { stepRate, steps, rate } = lanes.clock;
    const angle = (2 * Math.PI * partial) / period;
    const seconds = period / stepRate;
    const rounding = seconds * (stepRate / (2 * Math.PI)) ** 2;

    const nutPole = poleFor(stopLoss.curvature * rounding);
    lanes.set(at.NUT_POLE, lane, nutPole);
    lanes.aim(at.NUT_GAIN, lane, Math.exp(-stopLoss.constant * seconds));
    // The filter makes up only what the interpolation leaves.
    const bridgePole = poleFor(bridgeLoss.curvature * rounding - blurOf(this.bridgeDelay) - blurOf(this.neckDelay));
    lanes.set(at.BRIDGE_POLE, lane, bridgePole);
    lanes.set(at.BRIDGE_FEED, lane, (1 - bridgePole) * Math.exp(-bridgeLoss.constant * seconds));

    // A section that delays by d gains (d³ - d) angle³ / 12 on a plain delay, and partial n must gain π B n³.
    const cubic = (1.5 * this.inharmonicity * period ** 3) / (Math.PI ** 2 * at.SECTIONS);
    const root = Math.cbrt(cubic + Math.cbrt(cubic + 1));
    const section = Math.max(1, Math.min(root, (MOST_DISPERSION * period) / (at.SECTIONS * partial)));
    const dispersionDelay = (2 * at.SECTIONS * Math.atan(section * Math.tan(angle / 2))) / angle;
    lanes.aim(at.DISPERSION, lane, (1 - section) / (1 + section));

    const nutLag = phaseDelayOf(nutPole, angle);
    const bridgeLag = phaseDelayOf(bridgePole, angle);
    const nutDelay = partial > 1 ? Math.max(1, Math.round(period / partial - nutLag)) : 1;
    const lines = period - nutDelay - nutLag - bridgeLag - dispersionDelay - 2 * width - this.bridgeLag / angle;
    // The kernel needs a frame's notice of what reaches the bridge.
    const toBridge = Math.min((this.position * period) / partial - bridgeLag - width, lines - 1);
    this.bridgeDelay = Math.max(steps + 1e-3, toBridge);
    this.neckDelay = clamp(lines - this.bridgeDelay, 1.001, lanes.lineSteps - 2);
    lanes.set(at.TOUCH, lane, partial > 1 ? HARMONIC_TOUCH : 0);
    lanes.set(at.NUT_DELAY, lane, nutDelay);
    lanes.set(at.WIDTH_DELAY, lane, width);
    lanes.set(at.LENGTH_GLIDE, lane, 1 / (1 + rate * this.glideTime));
    lanes.aim(at.BRIDGE_DELAY, lane, this.bridgeDelay);
    lanes.aim(at.NECK_DELAY, lane, this.neckDelay);
  }
}
