// Reads the samples of an uncompressed WAV file.
import { InputError } from '../errors';
import { type ByteSource, FLOAT_CODEC, INTEGER_CODEC, readWavStorage } from './wav-layout';

type SampleReader = (view: DataView, at: number) => number;

function integerReader(bytes: number, littleEndian: boolean): SampleReader {
  // Eight bits alone are unsigned.
  if (bytes === 1) return (view, at) => view.getUint8(at) / 128 - 1;
  return (view, at) => {
    let sample = 0;
    for (let index = 0; index < bytes; index++) {
      const place = at + (littleEndian ? index : bytes - 1 - index);
      sample = sample / 256 + (index === bytes - 1 ? view.getInt8(place) : view.getUint8(place));
    }
    return sample / 128;
  };
}

function readerFor(codec: number, bytes: number, littleEndian: boolean): SampleReader {
  if (codec === INTEGER_CODEC && Number.isInteger(bytes) && bytes <= 8) return integerReader(bytes, littleEndian);
  if (codec === FLOAT_CODEC && bytes === 4) return (view, at) => view.getFloat32(at, littleEndian);
  if (codec === FLOAT_CODEC && bytes === 8) return (view, at) => view.getFloat64(at, littleEndian);
  throw new InputError('its samples are neither plain integers nor floating point. Save it as plain PCM.');
}

/** Full scale is 1. Channels beyond `mostChannels` are left out. */
export function readWavSamples(source: ByteSource, mostChannels: number): number[][] {
  const { channels, frames, codec, blockBytes, littleEndian, dataStart } = readWavStorage(source);
  const bytes = blockBytes / channels;
  const read = readerFor(codec, bytes, littleEndian);
  const data = source.read(dataStart, frames * blockBytes);
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  return Array.from({ length: Math.min(channels, mostChannels) }, (_, channel) =>
    Array.from({ length: frames }, (_, frame) => read(view, frame * blockBytes + channel * bytes)),
  );
}
