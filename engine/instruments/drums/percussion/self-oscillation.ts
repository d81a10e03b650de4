// A whistle's jet and a cuíca's stick both feed an oscillation until it saturates. Van der Pol's equation, averaged over a
// cycle, describes either:
//
//   amplitude' = growth * amplitude * (drive - amplitude²)
import { Random } from '../../../random';
import type { DecayRate, Hertz, MetresPerSecond, Newtons } from '../../../units';
import type { Excitation } from './motions';

const GROWTH: DecayRate = 500;
/** The tongue or the finger starts it from this amplitude. */
const FIRST_AMPLITUDE = 0.1;
const LAST_AMPLITUDE = 1e-3;
/** The drive once the player has stopped, when only the losses are left. */
const UNDRIVEN = -0.3;
/** For each m/s of the stroke. */
const FORCE: Newtons = 1;
/** The pea lowers the pitch by this share as it passes. */
const PEA_BEND = 0.04;
const REFERENCE_RATE: Hertz = 48000;

export class SelfOscillation {
  readonly random = new Random(0);
  /** What its pitches are multiplied by. */
  ratio = NaN;
  private excitation: Excitation | undefined;
  private time = NaN;
  private amplitude = NaN;
  private phase = NaN;
  private force: Newtons = NaN;

  constructor(private readonly rate: Hertz) {}

  get moving(): boolean {
    return this.excitation !== undefined;
  }

  start(excitation: Excitation, { speed }: { readonly speed: MetresPerSecond }): void {
    if (!this.excitation) this.amplitude = this.phase = 0;
    this.excitation = excitation;
    this.amplitude = Math.max(this.amplitude, FIRST_AMPLITUDE);
    this.force = FORCE * speed;
    this.time = 0;
  }

  stop(): void {
    this.excitation = undefined;
  }

  addTo(forces: Float32Array, frames: number): void {
    const { rate, excitation } = this;
    if (!excitation) return;
    const { from, through, to, slip, trill, choking, turbulence } = excitation;
    const noise = turbulence * Math.sqrt(rate / REFERENCE_RATE);
    for (let frame = 0; frame < frames && this.amplitude > LAST_AMPLITUDE; frame++) {
      this.time += 1 / rate;
      const progress = Math.min(1, this.time / excitation.time);
      const pea = choking * Math.sin(Math.PI * trill * this.time) ** 4;
      const drive = progress < 1 ? 1 - pea : UNDRIVEN;
      this.amplitude += (GROWTH / rate) * this.amplitude * (drive - this.amplitude ** 2);
      const pitch =
        progress < 0.5 ? from * (through / from) ** (2 * progress) : through * (to / through) ** (2 * progress - 1);
      this.phase += (2 * Math.PI * this.ratio * pitch * (1 - PEA_BEND * pea)) / rate;
      // A sine at no slip, which leans into a sawtooth.
      const wave = Math.atan2(Math.sin(this.phase), 1 / (0.05 + slip) - Math.cos(this.phase)) / (0.05 + slip);
      forces[frame] += this.force * this.amplitude * (wave + noise * this.random.signed());
    }
    if (this.amplitude <= LAST_AMPLITUDE) this.stop();
  }
}
