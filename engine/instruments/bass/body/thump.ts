import { GRAM, type Hertz, type Kilograms, type MetresPerSecond, PERCENT, type Seconds } from '../../../units';
import type { BassGesture, Pluck, Slap } from '../gestures';
import type { BassValues } from '../parameters';
import { DECLICK_TIME } from '../string/pickup-pair';

const LOWEST: Hertz = 57;
/** A free beam's modes lie as the squares of 3, 5, 7 and so on. Each rings for as many cycles as the first. */
const FREQUENCIES = Float64Array.from({ length: 8 }, (_, mode) => LOWEST * ((2 * mode + 3) / 3) ** 2);
const TIME_CONSTANT: Seconds = 0.13;
/** The first mode moves the whole body, and the others little but the neck. */
const MASSES = FREQUENCIES.map((_, mode): Kilograms => (mode === 0 ? 1 : 0.2));
const STILL: MetresPerSecond = 1e-6;

/** The bending modes of neck and body. A stroke shakes them, which moves the pickups under all the strings. */
export class Thump {
  /** Each mode's velocity, and what it will be a quarter of a cycle later. */
  private readonly velocities = new Float64Array(FREQUENCIES.length);
  private readonly coming = new Float64Array(FREQUENCIES.length);
  private silenced = false;
  private readonly ringingDecays: Float64Array;
  private readonly silencedDecay: number;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  constructor(
    rate: Hertz,
    private readonly values: BassValues,
  ) {
    this.ringingDecays = FREQUENCIES.map((frequency) => Math.exp(-frequency / LOWEST / (TIME_CONSTANT * rate)));
    this.silencedDecay = Math.exp(-1 / (DECLICK_TIME * rate));
    this.cosines = FREQUENCIES.map((frequency) => Math.cos((2 * Math.PI * frequency) / rate));
    this.sines = FREQUENCIES.map((frequency) => Math.sin((2 * Math.PI * frequency) / rate));
  }

  feel(gesture: BassGesture): void {
    if (gesture.kind === 'pluck') this.feelPluck(gesture);
    else if (gesture.kind === 'slap') this.feelSlap(gesture);
  }

  silence(): void {
    this.silenced = true;
  }

  /** Stops the modes that have all but died away, and says whether all had. */
  settle(): boolean {
    const { velocities, coming } = this;
    let still = true;
    for (let mode = 0; mode < velocities.length; mode++) {
      if (Math.abs(velocities[mode]) + Math.abs(coming[mode]) > STILL) still = false;
      else velocities[mode] = coming[mode] = 0;
    }
    return still;
  }

  clear(): void {
    this.velocities.fill(0);
    this.coming.fill(0);
  }

  addTo(emf: Float64Array, frames: number): void {
    for (let mode = 0; mode < FREQUENCIES.length; mode++) {
      let velocity = this.velocities[mode];
      let coming = this.coming[mode];
      if (velocity === 0 && coming === 0) continue;
      const cosine = this.cosines[mode];
      const sine = this.sines[mode];
      const decay = Math.min(this.ringingDecays[mode], this.silenced ? this.silencedDecay : 1);
      for (let frame = 0; frame < frames; frame++) {
        const next = decay * (cosine * velocity + sine * coming);
        coming = decay * (cosine * coming - sine * velocity);
        emf[frame] += velocity = next;
      }
      this.velocities[mode] = velocity;
      this.coming[mode] = coming;
    }
  }

  /** It lets go of a steady force. Only a push towards the frets bends the first mode. */
  private feelPluck({ force, angle }: Pluck): void {
    const { thump, knock } = this.values;
    for (let mode = 0; mode < FREQUENCIES.length; mode++) {
      const share = mode === 0 ? thump * Math.sin(angle) : knock;
      this.coming[mode] += (share * PERCENT * force) / (2 * Math.PI * FREQUENCIES[mode] * MASSES[mode]);
    }
    this.silenced = false;
  }

  /** A thumb is too soft to give the higher modes its whole momentum. */
  private feelSlap({ speed }: Slap): void {
    const { thump, knock, thumbMass } = this.values;
    for (let mode = 0; mode < FREQUENCIES.length; mode++) {
      const share = mode === 0 ? thump : (knock * LOWEST) / FREQUENCIES[mode];
      this.coming[mode] -= (share * PERCENT * thumbMass * GRAM * speed) / MASSES[mode];
    }
    this.silenced = false;
  }
}
