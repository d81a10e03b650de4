// Interleaved integers or floating-point numbers, as WAV and AIFF both store them.
import { InputError } from '../../errors';
import { type AudioLayout, type ByteSource, viewOf } from './bytes';

export interface PcmStorage extends AudioLayout {
  readonly coding: 'signed' | 'unsigned' | 'float';
  readonly sampleBytes: number;
  readonly littleEndian: boolean;
  readonly dataStart: number;
}

type SampleReader = (view: DataView, at: number) => number;

const BYTES_AT_ONCE = 1 << 20;

function readerFor({ coding, sampleBytes: bytes, littleEndian }: PcmStorage): SampleReader {
  if (coding === 'unsigned') return (view, at) => view.getUint8(at) / 128 - 1;
  if (coding === 'float' && bytes === 4) return (view, at) => view.getFloat32(at, littleEndian);
  if (coding === 'float' && bytes === 8) return (view, at) => view.getFloat64(at, littleEndian);
  if (coding === 'float' || !Number.isInteger(bytes) || bytes < 1 || bytes > 8) {
    throw new InputError(`its samples have ${8 * bytes} bits each, which no recorder writes. Export it again.`);
  }
  return (view, at) => {
    let sample = 0;
    for (let index = 0; index < bytes; index++) {
      const place = at + (littleEndian ? index : bytes - 1 - index);
      sample = sample / 256 + (index === bytes - 1 ? view.getInt8(place) : view.getUint8(place));
    }
    return sample / 128;
  };
}

export function decodePcm(source: ByteSource, storage: PcmStorage): Float32Array[] {
  const { frames, sampleBytes, dataStart } = storage;
  const read = readerFor(storage);
  const frameBytes = storage.channels * sampleBytes;
  const framesAtOnce = Math.ceil(BYTES_AT_ONCE / frameBytes);
  const channels = Array.from({ length: storage.channels }, () => new Float32Array(frames));
  for (let first = 0; first < frames; first += framesAtOnce) {
    const view = viewOf(
      source.read(dataStart + first * frameBytes, Math.min(framesAtOnce, frames - first) * frameBytes),
    );
    const count = Math.floor(view.byteLength / frameBytes);
    channels.forEach((samples, channel) => {
      for (let frame = 0; frame < count; frame++) {
        samples[first + frame] = read(view, frame * frameBytes + channel * sampleBytes);
      }
    });
  }
  return channels;
}
