// Where live sound goes: a sound card, or nowhere at the pace of one.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, quote } from '../../engine/errors';
import type { Hertz } from '../../engine/units';
import type { AudioChoice } from './choice';
import { FLOAT_SAMPLES, listOutputDevices, loadNaudiodon, type OutputDevice, type PortAudioStream } from './naudiodon';

export interface OutputFormat {
  /** Null when nothing can be heard. */
  readonly device: string | null;
  readonly rate: Hertz;
  readonly bufferFrames: number;
  /** How many buffers wait for the device. */
  readonly queue: number;
}

export interface Output {
  readonly format: OutputFormat;
  /** Resolves when there is room for another block: with something truthy if the device has run dry. */
  write(left: Float32Array, right: Float32Array): Promise<unknown>;
  close(): Promise<void>;
}

export const USUAL_RATE: Hertz = 48000;
const QUEUE = 2;
const SILENT_BUFFER_FRAMES = 512;
/** After a longer pause, such as the computer sleeping, the silent clock does not race to catch up. */
const MOST_CATCHING_UP_MS = 250;

/** Keeps the engine running in real time with no sound card, so that meters and MIDI still work. */
export class SilentOutput implements Output {
  readonly format: OutputFormat;
  private due = performance.now();

  constructor(rate: Hertz | null) {
    this.format = { device: null, rate: rate ?? USUAL_RATE, bufferFrames: SILENT_BUFFER_FRAMES, queue: 1 };
  }

  write(): Promise<void> {
    const now = performance.now();
    this.due = Math.max(this.due, now - MOST_CATCHING_UP_MS) + (1000 * this.format.bufferFrames) / this.format.rate;
    return sleep(Math.max(0, this.due - now));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

class CardOutput implements Output {
  private readonly stream: PortAudioStream;
  private readonly samples: Float32Array;
  private readonly bytes: Buffer;
  private readonly stereo: boolean;

  constructor(
    device: OutputDevice,
    readonly format: OutputFormat,
  ) {
    this.stereo = device.channels > 1;
    const channelCount = this.stereo ? 2 : 1;
    this.samples = new Float32Array(channelCount * format.bufferFrames);
    this.bytes = Buffer.from(this.samples.buffer);
    this.stream = loadNaudiodon().create({
      outOptions: {
        deviceId: device.id,
        channelCount,
        sampleFormat: FLOAT_SAMPLES,
        sampleRate: format.rate,
        framesPerBuffer: format.bufferFrames,
        maxQueue: format.queue,
        closeOnError: true,
      },
    });
    this.stream.start();
  }

  write(left: Float32Array, right: Float32Array): Promise<unknown> {
    const { samples, stereo } = this;
    for (let frame = 0; frame < this.format.bufferFrames; frame++) {
      if (stereo) {
        samples[2 * frame] = left[frame];
        samples[2 * frame + 1] = right[frame];
      } else {
        samples[frame] = (left[frame] + right[frame]) / 2;
      }
    }
    // The addon copies the block, so one buffer serves for all.
    return this.stream.write(this.bytes);
  }

  close(): Promise<void> {
    return this.stream.quit('WAIT');
  }
}

/** The device is looked up by name each time, because the addon opens the default for a number that it does not know. */
export function openCard(choice: AudioChoice, bufferFrames: number): Output {
  const devices = listOutputDevices();
  const usual = devices.find(({ isDefault }) => isDefault) ?? devices.at(0);
  const device = choice.device === null ? usual : devices.find(({ name }) => name === choice.device);
  if (!device) {
    const known = devices.map(({ name }) => quote(name)).join(', ') || 'none';
    throw new InputError(`There is no audio output ${quote(choice.device ?? 'default')}. Connected now: ${known}.`);
  }
  let failure: unknown;
  for (const rate of choice.rate === null ? new Set([USUAL_RATE, device.rate]) : [choice.rate]) {
    try {
      return new CardOutput(device, { device: device.name, rate, bufferFrames, queue: QUEUE });
    } catch (error) {
      failure = error;
    }
  }
  throw new InputError(
    `The audio output ${quote(device.name)} would not open (${messageOf(failure)}). Try another rate or device.`,
  );
}
