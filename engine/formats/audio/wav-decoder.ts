// Reads the samples of a WAV file.
import decodeWav from '@audio/decode-wav';
import { InputError } from '../../errors';
import { type ByteSource, viewOf } from './bytes';
import { decodePcm } from './pcm-decoder';
import { FLOAT_CODEC, INTEGER_CODEC, readWavStorage, type WavStorage } from './wav-layout';

const FORMAT_AT = 20;
/** Room for any ADPCM's table of predictors. */
const FORMAT_BYTES = 1044;
const DATA_AT = FORMAT_AT + FORMAT_BYTES + 8;

/** The library knows companding and ADPCM, but only in a plain RIFF file of whole blocks. So it is given one. */
function asPlainRiff(source: ByteSource, storage: WavStorage): Uint8Array {
  const { codec, channels, rate, blockBytes, dataStart, dataBytes, format } = storage;
  const padded = Math.ceil(dataBytes / blockBytes) * blockBytes;
  const bytes = new Uint8Array(DATA_AT + padded);
  const view = viewOf(bytes);
  const text = new TextEncoder();
  bytes.set(text.encode('RIFF\0\0\0\0WAVEfmt '));
  view.setUint32(FORMAT_AT - 4, FORMAT_BYTES, true);
  if (storage.littleEndian) bytes.set(source.read(format.start, Math.min(format.size, FORMAT_BYTES)), FORMAT_AT);
  view.setUint16(FORMAT_AT, codec, true);
  view.setUint16(FORMAT_AT + 2, channels, true);
  view.setUint32(FORMAT_AT + 4, rate, true);
  view.setUint16(FORMAT_AT + 12, blockBytes, true);
  bytes.set(text.encode('data'), DATA_AT - 8);
  view.setUint32(DATA_AT - 4, padded, true);
  bytes.set(source.read(dataStart, dataBytes), DATA_AT);
  return bytes;
}

export function decodeWavSamples(source: ByteSource): Float32Array[] {
  const storage = readWavStorage(source);
  const { codec, channels, blockBytes, frames } = storage;
  if (codec === INTEGER_CODEC || codec === FLOAT_CODEC || frames === 0) {
    const sampleBytes = frames === 0 ? 4 : blockBytes / channels;
    const integers = sampleBytes === 1 ? 'unsigned' : 'signed';
    return decodePcm(source, { ...storage, sampleBytes, coding: codec === FLOAT_CODEC ? 'float' : integers });
  }
  // No codec here spends less than four bits on a sample.
  if (frames * channels > 2 * (storage.dataBytes + blockBytes))
    throw new InputError('this WAV file has a damaged format.');
  const whole = { ...storage, dataBytes: Math.min(storage.dataBytes, frames * channels + blockBytes) };
  return decodeWav(asPlainRiff(source, whole)).channelData.map((samples) => samples.subarray(0, frames));
}
