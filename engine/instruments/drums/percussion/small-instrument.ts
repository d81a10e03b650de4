import { intervalRatio } from '../../../dsp/pitch';
import { GROUP_MODES } from '../../../kernels/layout';
import { gainOfDecibels, type Kilograms, type MetresPerSecond, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import { Drum } from '../body/drum';
import { Modes } from '../body/modes';
import type { Strike } from '../gestures';
import type { DrumsKernels } from '../kernel/compiled';
import type { PercussionMember } from '../kit';
import { type KitValues, type PercussionValues, percussionView } from '../parameters';
import type { Body } from './bodies';
import { Particles } from './particles';
import { SelfOscillation } from './self-oscillation';

const FLOOR: MetresPerSecond = 3e-5;
const MODAL_MASS: Kilograms = 0.3;
/** Full scale for each m/s of a mode. */
const SOUND_GAIN = 1;
/** What fills the last group of modes, where no stroke reaches. */
const UNUSED = { frequency: 1000, decay: 1000, strength: 0 };

/** A bar, block, bell or shell that is struck, rattled, rubbed or blown. */
export class SmallInstrument extends Drum {
  private readonly values: PercussionValues;
  private readonly body: Body;
  private readonly list: Modes;
  private readonly particles: Particles;
  private readonly oscillation: SelfOscillation;

  constructor(kernels: DrumsKernels, context: ModelContext<KitValues>, member: PercussionMember) {
    const values = percussionView(context.settings.layout, context.settings.numbers);
    super(kernels, context, member, values, FLOOR);
    this.values = values;
    this.body = member.body;
    this.list = new Modes(GROUP_MODES * Math.ceil(member.body.modes.length / GROUP_MODES));
    this.list.masses.fill(MODAL_MASS);
    this.particles = new Particles(context.rate);
    this.oscillation = new SelfOscillation(context.rate);
  }

  protected override isExcited(): boolean {
    return this.particles.moving || this.oscillation.moving;
  }

  override load(): void {
    super.load();
    this.particles.random.restart(this.context.random.nextSeed());
    this.oscillation.random.restart(this.context.random.nextSeed());
  }

  override strike(strike: Strike): void {
    const { motion } = strike;
    if (!motion) return super.strike(strike);
    this.takeUp(strike);
    if (motion.rattle) this.particles.start(motion.rattle, strike);
    if (motion.excitation) this.oscillation.start(motion.excitation, strike);
  }

  override stop(): void {
    super.stop();
    this.particles.stop();
    this.oscillation.stop();
  }

  protected override excite(forces: Float32Array, frames: number): void {
    this.particles.addTo(forces, frames);
    this.oscillation.addTo(forces, frames);
  }

  protected design(): void {
    const { list, values, body } = this;
    const ratio = intervalRatio(values.tuning);
    for (let mode = 0; mode < list.count; mode++) {
      const { frequency, decay, strength } = mode < body.modes.length ? body.modes[mode] : UNUSED;
      list.tensionParts[mode] = (ratio * frequency) ** 2;
      list.decays[mode] = decay / (values.decay * PERCENT);
      list.firstTaps[mode] = SOUND_GAIN * gainOfDecibels(body.level) * 2 * Math.PI * ratio * frequency * strength;
      list.secondTaps[mode] = list.firstTaps[mode];
      list.shapes[mode] = strength === 0 ? 0 : 1;
    }
    this.modes.load(list);
  }

  protected aim(): void {
    this.shape.values.set(this.list.shapes);
  }

  protected tune(): void {
    this.modes.tension = intervalRatio(2 * this.state.bend);
    this.modes.damping = this.state.damping;
    this.oscillation.ratio = intervalRatio(this.values.tuning + this.state.bend);
    this.modes.tune();
  }

  protected follow(): boolean {
    this.modes.cull();
    if (this.state.damping !== this.modes.damping) this.tune();
    return this.modes.moving;
  }

  protected finish(): readonly [Float32Array, Float32Array] {
    return this.modes.bank.outputs;
  }
}
