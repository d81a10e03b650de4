// The small forces that a hand puts on a string apart from the note, as newtons in each frame. A model applies them
// where the hand is, so they are heard only through its string, and its body or pickups.
//
// Whatever slides along a string catches on each turn of the winding and slips off it. That is a sawtooth of force whose
// frequency is the speed over the winding's pitch, which is why a squeak rises and falls with the shift. Whatever lands
// on a string meets twice its wave impedance, until the flesh has given way.
import { glideShare } from '../dsp/scalar';
import { quantity } from '../patches/parameters';
import { Random } from '../random';
import { type Hertz, type Metres, type MetresPerSecond, type Newtons, PERCENT, type Seconds } from '../units';
import { type StiffString, waveImpedance } from './stiff-string';

/** The one control. Every fretted instrument declares it as `handNoise`. */
export const handNoiseLevel = quantity({
  label: 'Hand noise',
  unit: '%',
  min: 0,
  max: 400,
  default: 100,
  help: 'The squeak of a shift, the landing fingertip, the scrape of the pick, and releases and mutes.',
  invalidates: 'nothing',
});

export type Winding = 'round' | 'flat' | 'none';

/** `grip` is the share of the pressing force with which a ridge catches, and `scatter` how unlike the ridges are. */
const SURFACES = {
  round: { grip: 0.05, scatter: 0.3 },
  flat: { grip: 0.008, scatter: 0.5 },
  none: { grip: 0.003, scatter: 0.9 },
};
/** A wrap wire is about this share of a string's diameter, and a wound string has about this density in kg/m³. */
const WRAP = { share: 0.28, density: 6500 };
/** A ribbon is this many times as wide as a wire would be. */
const RIBBON_WIDTH = 2;
/** The grain of a plain string's surface. */
const GRAIN: Metres = 1e-4;
/** Slower than this, flesh creeps over the ridges and does not slip. */
const SLIPPING_SPEED: MetresPerSecond = 0.15;
/** A fingertip that lets go drags a little way along the string, with this share of its force, as it peels off. */
const PEEL = { distance: 0.0015, time: 0.022, forceShare: 0.03 };
/** The string that passes under the edge of a pick or a nail in one stroke. */
const SCRAPE = { distance: 0.002 };
/** A landing lasts this many times as long as the edge takes to let go. */
const LANDING_EDGES = 25;
const QUIET: Newtons = 1e-9;

/** How long each thing takes to slip off a ridge, which rounds the corners of its force. */
export const EDGE_TIMES = { pick: 2e-5, nail: 3e-5, callus: 4e-5, flesh: 1.5e-4 };

/** A record for a player to fill in, and use again. */
export class HandContact {
  /**
   * - `shift`: a finger slides `distance` in `time`, pressing with `force`.
   * - `scrape`: a stroke that lasts `time` draws the string with `force`.
   * - `lift`: a finger that pressed with `force` lets go.
   * - `land`: a fingertip, a pick or a muting hand meets the string at `speed`.
   */
  action: 'shift' | 'scrape' | 'lift' | 'land' = 'land';
  force: Newtons = NaN;
  distance: Metres = NaN;
  time: Seconds = NaN;
  speed: MetresPerSecond = NaN;
  /** One of EDGE_TIMES. */
  edgeTime: Seconds = NaN;
}

/** One hand on one string. It can slide and land at once, and a new slide or landing takes the place of the last. */
export class HandNoise {
  /** False while `render` would give only zeros. */
  active = false;
  private impedance = NaN;
  private ridgeSpacing: Metres = NaN;
  private grip = NaN;
  private scatter = NaN;
  /** The slide: how much of its time has passed, the share that a frame takes, its mean speed and its sawtooth's height. */
  private progress = 1;
  private advance = NaN;
  private meanSpeed: MetresPerSecond = NaN;
  private catchForce: Newtons = NaN;
  /** The ridge that it is on: how far over it, and its width and height against the mean. */
  private ridgePhase = NaN;
  private ridgeWidth = NaN;
  private ridgeHeight = NaN;
  private landingProgress = 1;
  private landingAdvance = NaN;
  private landingForce: Newtons = NaN;
  private edgeShare = 0.5;
  private rough: Newtons = 0;
  private rounded: Newtons = 0;
  private readonly random = new Random(0);

