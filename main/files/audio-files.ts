// Reading the recordings that users name.
import type { ImpulseResponse } from '../../engine/dsp/impulse-response';
import { InputError } from '../../engine/errors';
import { audioLayoutOf, decodeAudio } from '../../engine/formats/audio/decoder';
import type { Recording } from '../../engine/formats/audio/recording';
import { MAX_RATE, MIN_RATE } from '../../engine/host/timebase';
import { withSource } from './byte-source';

export { audioLayoutOf };

const LONGEST_RESPONSE_SECONDS = 10;

export function readRecording(path: string): Promise<Recording> {
  return new Promise((resolve) => resolve(withSource(path, decodeAudio)));
}

export function readResponse(path: string): ImpulseResponse {
  return withSource(path, (source) => {
    const layout = audioLayoutOf(source);
    if (!layout) throw new InputError('this is not a WAV file, nor AIFF or FLAC. Save the response as one.');
    const { rate, frames } = layout;
    if (rate < MIN_RATE || rate > MAX_RATE)
      throw new InputError(`its rate is ${rate} Hz. Resample it to between ${MIN_RATE} and ${MAX_RATE}.`);
    if (frames > LONGEST_RESPONSE_SECONDS * rate)
      throw new InputError(`a response may last at most ${LONGEST_RESPONSE_SECONDS} s. Trim it.`);
    const channels = decodeAudio(source).channels.slice(0, 2);
    if (channels.every((samples) => samples.every((sample) => sample === 0)))
      throw new InputError('it is silent. Give a recorded response.');
    return { rate, channels: channels.map((samples) => Array.from(samples)) };
  });
}
