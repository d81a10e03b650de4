import { LiveInput } from '../../engine/dsp/audio-input';
import { Limiter } from '../../engine/dsp/limiter';
import { clamp } from '../../engine/dsp/scalar';
import { messageOf } from '../../engine/errors';
import type { InstrumentEvent } from '../../engine/host/events';
import type { InstanceOptions } from '../../engine/host/instrument-instance';
import type { RackChange } from '../../engine/host/mixer/edits';
import { StageRack } from '../../engine/host/mixer/mixer';
import { OUTPUT_PAIRS } from '../../engine/host/parameters';
import type { Quality } from '../../engine/instruments/instrument';
import { type MidiMessage, Status, statusOf } from '../../engine/midi/messages';
import type { Hertz } from '../../engine/units';
import { MAX_BUFFER_FRAMES, MAX_OUTPUT_CHANNELS } from './choice';
import { ClipPlayer } from './clip-player';
import type { Stream, StreamFormat } from './drivers/driver';
import { USUAL_RATE } from './drivers/streams';
import type { Report } from './messages';
import { Transport } from './transport';

/** All that the audio thread plays: the rack, a piece and a clip, mixed through a limiter for each pair of outputs. */
export class LiveRack {
  stage: StageRack;
  readonly transport: Transport;
  readonly clips = new ClipPlayer();
  private rate: Hertz = USUAL_RATE;
  private readonly input = new LiveInput();
  private readonly buses = Array.from({ length: MAX_OUTPUT_CHANNELS }, () => new Float32Array(MAX_BUFFER_FRAMES));
  private outputs = this.buses.slice(0, 2);
  private limiters: Limiter[] = [];
  private blockStart = 0;
  private blockFrames = 1;

  constructor(
    private readonly quality: Quality,
    private readonly seed: number,
    private readonly report: (report: Report) => void,
  ) {
    this.stage = this.startAfresh();
    this.transport = new Transport(this.slotOptions(), (news) => report({ kind: 'transport', news }));
  }

  get idle(): boolean {
    return this.stage.idle && this.transport.idle && this.clips.idle;
  }

  /** Whatever is sounding stops if the rate is a new one. */
  suit({ rate, outputChannels }: StreamFormat): void {
    this.outputs = this.buses.slice(0, 2 * Math.ceil(outputChannels / 2));
    if (rate === this.rate) return;
    this.rate = rate;
    this.rebuild();
  }

  /** Builds the rack again as it stood, after a fault in the engine. */
  recover(error: unknown): void {
    this.report({
      kind: 'notice',
      text: `The engine failed and was restarted (${messageOf(error)}). Please report this.`,
    });
    try {
      this.rebuild();
    } catch (again) {
      this.report({ kind: 'notice', text: `The rack could not be built again (${messageOf(again)}). Load a set.` });
    }
  }

  /** Times here are on the shared clock. */
  hear(port: string, message: MidiMessage, time: number): void {
    this.transport.hear(message, time);
    if (statusOf(message) === Status.program)
      this.report({ kind: 'program', message, strips: this.stage.listenersTo(port, message) });
    else if (statusOf(message) !== Status.system) this.stage.hear(port, message, this.offsetOf(time));
  }

  playDirectly(strip: number, message: MidiMessage, time: number): void {
    this.transport.hear(message, time);
    this.stage.playDirectly(strip, message, this.offsetOf(time));
  }

  perform(strip: number, event: InstrumentEvent, time: number): void {
    if (typeof event === 'number') this.stage.playDirectly(strip, event, this.offsetOf(time));
    else this.stage.stripOf(strip)?.seat.send(event, this.offsetOf(time));
  }

  change(change: RackChange, time: number): void {
    this.stage.change(change, this.offsetOf(time));
  }

  panic(): void {
    this.stage.panic();
    this.transport.stop();
    this.clips.play(null);
  }

  /** Fills the stream's next block. `time` is now. */
  render({ format, input, output }: Pick<Stream, 'format' | 'input' | 'output'>, time: number): void {
    const { outputs } = this;
    const { bufferFrames: frames, outputChannels } = format;
    const left = outputs[0];
    const right = outputs[1];
    this.blockStart = time;
    this.blockFrames = frames;
    this.input.channels = format.inputChannels;
    this.input.samples = input;
    for (const bus of outputs) bus.fill(0, 0, frames);
    this.transport.render(left, right, frames, time);
    this.clips.render(left, right, frames, this.rate);
    this.stage.render(outputs, frames);
    for (let first = 0; first < outputs.length; first += 2)
      this.limiters[first / 2].process(outputs[first], outputs[first + 1], frames);
    for (let channel = 0; channel < outputChannels; channel++) {
      const bus = outputs[channel];
      // A last channel with no partner carries both sides.
      const other = channel % 2 === 0 && channel === outputChannels - 1 ? outputs[channel + 1] : bus;
      for (let frame = 0; frame < frames; frame++)
        output[frame * outputChannels + channel] = (bus[frame] + other[frame]) / 2;
    }
  }

  /**
   * An event sounds as far into the next block as it came after the start of the last one. Every note is then late by
   * exactly one block, where starting them all on the block's edge would make the rhythm uneven.
   */
  private offsetOf(time: number): number {
    return clamp(Math.floor(((time - this.blockStart) * this.rate) / 1000), 0, this.blockFrames - 1);
  }

  private rebuild(): void {
    const { plan } = this.stage;
    this.transport.restart(this.slotOptions());
    this.stage = this.startAfresh();
    this.stage.follow(plan);
  }

  private startAfresh(): StageRack {
    this.limiters = Array.from({ length: OUTPUT_PAIRS }, () => new Limiter(this.rate));
    const turned = (change: RackChange): void => this.report({ kind: 'turned', change });
    return new StageRack({ ...this.slotOptions(), input: this.input, turned });
  }

  private slotOptions(): InstanceOptions {
    const warn = (text: string): void => this.report({ kind: 'notice', text });
    return { rate: this.rate, quality: this.quality, seed: this.seed, warn };
  }
}
