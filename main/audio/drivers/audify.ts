// JACK and ASIO, which naudiodon lacks, through the audify addon. Its binary is downloaded at install, so it may be missing.
import { createRequire } from 'node:module';
import { InputError } from '../../../engine/errors';
import type { Hertz } from '../../../engine/units';
import { type BackEnd, blocksFor, bytesOf, type Device, type Stream, type StreamRequest, USUAL_RATE } from './driver';

interface StreamParameters {
  readonly deviceId: number;
  readonly nChannels: number;
  readonly firstChannel: number;
}

interface RtAudio {
  /** Seconds that the device has played. */
  readonly streamTime: number;
  getApi(): string;
  getDevices(): {
    id: number;
    name: string;
    outputChannels: number;
    inputChannels: number;
    preferredSampleRate: Hertz;
    isDefaultOutput: boolean;
    isDefaultInput: boolean;
  }[];
  /** Returns the frames in a buffer, which the driver may have chosen itself. */
  openStream(
    output: StreamParameters,
    input: StreamParameters | null,
    format: number,
    rate: Hertz,
    bufferFrames: number,
    name: string,
    heard: ((block: Buffer) => void) | null,
    played: () => void,
  ): number;
  start(): void;
  write(block: Buffer): void;
  /** In frames, of the input and the output together. Zero if the driver does not tell. */
  getStreamLatency(): number;
  closeStream(): void;
  clearOutputQueue(): void;
  setInputCallback(callback: null): void;
  setFrameOutputCallback(callback: null): void;
}

const APIS: Readonly<Record<string, number>> = { JACK: 3, ASIO: 6 };
export const AUDIFY_DRIVERS = Object.keys(APIS);
const FLOAT_SAMPLES = 0x10;

/** Devices are numbered by each instance, so the one that listed them must open them. */
const instances = new Map<string, RtAudio>();

function instanceFor(driver: string): RtAudio | undefined {
  try {
    const { RtAudio } = createRequire(import.meta.url)('audify') as { RtAudio: new (api: number) => RtAudio };
    const audio = instances.get(driver) ?? new RtAudio(APIS[driver]);
    instances.set(driver, audio);
    // Asked for a driver that it was built without, it falls back to another.
    return audio.getApi().toUpperCase() === driver ? audio : undefined;
  } catch {
    return undefined;
  }
}

/** Those that it has on this system. Asking does not load any maker's ASIO driver, as listing the devices does. */
export function audifyDrivers(): string[] {
  return AUDIFY_DRIVERS.filter((driver) => instanceFor(driver));
}

export function audifyDevices(drivers: readonly string[]): Device[] {
  return drivers.flatMap((driver) =>
    (instanceFor(driver)?.getDevices() ?? []).map(
      ({ id, name, outputChannels, inputChannels, preferredSampleRate, isDefaultOutput, isDefaultInput }) => ({
        id,
        name,
        driver,
        outputChannels,
        inputChannels,
        rate: preferredSampleRate,
        isDefaultOutput,
        isDefaultInput,
      }),
    ),
  );
}

function devices(): Device[] {
  const drivers = audifyDrivers();
  if (drivers.length > 0) return audifyDevices(drivers);
  throw new InputError(
    'ASIO and JACK need the addon audify, which could not be downloaded or built here. "npm install audify" shows why.',
  );
}

/** Closing alone leaves the queue to be played by the next stream, and callbacks that each later open releases again. */
function close(audio: RtAudio): void {
  audio.closeStream();
  audio.clearOutputQueue();
  audio.setInputCallback(null);
  audio.setFrameOutputCallback(null);
}

function open({ format: wanted, rate: wantedRate, output: outputDevice, input: inputDevice }: StreamRequest): Stream {
  const audio = instanceFor(outputDevice.driver);
  if (!audio) throw new Error('audify did not load');
  const rate = wantedRate ?? USUAL_RATE;
  const heard: Buffer[] = [];
  let queued = 0;
  let played = 0;
  let missed: number | undefined;
  let wake: (() => void) | undefined;
  const sideOf = ({ id }: Device, nChannels: number): StreamParameters => ({
    deviceId: Number(id),
    nChannels,
    firstChannel: 0,
  });
  const hear = (block: Buffer): void => {
    // After a stall only the newest is kept, or the delay would stay.
    if (heard.push(block) > wanted.queue) heard.shift();
    wake?.();
  };
  // Errors need no callback. A dead device stops taking blocks, which is noticed in the same way for every driver.
  const bufferFrames = audio.openStream(
    sideOf(outputDevice, wanted.outputChannels),
    inputDevice ? sideOf(inputDevice, wanted.inputChannels) : null,
    FLOAT_SAMPLES,
    rate,
    wanted.bufferFrames,
    'Soundpost',
    inputDevice ? hear : null,
    () => {
      played++;
      wake?.();
    },
  );
  const eachSide = audio.getStreamLatency() / rate / (inputDevice ? 2 : 1);
  const driverLatency = eachSide > 0 ? { output: eachSide, input: eachSide } : null;
  const format = { ...wanted, rate, bufferFrames, blocksInFlight: wanted.queue, driverLatency };
  const { output, input } = blocksFor(format);
  const [outputBytes, inputBytes] = [output, input].map(bytesOf);
  try {
    audio.start();
  } catch (error) {
    close(audio);
    throw error;
  }
  return {
    format,
    output,
    input,
    async exchange() {
      audio.write(outputBytes);
      queued++;
      while (queued - played >= format.queue || (inputDevice && played > 0 && heard.length === 0)) {
        await new Promise<void>((resolve) => (wake = resolve));
      }
      heard.shift()?.copy(inputBytes);
      // It plays silence without a word when it runs dry, but its clock then passes the blocks that it was given.
      const behind = Math.round((audio.streamTime * format.rate) / bufferFrames) - queued;
      const ranDry = missed !== undefined && behind > missed;
      missed = Math.max(missed ?? 0, behind + (ranDry ? format.queue : 0));
      return ranDry;
    },
    close() {
      close(audio);
      return Promise.resolve();
    },
  };
}

export const audify: BackEnd = { devices, open };
