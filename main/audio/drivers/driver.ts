// What every audio back end provides.
import type { Hertz, Seconds } from '../../../engine/units';

/** How many buffers wait for the device. */
export const QUEUE = 2;

export const USUAL_RATE: Hertz = 48000;

export type Side = 'output' | 'input';
export type BackEndName = 'naudiodon' | 'cpal' | 'audify';

export interface Device {
  /** Holds only until devices are next plugged in or out. */
  readonly id: number | string;
  readonly name: string;
  readonly driver: string;
  /** These three are null where only opening the device would tell. */
  readonly outputChannels: number | null;
  readonly inputChannels: number | null;
  readonly rate: Hertz | null;
  /** Within its driver. */
  readonly isDefaultOutput: boolean;
  readonly isDefaultInput: boolean;
  /** What the driver means to buffer on each side, if it says so beforehand. */
  readonly latency?: Readonly<Record<Side, Seconds>>;
}

export interface StreamFormat {
  /** Null when nothing can be heard. */
  readonly device: string | null;
  readonly driver: string | null;
  readonly backEnd: BackEndName | null;
  readonly rate: Hertz;
  readonly bufferFrames: number;
  readonly queue: number;
  /** How many blocks pass between beginning to render one and the driver's taking it. */
  readonly blocksInFlight: number;
  readonly outputChannels: number;
  readonly inputDevice: string | null;
  readonly inputChannels: number;
  /** What the driver adds to the queue on each side, as far as it tells. Converters add a little more. */
  readonly driverLatency: Readonly<Record<Side, Seconds>> | null;
}

export interface Stream {
  readonly format: StreamFormat;
  /** The block to send next, and the one that came last. Both are interleaved. */
  readonly output: Float32Array;
  readonly input: Float32Array;
  /** Sends the block, and resolves when the next is due: with something truthy if the device has run dry. */
  exchange(): Promise<unknown>;
  /** Called once, and maybe while an exchange waits for a dead device. It may then never resolve. */
  close(): Promise<void>;
}

/** The stream's own format says how much of this it was given. */
export interface StreamRequest {
  readonly format: Omit<StreamFormat, 'rate' | 'blocksInFlight' | 'driverLatency'>;
  /** Null is the device's own. */
  readonly rate: Hertz | null;
  readonly output: Device;
  readonly input: Device | undefined;
}

export interface BackEnd {
  /** Throws if the back end cannot be loaded. */
  devices(): Device[] | Promise<Device[]>;
  open(request: StreamRequest): Stream | Promise<Stream>;
}

export function blocksFor({
  bufferFrames,
  outputChannels,
  inputChannels,
}: Pick<StreamFormat, 'bufferFrames' | 'outputChannels' | 'inputChannels'>): Pick<Stream, 'output' | 'input'> {
  return {
    output: new Float32Array(bufferFrames * outputChannels),
    input: new Float32Array(bufferFrames * inputChannels),
  };
}

export function bytesOf(samples: Float32Array): Buffer {
  return Buffer.from(samples.buffer);
}
