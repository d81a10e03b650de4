// A measured response as a patch holds it, and its taps at any sample rate.
import { z } from 'zod';
import type { Hertz } from '../units';
import { reachOf, sampleAt } from './resample';

export interface ImpulseResponse {
  readonly rate: Hertz;
  /** One for both ears, or left and right. */
  readonly channels: readonly (readonly number[])[];
}

/** Two channels of this length still fit in a patch file. */
export const MAX_RESPONSE_FRAMES = 65536;
const LARGEST_TAP = 1000;
const RATE_RULE = 'must be a sample rate from 8000 to 192000 Hz';
const TAP_RULE = `must be a number from -${LARGEST_TAP} to ${LARGEST_TAP}`;
const CHANNELS_RULE = 'must be a list of one or two lists of samples';

export const impulseResponseSchema: z.ZodType<ImpulseResponse> = z.strictObject(
  {
    rate: z.number(RATE_RULE).min(8000, RATE_RULE).max(192000, RATE_RULE),
    channels: z
      .array(
        z
          .array(z.number(TAP_RULE).min(-LARGEST_TAP, TAP_RULE).max(LARGEST_TAP, TAP_RULE), 'must be a list of samples')
          .min(1, 'must not be empty')
          .max(MAX_RESPONSE_FRAMES, `must have at most ${MAX_RESPONSE_FRAMES} samples`),
        CHANNELS_RULE,
      )
      .min(1, CHANNELS_RULE)
      .max(2, CHANNELS_RULE),
  },
  'must be an object with rate and channels',
);

/** The taps that give each channel the same frequency response at another rate. */
export function tapsAt({ rate: recorded, channels }: ImpulseResponse, rate: Hertz): Float64Array[] {
  if (rate === recorded) return channels.map((samples) => Float64Array.from(samples));
  const stride = recorded / rate;
  return channels.map((samples) =>
    Float64Array.from(
      { length: Math.ceil((samples.length + reachOf(stride)) / stride) },
      (_, tap) => stride * sampleAt(samples, tap, stride),
    ),
  );
}
