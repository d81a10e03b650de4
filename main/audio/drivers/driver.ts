// What every audio back end provides.
import type { Hertz } from '../../../engine/units';

/** How many buffers wait for the device. */
export const QUEUE = 2;

export interface Device {
  /** Holds only until devices are next plugged in or out. */
  readonly id: number;
  readonly name: string;
  readonly driver: string;
  readonly outputChannels: number;
  readonly inputChannels: number;
  readonly rate: Hertz;
  /** Within its driver. */
  readonly isDefaultOutput: boolean;
  readonly isDefaultInput: boolean;
}

export interface StreamFormat {
  /** Null when nothing can be heard. */
  readonly device: string | null;
  readonly driver: string | null;
  readonly rate: Hertz;
  readonly bufferFrames: number;
  readonly queue: number;
  readonly outputChannels: number;
  readonly inputDevice: string | null;
  readonly inputChannels: number;
}

export interface Stream {
  readonly format: StreamFormat;
  /** The block to send next, and the one that came last. Both are interleaved. */
  readonly output: Float32Array;
  readonly input: Float32Array;
  /** Sends the block, and resolves when the next is due: with something truthy if the device has run dry. */
  exchange(): Promise<unknown>;
  close(): Promise<void>;
}

export interface StreamRequest {
  readonly format: StreamFormat;
  readonly output: Device;
  readonly input: Device | undefined;
}

export interface BackEnd {
  /** Those of the system's usual driver come first. */
  devices(): Device[];
  open(request: StreamRequest): Stream;
}

export function blocksFor({
  bufferFrames,
  outputChannels,
  inputChannels,
}: StreamFormat): Pick<Stream, 'output' | 'input'> {
  return {
    output: new Float32Array(bufferFrames * outputChannels),
    input: new Float32Array(bufferFrames * inputChannels),
  };
}

export function bytesOf(samples: Float32Array): Buffer {
  return Buffer.from(samples.buffer);
}
