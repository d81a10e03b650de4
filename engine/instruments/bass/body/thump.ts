import { GRAM, type Hertz, type Kilograms, type MetresPerSecond, PERCENT, type Seconds } from '../../../units';
import type { BassGesture, Pluck, Slap } from '../gestures';
import type { BassValues } from '../parameters';
import { DECLICK_TIME } from '../string/pickup-pair';

const FREQUENCY: Hertz = 57;
const TIME_CONSTANT: Seconds = 0.13;
const MODAL_MASS: Kilograms = 1;
const STILL: MetresPerSecond = 1e-6;

/** The first bending mode of neck and body. A stroke shakes it, which moves the pickups under all the strings. */
export class Thump {
  /** The velocity, and what it will be a quarter of a cycle later. `clear` gives them their first values. */
  private velocity: MetresPerSecond = NaN;
  private coming: MetresPerSecond = NaN;
  private silenced = false;
  private readonly ringingDecay: number;
  private readonly silencedDecay: number;
  private readonly cosine: number;
  private readonly sine: number;

  constructor(
    rate: Hertz,
    private readonly values: BassValues,
  ) {
    this.ringingDecay = Math.exp(-1 / (TIME_CONSTANT * rate));
    this.silencedDecay = Math.exp(-1 / (DECLICK_TIME * rate));
    this.cosine = Math.cos((2 * Math.PI * FREQUENCY) / rate);
    this.sine = Math.sin((2 * Math.PI * FREQUENCY) / rate);
  }

  feel(gesture: BassGesture): void {
    if (gesture.kind === 'pluck') this.feelPluck(gesture);
    else if (gesture.kind === 'slap') this.feelSlap(gesture);
  }

  silence(): void {
    this.silenced = true;
  }

  /** Stops it if it has all but died away, and says whether it had. */
  settle(): boolean {
    if (Math.abs(this.velocity) + Math.abs(this.coming) > STILL) return false;
    this.clear();
    return true;
  }

  clear(): void {
    this.velocity = this.coming = 0;
  }

  addTo(emf: Float64Array, frames: number): void {
    const { cosine, sine } = this;
    const decay = this.silenced ? this.silencedDecay : this.ringingDecay;
    let { velocity, coming } = this;
    if (velocity === 0 && coming === 0) return;
    for (let frame = 0; frame < frames; frame++) {
      const next = decay * (cosine * velocity + sine * coming);
      coming = decay * (cosine * coming - sine * velocity);
      emf[frame] += velocity = next;
    }
    this.velocity = velocity;
    this.coming = coming;
  }

  /** It lets go of a steady force. */
  private feelPluck({ force, angle }: Pluck): void {
    this.kick((force * Math.sin(angle)) / (2 * Math.PI * FREQUENCY));
  }

  private feelSlap({ speed }: Slap): void {
    this.kick(-this.values.thumbMass * GRAM * speed);
  }

  private kick(momentum: number): void {
    this.coming += (this.values.thump * PERCENT * momentum) / MODAL_MASS;
    this.silenced = false;
  }
}
