import { LiveInput } from '../../engine/dsp/audio-input';
import { clamp } from '../../engine/dsp/scalar';
import { messageOf } from '../../engine/errors';
import { Host } from '../../engine/host/host';
import { EMPTY_MIXER, type MixerConfig } from '../../engine/host/mixer/edits';
import type { HostListener } from '../../engine/host/options';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import type { MidiSource } from '../../engine/host/sequencer/sequencer';
import type { Quality } from '../../engine/instruments/instrument';
import type { MidiMessage } from '../../engine/midi/messages';
import type { PlayedEvent } from '../../engine/score/perform/played-events';
import type { Hertz, Seconds } from '../../engine/units';
import { MAX_BUFFER_FRAMES, MAX_OUTPUT_CHANNELS } from './choice';
import { ClipPlayer } from './clip-player';
import type { Stream, StreamFormat } from './drivers/driver';
import { USUAL_RATE } from './drivers/streams';

/** What the host's owner on the audio thread wants to know. */
export interface LiveListener extends Omit<HostListener, 'played'> {
  /** `time` is on the host's clock, and `position` in the song, or NaN if none is playing. */
  readonly played?: (played: PlayedEvent, position: Seconds) => void;
}

/** The host behind a stream. It places events in the block, and builds the host again after a fault or at a new rate. */
export class LiveHost {
  host: Host;
  readonly clips = new ClipPlayer();
  /** Whether anyone records what is played. */
  recording = false;
  private rate: Hertz = USUAL_RATE;
  private readonly input = new LiveInput();
  private readonly channels = Array.from({ length: MAX_OUTPUT_CHANNELS }, () => new Float32Array(MAX_BUFFER_FRAMES));
  private outputs = this.channels.slice(0, 2);
  private blockStart = 0;
  private blockFrames = 1;
  /** For how long the hosts before this one ran. */
  private earlier: Seconds = 0;

  constructor(
    private readonly quality: Quality,
    private readonly listener: LiveListener,
  ) {
    this.host = this.newHost(EMPTY_MIXER);
  }

  get idle(): boolean {
    return this.host.idle && this.clips.idle;
  }

  /** Of all that has been rendered. */
  get seconds(): Seconds {
    return this.earlier + this.host.time.now / this.host.time.rate;
  }

  /** Whatever is sounding stops if the rate is a new one. */
  suit({ rate, outputChannels }: StreamFormat): void {
    this.outputs = this.channels.slice(0, 2 * Math.ceil(outputChannels / 2));
    if (rate === this.rate) return;
    this.rate = rate;
    this.rebuild();
  }

  /** Builds the rack again as it stood, after a fault in the engine. */
  recover(error: unknown): void {
    const { warn } = this.listener;
    warn(`The engine failed and was restarted (${messageOf(error)}). Please report this.`);
    try {
      this.rebuild();
    } catch (again) {
      warn(`The rack could not be built again (${messageOf(again)}). Load a set.`);
    }
  }

  /** Times here are on the shared clock. */
  receive(source: MidiSource, message: MidiMessage, time: number): void {
    this.host.receive(source, message, this.offsetOf(time));
  }

  command(command: HostCommand, time: number): void {
    if (command.kind === 'panic') this.clips.play(null);
    this.host.command(command, this.offsetOf(time));
  }

  /** Fills the stream's next block. `time` is now. */
  render({ format, input, output }: Pick<Stream, 'format' | 'input' | 'output'>, time: number): void {
    const { outputs } = this;
    const { bufferFrames: frames, outputChannels } = format;
    this.blockStart = time;
    this.blockFrames = frames;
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
  }

  /**
   * An event sounds as far into the next block as it came after the start of the last one. Every note is then late by
   * exactly one block, where starting them all on the block's edge would make the rhythm uneven.
   */
  private offsetOf(time: number): number {
    return clamp(Math.floor(((time - this.blockStart) * this.rate) / 1000), 0, this.blockFrames - 1);
  }

  private rebuild(): void {
    const last = this.host;
    this.earlier = this.seconds;
    this.host = this.newHost(last.mixer.config);
    last.sequencer.handOver(this.host.sequencer);
  }

  private newHost(config: MixerConfig): Host {
    const { rate, quality, input, listener } = this;
    const played: HostListener['played'] = (strip, event, articulation) => {
      if (this.recording)
        listener.played?.({ time: this.seconds, strip, event, articulation }, this.host.sequencer.song?.seconds ?? NaN);
    };
    return new Host({ ...listener, rate, quality, input, played }, config);
  }
}
