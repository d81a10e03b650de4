import { OutputFader } from '../../dsp/output-fader';
import { MAX_KERNEL_FRAMES } from '../../kernels/layout';
import type { Changes } from '../../patches/changes';
import type { Seconds } from '../../units';
import type { ModelContext } from '../context';
import type { Model } from '../instrument';
import { STRING_RECORD } from '../snapshot';
import { MeasuredBody } from './body/measured-body';
import { BowedInstrument, GROUP_BYTES, type Mix, QUIET, QUIET_TIME, SOLO_BYTES } from './bowed-instrument';
import type { ViolinDesign } from './design';
import type { StringResponse, ViolinGesture } from './gestures';
import { ViolinKernels } from './kernel/compiled';
import { STRING_COUNT } from './kernel/layout';
import type { ViolinValues } from './parameters';
import { GROUPS } from './section/members';
import type { BowedString } from './string/bowed-string';
import { StringLosses } from './string/string-losses';

/** A solo instrument, and the groups of a section. Only those that sound cost anything. */
export class ViolinModel implements Model<ViolinGesture, ViolinDesign> {
  sounding = false;
  readonly solo: BowedInstrument;
  private readonly instruments: readonly BowedInstrument[];
  /** Of all the instruments, in the order in which gestures count them. */
  private readonly strings: readonly BowedString[];
  private readonly measured: MeasuredBody;
  private readonly losses = new StringLosses();
  private readonly mix: Mix = {
    left: new Float32Array(MAX_KERNEL_FRAMES),
    right: new Float32Array(MAX_KERNEL_FRAMES),
    force: new Float32Array(MAX_KERNEL_FRAMES),
    measured: false,
  };
  private readonly fader: OutputFader;
  private heard = false;
  private quietTime: Seconds = 0;

  constructor(private readonly context: ModelContext<ViolinValues>) {
    const { losses, mix } = this;
    const kernels = new ViolinKernels(SOLO_BYTES + GROUPS.length * GROUP_BYTES, context.memory);
    this.solo = new BowedInstrument(kernels, context, losses, mix);
    this.instruments = [
      this.solo,
      ...GROUPS.map((member) => new BowedInstrument(kernels, context, losses, mix, member)),
    ];
    this.strings = this.instruments.flatMap(({ strings }) => strings);
    this.measured = new MeasuredBody(context.rate);
    this.fader = new OutputFader(context.rate);
  }

  load({ decayTables, modeStrengths, response }: ViolinDesign): void {
    this.solo.body.strengths.load(modeStrengths);
    this.losses.load(decayTables);
    this.measured.ears.load(response);
    this.measured.still();
    this.chooseBody();
    for (const instrument of this.instruments) instrument.load();
    this.fader.reset();
    this.sounding = this.heard = false;
  }

  update(changes: Changes): void {
    this.chooseBody();
    for (const instrument of this.instruments) instrument.update(changes);
  }

  perform(gesture: ViolinGesture): void {
    if (gesture.string >= this.strings.length) return;
    const instrument = this.instruments[(gesture.string / STRING_COUNT) | 0];
    if (this.fader.fading && gesture.kind !== 'stop' && gesture.kind !== 'cross') this.sleep();
    instrument.perform(gesture);
    if (this.sounding || !instrument.sounding) return;
    this.fader.open();
    this.sounding = true;
    this.quietTime = 0;
  }

  responseOf(string: number): StringResponse {
    return this.strings[string].response;
  }

  silence(): void {
    for (const { bow } of this.strings) bow.lift();
    this.fader.fading = this.sounding;
  }

  /** Of a section, each of the four strings shows one player who is on that string of any instrument. */
  show(snapshot: Float32Array): void {
    for (let course = 0; course < STRING_COUNT; course++) {
      let shown = this.strings[course];
      for (let index = STRING_COUNT; index < this.strings.length && !shown.played; index++) {
        const string = this.strings[index];
        if (string.course === course && string.played && this.instruments[(index / STRING_COUNT) | 0].sounding)
          shown = string;
      }
      if (this.solo.sounding || shown.played) shown.show(snapshot, course * STRING_RECORD);
    }
  }

  tick(): void {
    if (!this.sounding) return;
    let sounding = this.heard;
    for (const instrument of this.instruments) {
      instrument.tick();
      sounding ||= instrument.sounding;
    }
    this.quietTime = sounding ? 0 : this.quietTime + this.context.tickPeriod;
    this.heard = false;
    // A measured body rings on after the strings.
    if (this.quietTime > (this.mix.measured ? QUIET_TIME : 0) || this.fader.fadedOut) this.sleep();
  }

  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { mix } = this;
    for (let frame = 0; frame < frames; frame++) mix.left[frame] = mix.right[frame] = mix.force[frame] = 0;
    for (const instrument of this.instruments) if (instrument.sounding) instrument.render(frames);
    if (mix.measured) this.measured.render(mix.force, left, right, frames);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = mix.left[frame] + (mix.measured ? left[frame] : 0);
      right[frame] = mix.right[frame] + (mix.measured ? right[frame] : 0);
    }
    this.fader.process(left, right, frames);
    this.heard ||= this.fader.peak > QUIET;
  }

  private chooseBody(): void {
    const measured = this.context.values.body === 'response' && this.measured.ears.loaded;
    if (measured !== this.mix.measured) this.measured.still();
    this.mix.measured = measured;
  }

  private sleep(): void {
    for (const instrument of this.instruments) if (instrument.sounding) instrument.sleep();
    if (this.mix.measured) this.measured.still();
    this.sounding = false;
  }
}
