// The signals that sensors send to an instrument, live or from a recording.
import type { Recording } from '../formats/audio/recording';
import type { Hertz } from '../units';
import { reachOf, sampleAt } from './resample';

export const MAX_INPUT_CHANNELS = 32;

export interface AudioInput {
  /** None while no input is open. */
  readonly channels: number;
  /** Whether all that there is has been heard by this frame of the host's. */
  endedBy(frame: number): boolean;
  /** `frame` is on the host's clock, and `index` from the start of the block that is being rendered. */
  read(channel: number, frame: number, index: number, into: Float32Array, frames: number): void;
}

/** What an instrument hears once it has been replaced, so that its gates shut. */
export const SILENT_INPUT: AudioInput = { channels: 0, endedBy: () => true, read: () => undefined };

/** A recording of any rate, heard at the host's from the frame `start` on. */
export class RecordedInput implements AudioInput {
  readonly channels: number;
  private readonly stride: number;
  private readonly end: number;

  constructor(
    private readonly recording: Recording,
    rate: Hertz,
    private readonly start = 0,
  ) {
    this.channels = recording.channels.length;
    this.stride = recording.rate / rate;
    this.end = start + (recording.channels[0].length + reachOf(this.stride)) / this.stride;
  }

  endedBy(frame: number): boolean {
    return frame >= this.end;
  }

  read(channel: number, frame: number, _index: number, into: Float32Array, frames: number): void {
    const samples = this.recording.channels[channel];
    for (let step = 0; step < frames; step++) into[step] = sampleAt(samples, frame - this.start + step, this.stride);
  }
}

/** The block that a sound card has just delivered. */
export class LiveInput implements AudioInput {
  channels = 0;
  /** Interleaved. */
  samples: Float32Array = new Float32Array(0);

  endedBy(): boolean {
    return true;
  }

  read(channel: number, _frame: number, index: number, into: Float32Array, frames: number): void {
    const { samples, channels } = this;
    const start = index * channels + channel;
    for (let step = 0; step < frames; step++) into[step] = samples[start + step * channels];
  }
}