  constructor(
    private readonly rate: Hertz,
    private readonly values: { readonly handNoise: number },
  ) {}

  /** Comes before the first contact, and after a change of gauge. */
  fit(string: StiffString, winding: Winding): void {
    const diameter = Math.sqrt((4 * string.massPerLength) / (Math.PI * WRAP.density));
    this.impedance = waveImpedance(string);
    if (winding === 'none') this.ridgeSpacing = GRAIN;
    else this.ridgeSpacing = WRAP.share * diameter * (winding === 'flat' ? RIBBON_WIDTH : 1);
    this.grip = SURFACES[winding].grip;
    this.scatter = SURFACES[winding].scatter;
  }

  /** Stops it. Equal seeds then give equal forces, at any sample rate. */
  reset(seed: number): void {
    this.random.restart(seed);
    this.active = false;
    this.progress = this.landingProgress = 1;
    this.rough = this.rounded = 0;
  }

  play(contact: HandContact): void {
    const { action } = contact;
    const level = this.values.handNoise * PERCENT;
    if (level === 0) return;
    this.active = true;
    this.edgeShare = glideShare(1 / this.rate, contact.edgeTime);
    if (action === 'land') {
      this.landingProgress = 0;
      this.landingAdvance = 1 / (LANDING_EDGES * contact.edgeTime * this.rate);
      this.landingForce = level * 2 * this.impedance * contact.speed;
      return;
    }
    const time = action === 'lift' ? PEEL.time : contact.time;
    const distance = action === 'shift' ? contact.distance : action === 'lift' ? PEEL.distance : SCRAPE.distance;
    this.progress = 0;
    this.advance = 1 / Math.max(1, time * this.rate);
    this.meanSpeed = Math.abs(distance) * this.advance * this.rate;
    this.catchForce = level * this.grip * contact.force * (action === 'lift' ? PEEL.forceShare : 1);
    this.meetRidge();
  }

  /** Writes `frames` frames from index 0. A positive force presses the string towards the neck or drags it along. */
  render(force: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.rough *= 1 - this.edgeShare;
      if (this.progress < 1) this.slide();
      if (this.landingProgress < 1) {
        this.rough += this.edgeShare * this.landingForce * Math.sin(Math.PI * this.landingProgress) ** 2;
        this.landingProgress += this.landingAdvance;
      }
      this.rounded += this.edgeShare * (this.rough - this.rounded);
      // It ends on the same frame however the frames are grouped.
      if (this.progress >= 1 && this.landingProgress >= 1 && Math.abs(this.rough) + Math.abs(this.rounded) < QUIET) {
        this.active = false;
        this.rough = this.rounded = 0;
      }
      force[frame] = this.rounded;
    }
  }

  /** One frame. The hand moves with the least jerk, and the sawtooth is averaged over the frame to keep down its aliases. */
  private slide(): void {
    const speed = 30 * this.meanSpeed * (this.progress * (1 - this.progress)) ** 2;
    const ridges = speed / (this.ridgeSpacing * this.rate);
    let sum = 0;
    for (let left = ridges; left > 0;) {
      const toEdge = (1 - this.ridgePhase) * this.ridgeWidth;
      const step = Math.min(left, toEdge);
      sum += step * this.ridgeHeight * (this.ridgePhase + step / this.ridgeWidth / 2 - 0.5);
      this.ridgePhase += step / this.ridgeWidth;
      if (step === toEdge) this.meetRidge();
      left -= step;
    }
    if (ridges > 0)
      this.rough += (this.edgeShare * this.catchForce * sum * speed) / (ridges * (speed + SLIPPING_SPEED));
    this.progress += this.advance;
  }

  private meetRidge(): void {
    this.ridgePhase = 0;
    this.ridgeWidth = 1 + (this.scatter * this.random.signed()) / 2;
    this.ridgeHeight = 1 + 2 * this.scatter * this.random.signed();
  }
}

/** How long a hand takes over a shift. A long one is faster, and takes only a little longer. */
export function shiftTime(distance: Metres): Seconds {
  return 0.05 + 0.35 * Math.abs(distance);
}
