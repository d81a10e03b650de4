// Reading the recordings that users name.
import { readWavSamples } from '../../engine/audio-files/wav-decoder';
import { type ByteSource, isWavFile, readWavLayout, type WavLayout } from '../../engine/audio-files/wav-layout';
import type { ImpulseResponse } from '../../engine/dsp/impulse-response';
import type { Recording } from '../../engine/dsp/recording';
import { InputError } from '../../engine/errors';
import { MAX_RATE, MIN_RATE } from '../../engine/rack/slot';
import { withSource } from './byte-source';

const LONGEST_RESPONSE_SECONDS = 10;

/** Undefined if the bytes are not audio. */
export function audioLayoutOf(source: ByteSource): WavLayout | undefined {
  return isWavFile(source) ? readWavLayout(source) : undefined;
}

export function readRecording(path: string): Promise<Recording> {
  return Promise.resolve(
    withSource(path, (source) => ({
      rate: readWavLayout(source).rate,
      channels: readWavSamples(source, Infinity).map((samples) => Float32Array.from(samples)),
    })),
  );
}

export function readResponse(path: string): ImpulseResponse {
  return withSource(path, (source) => {
    if (!isWavFile(source)) throw new InputError('this is not a WAV file. Save the response as one.');
    const { rate, frames } = readWavLayout(source);
    if (rate < MIN_RATE || rate > MAX_RATE)
      throw new InputError(`its rate is ${rate} Hz. Resample it to between ${MIN_RATE} and ${MAX_RATE}.`);
    if (frames > LONGEST_RESPONSE_SECONDS * rate)
      throw new InputError(`a response may last at most ${LONGEST_RESPONSE_SECONDS} s. Trim it.`);
    const channels = readWavSamples(source, 2);
    if (!channels.every((samples) => samples.every((sample) => Math.abs(sample) < 2 ** 32))) {
      throw new InputError('some of its samples are not usable numbers. Export it again.');
    }
    if (channels.every((samples) => samples.every((sample) => sample === 0)))
      throw new InputError('it is silent. Give a recorded response.');
    return { rate, channels };
  });
}
