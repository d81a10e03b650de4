// Any audio file, known by its content.
import { InputError } from '../../errors';
import { decodeAiffSamples, isAiffFile, readAiffLayout } from './aiff-decoder';
import { type AudioLayout, type ByteSource, checkLength } from './bytes';
import { decodeFlacSamples, isFlacFile, readFlacLayout } from './flac-decoder';
import type { Recording } from './recording';
import { decodeWavSamples } from './wav-decoder';
import { isWavFile, readWavLayout } from './wav-layout';

const FORMATS = [
  { holds: isWavFile, layoutOf: readWavLayout, decode: decodeWavSamples },
  { holds: isAiffFile, layoutOf: readAiffLayout, decode: decodeAiffSamples },
  { holds: isFlacFile, layoutOf: readFlacLayout, decode: decodeFlacSamples },
];
/** Some programs write floating point on the scale of their integers. Anything beyond that is no sound. */
const LARGEST_SAMPLE = 2 ** 32;

/** Undefined if the bytes are not audio. */
export function audioLayoutOf(source: ByteSource): AudioLayout | undefined {
  return FORMATS.find(({ holds }) => holds(source))?.layoutOf(source);
}

export function decodeAudio(source: ByteSource): Recording {
  if (source.size === 0) throw new InputError('the file is empty.');
  const format = FORMATS.find(({ holds }) => holds(source));
  if (!format) throw new InputError('this is not a WAV, AIFF or FLAC audio file.');
  if (source.cutShort) throw new InputError('it is too long to be read from a pipe. Save it as a file.');
  const layout = format.layoutOf(source);
  checkLength(layout);
  const channels = format.decode(source);
  if (channels.length !== layout.channels) throw new InputError('its audio is damaged. Export it again.');
  if (!channels.every((samples) => samples.every((sample) => Math.abs(sample) <= LARGEST_SAMPLE))) {
    throw new InputError('some of its samples are not usable numbers. Export it again.');
  }
  return { rate: layout.rate, channels };
}
