import { LiveInput } from '../../engine/dsp/audio-input';
import { messageOf } from '../../engine/errors';
import { Host } from '../../engine/host/host';
import type { PackedCommand } from '../../engine/host/packed';
import {
  FIRST_INSTRUMENT_LAYOUT,
  HostRecord,
  NO_LAYOUT,
  Reported,
  Sent,
  STRIP_LAYOUT,
} from '../../engine/host/records';
import { warmUp } from '../../engine/host/warm-up';
import { KernelMemory } from '../../engine/kernels/memory';
import { type MidiMessage, Status, statusOf } from '../../engine/midi/messages';
import type { Hertz, Seconds } from '../../engine/units';
import { MAX_BUFFER_FRAMES, MAX_OUTPUT_CHANNELS } from './choice';
import { ClipPlayer } from './clip-player';
import { type Stream, type StreamFormat, USUAL_RATE } from './drivers/driver';
import { RESERVE, type ThreadSetup } from './messages';
import type { Meters } from './meters';
import { RingWriter } from './record-ring';

const POSITION_PERIOD: Seconds = 0.04;
/** Room for the reserve of models at two rates. Only the pages that are written to cost anything. */
const KERNEL_BYTES = 2 ** 27;

/** No driver takes more than this at once. An event that seems later still has come while no stream was running. */
const LONGEST_BURST_MS = 100;
const Source = { mainThread: 0, thisThread: 1 } as const;

/** The host behind a stream. It places events in the block, and builds the host again after a fault or at a new rate. */
export class LiveHost {
  host: Host;
  restarts = 0;
  /** When the last block counts as begun, on the shared clock. */
  blockStart = NaN;
  readonly clips = new ClipPlayer();
  private rate: Hertz;
  private readonly input = new LiveInput();
  private readonly memory = new KernelMemory(KERNEL_BYTES);
  private readonly reports: RingWriter;
  private readonly own = new HostRecord();
  private readonly channels = Array.from({ length: MAX_OUTPUT_CHANNELS }, () => new Float32Array(MAX_BUFFER_FRAMES));
  private outputs = this.channels.slice(0, 2);
  private blockFrames = 1;
  /** Of the last event from each source, counted from the next frame to be rendered. */
  private readonly lastOffsets = new Int32Array(2);
  /** What to add to the host's clock, since hosts come and go. */
  private earlier: Seconds = 0;
  private toldPosition: Seconds = 0;
  private rehearsing = false;

  constructor(
    private readonly setup: Pick<ThreadSetup, 'quality' | 'rehearse' | 'reported' | 'rate' | 'reserve'>,
    private readonly meters: Meters,
    private readonly warn: (text: string) => void,
  ) {
    this.rate = setup.rate ?? USUAL_RATE;
    this.reports = new RingWriter(setup.reported);
    this.host = this.newHost(true);
    this.earlier = -this.seconds;
  }

  get idle(): boolean {
    return this.host.idle && this.clips.idle;
  }

  /** Of all that has been rendered. */
  get seconds(): Seconds {
    return this.earlier + this.host.time.now / this.host.time.rate;
  }

  /** Whatever is sounding stops if the rate is a new one. */
  suit({ rate, outputChannels }: Pick<StreamFormat, 'rate' | 'outputChannels'>): void {
    this.outputs = this.channels.slice(0, 2 * Math.ceil(outputChannels / 2));
    if (rate === this.rate) return;
    this.rate = rate;
    this.restart();
  }

  recover(error: unknown): void {
    this.warn(`The engine failed and was restarted (${messageOf(error)}). Please report this.`);
    this.restart();
  }

  /** From a MIDI input. `time` is on the shared clock. */
  hear(port: string, message: MidiMessage, time: number): void {
    const record = this.own.set(Sent.portMidi, 0, NO_LAYOUT, message);
    record.payload = port;
    record.time = time;
    this.take(record, Source.thisThread);
  }

  /** It falls at the end of the next block, after all that has come so far. */
  command(command: PackedCommand): void {
    const record = this.own.set(Sent.command, 0, NO_LAYOUT, 0);
    record.payload = command;
    record.time = Infinity;
    this.lastOffsets.fill(Math.max(...this.lastOffsets));
    this.take(record, Source.thisThread);
  }

  /**
   * An event sounds as long after the start of the next block as it came after the start of the last one. Every note is
   * then late by exactly one block, where starting them all on a block's edge would make the rhythm uneven. If the
   * driver takes several blocks at once, an event may fall in any of them.
   */
  take(record: HostRecord, source: number = Source.mainThread): void {
    const { lastOffsets, blockFrames, rate } = this;
    const exact = ((record.time - this.blockStart) * rate) / 1000;
    const offset = exact > blockFrames + (LONGEST_BURST_MS * rate) / 1000 ? blockFrames - 1 : exact > 0 ? exact | 0 : 0;
    // The clock may be corrected between two events, which must still keep their order.
    lastOffsets[source] = Math.max(lastOffsets[source], offset);
    this.place(record, lastOffsets[source]);
  }

