// What the readers of every audio format share.
import { InputError } from '../../errors';
import type { Hertz } from '../../units';

/** Random access, so that a file of gigabytes need not be in memory. A read past the end comes back short. */
export interface ByteSource {
  readonly size: number;
  /** Set for a pipe that held more than was taken from it. */
  readonly cutShort?: boolean;
  read(offset: number, length: number): Uint8Array;
}

export interface AudioLayout {
  readonly rate: Hertz;
  readonly channels: number;
  readonly frames: number;
}

/** Over all channels: half a gigabyte in memory, and 23 minutes of stereo at 48 kHz. */
export const MAX_SAMPLES = 2 ** 27;

export function checkLength({ channels, frames }: AudioLayout): void {
  if (channels * frames <= MAX_SAMPLES) return;
  throw new InputError(
    `a recording may have at most ${MAX_SAMPLES} samples, which is 23 minutes of stereo at 48 kHz. Split it.`,
  );
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function tagOf(bytes: Uint8Array, offset = 0): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + 4));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
