import type { ResonatorBank } from '../../../kernels/resonator-bank';
import type { StiffString } from '../../../parts/stiff-string';
import type { Metres } from '../../../units';

/** Higher modes die within milliseconds, and the work grows with the square of this. */
const CARRIED_MODES = 128;

/**
 * Takes a string's motion over to the modes of another length, when the finger moves to another fret.
 *
 * The part between the bridge and the nearer fret keeps its slope and its velocity. Slope is a cosine series and
 * velocity a sine series, both scaled here so that their squares sum to the energy. An orthogonal projection can only
 * shorten such a vector, so a change of fret never adds energy.
 */
export class CarriedMotion {
  private readonly slopes = new Float64Array(CARRIED_MODES);
  private readonly velocities = new Float64Array(CARRIED_MODES);
  private readonly sines = new Float64Array(CARRIED_MODES);
  private readonly cosines = new Float64Array(CARRIED_MODES);
  private count = 0;
  private length: Metres = 1;

  take(bank: ResonatorBank, gains: Float32Array, { length }: StiffString): void {
    this.count = Math.min(bank.active, CARRIED_MODES);
    this.length = length;
    for (let mode = 0; mode < this.count; mode++) {
      const undampedStiffness = bank.undampedStiffnessOf(mode);
      const scale = gains[mode] > 0 ? 1 / Math.sqrt(gains[mode]) : 0;
      const velocity = bank.velocity.values[mode];
      this.slopes[mode] = scale * Math.sqrt(undampedStiffness) * (bank.displacement.values[mode] - velocity / 2);
      this.velocities[mode] = scale * Math.sqrt(1 - undampedStiffness / 4) * velocity;
    }
  }

  /** The bank must already be tuned to its new length. */
  give(bank: ResonatorBank, gains: Float32Array, { length }: StiffString): void {
    bank.stop();
    if (this.count === 0) return;
    const shared = Math.min(length, this.length);
    const oldAngle = (Math.PI * shared) / this.length;
    for (let old = 0; old < this.count; old++) {
      this.sines[old] = Math.sin((old + 1) * oldAngle);
      this.cosines[old] = Math.cos((old + 1) * oldAngle);
    }
    const overlapScale = shared / Math.sqrt(length * this.length);
    for (let mode = 0; mode < Math.min(bank.count, CARRIED_MODES); mode++) {
      const angle = ((mode + 1) * Math.PI * shared) / length;
      const sine = Math.sin(angle);
      const cosine = Math.cos(angle);
      let slope = 0;
      let scaledVelocity = 0;
      for (let old = 0; old < this.count; old++) {
        const apart = (old + 1) * oldAngle - angle;
        const difference = Math.abs(apart) < 1e-6 ? 1 : (this.sines[old] * cosine - this.cosines[old] * sine) / apart;
        const sum = (this.sines[old] * cosine + this.cosines[old] * sine) / (apart + 2 * angle);
        slope += this.slopes[old] * (difference + sum);
        scaledVelocity += this.velocities[old] * (difference - sum);
      }
      const undampedStiffness = bank.undampedStiffnessOf(mode);
      const scale = overlapScale * Math.sqrt(gains[mode]);
      const velocity = (scale * scaledVelocity) / Math.sqrt(1 - undampedStiffness / 4);
      bank.velocity.values[mode] = velocity;
      bank.displacement.values[mode] = (scale * slope) / Math.sqrt(undampedStiffness) + velocity / 2;
    }
    bank.wake();
  }
}