  /** `offset` counts from the next frame to be rendered. */
  place(record: HostRecord, offset: number): void {
    const { kind, index: message } = record;
    if (kind === Sent.command && (record.payload as PackedCommand).kind === 'panic') this.clips.play(null);
    this.host.sequencer.add(record, offset);
    if (kind !== Sent.portMidi || statusOf(message) === Status.system) return;
    this.meters.countMidiMessage();
    if (statusOf(message) === Status.controller && !this.reports.crowded)
      this.reports.write(this.own.set(Reported.controller, 0, NO_LAYOUT, message));
  }

  /** For a record that will never be played. Whoever waits for a playback to end must still hear that it has. */
  drop({ kind, payload }: HostRecord): void {
    const command = kind === Sent.command ? (payload as PackedCommand) : undefined;
    if (command?.kind !== 'play') return;
    this.host.mixer.context.reporter.playback(Reported.finished, { id: command.plan.id, seconds: command.plan.from });
  }

  grow(layout: number): void {
    const { stripPool, context } = this.host.mixer;
    (layout === STRIP_LAYOUT ? stripPool : context.instances[layout - FIRST_INSTRUMENT_LAYOUT]).grow();
  }

  /** Comes before each block, once all that was sent for it has been taken. */
  begin(clock: { readonly blockStart: number }): void {
    this.blockStart = clock.blockStart;
  }

  /** Fills the stream's next block. */
  render({ format, input, output }: Pick<Stream, 'format' | 'input' | 'output'>): void {
    const { outputs, lastOffsets } = this;
    const { bufferFrames: frames, outputChannels } = format;
    this.blockFrames = frames;
    for (let source = 0; source < lastOffsets.length; source++)
      lastOffsets[source] = Math.max(0, lastOffsets[source] - frames);
    this.input.channels = format.inputChannels;
    this.input.samples = input;
    for (const samples of outputs) samples.fill(0, 0, frames);
    // A clip is a measurement, so no fader touches it.
    this.clips.render(outputs[0], outputs[1], frames, this.rate);
    this.host.render(outputs, frames);
    for (let channel = 0; channel < outputChannels; channel++) {
      const samples = outputs[channel];
      // A last channel with no partner carries both sides.
      const other = channel % 2 === 0 && channel === outputChannels - 1 ? outputs[channel + 1] : samples;
      for (let frame = 0; frame < frames; frame++)
        output[frame * outputChannels + channel] = (samples[frame] + other[frame]) / 2;
    }
    this.tellPosition();
    this.reports.publish();
  }

  private tellPosition(): void {
    const { sequencer, mixer } = this.host;
    if (!sequencer.song.playing || this.seconds < this.toldPosition + POSITION_PERIOD || this.reports.crowded) return;
    this.toldPosition = this.seconds;
    mixer.context.reporter.playback(Reported.position, sequencer.song);
  }

  /** The new host is empty until the sender has heard of it. */
  private restart(): void {
    const { host: last, seconds } = this;
    const { song, demo, queue } = last.sequencer;
    for (const playback of [song, demo])
      if (playback.playing) last.mixer.context.reporter.playback(Reported.finished, playback);
    while (queue.nextFrame < Infinity) this.drop(queue.take());
    this.host = this.newHost(false);
    this.earlier += seconds - this.seconds;
    this.restarts++;
    this.own.set(Reported.restarted, 0, NO_LAYOUT, 0).value = this.rate;
    this.reports.write(this.own);
    this.reports.publish();
  }

  private newHost(rehearse: boolean): Host {
    const { rate, input, memory, setup } = this;
    const warn = (text: string): void => {
      if (!this.rehearsing) this.warn(text);
    };
    const host = new Host({
      rate,
      quality: setup.quality,
      input,
      memory,
      warn,
      report: (record) => this.report(record),
    });
    host.sequencer.queue.reserve();
    const { strips, models } = setup.reserve ?? RESERVE;
    host.mixer.stripPool.reserve(strips);
    for (const pool of host.mixer.context.instances) pool.reserve(models);
    this.rehearsing = true;
    if (rehearse) warmUp(host, setup.rehearse);
    this.rehearsing = false;
    return host;
  }

  private report(record: HostRecord): void {
    if (this.rehearsing) return;
    record.time += this.earlier;
    this.reports.write(record);
  }
}
