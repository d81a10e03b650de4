// Beads, jingles and rivets. Each flies freely between two collisions, so only the collisions need working out.
import { Random } from '../../../random';
import type { Hertz, Kilograms, MetresPerSecond } from '../../../units';
import { MOST_PARTICLES, type Rattle } from './motions';

/** Of all the particles together, as it counts for the loudness: their blows add in power. */
const MASS: Kilograms = 0.01;
/** A particle that is slower than this share of its throw lies still. */
const STILL = 0.02;

export class Particles {
  readonly random = new Random(0);
  private rattle: Rattle | undefined;
  /** In frames since the first throw. */
  private readonly landings = new Float64Array(MOST_PARTICLES);
  private readonly speeds = new Float64Array(MOST_PARTICLES);
  private now = 0;
  private nextLanding = NaN;
  private nextThrow = NaN;
  private period = NaN;
  private throws = 0;
  private speed: MetresPerSecond = NaN;

  constructor(private readonly rate: Hertz) {}

  get moving(): boolean {
    return this.rattle !== undefined;
  }

  start(rattle: Rattle, { speed }: { readonly speed: MetresPerSecond }): void {
    this.rattle = rattle;
    this.speed = speed;
    this.period = rattle.period * this.rate;
    this.now = this.throws = this.nextThrow = 0;
    this.nextLanding = Infinity;
  }

  stop(): void {
    this.rattle = undefined;
  }

  /** Adds the forces of the next frames. */
  addTo(forces: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames && this.rattle; frame++, this.now++) {
      if (this.now >= this.nextThrow) this.throwAll(this.rattle);
      if (this.now >= this.nextLanding) this.land(this.rattle, forces, frame);
      if (this.nextLanding === Infinity && this.nextThrow === Infinity) this.stop();
    }
  }

  private throwAll({ particles, spread, throws, slowing, fading }: Rattle): void {
    const { random } = this;
    if (this.throws > 0) this.speed *= fading;
    for (let particle = 0; particle < particles; particle++) {
      const lateness = particle === 0 ? 0 : 0.5 + (random.signed() + random.signed()) / 4;
      this.landings[particle] = this.now + lateness * spread * this.rate;
      this.speeds[particle] = this.speed * (1 + 0.4 * random.signed());
    }
    this.nextLanding = this.now;
    this.nextThrow = ++this.throws < throws ? this.now + this.period * (1 + 0.1 * random.signed()) : Infinity;
    this.period *= slowing;
  }

  private land({ particles, flight, restitution }: Rattle, forces: Float32Array, frame: number): void {
    const { landings, speeds, random } = this;
    this.nextLanding = Infinity;
    for (let particle = 0; particle < particles; particle++) {
      if (landings[particle] <= this.now) {
        // It may land on either wall.
        forces[frame] += (Math.sign(random.signed()) * MASS * speeds[particle] * this.rate) / Math.sqrt(particles);
        speeds[particle] *= restitution * (1 + 0.3 * random.signed());
        const share = speeds[particle] / this.speed;
        landings[particle] =
          share < STILL ? Infinity : this.now + flight * this.rate * share * (1 + 0.5 * random.signed());
      }
      this.nextLanding = Math.min(this.nextLanding, landings[particle]);
    }
  }
}
