// A measured response as a patch holds it, and its taps at any sample rate.
import { z } from 'zod';
import type { Hertz } from '../units';
import { lerp, sinc } from './scalar';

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

/** Zero crossings on each side of the interpolating sinc. */
const LOBES = 12;
const STEPS_PER_LOBE = 256;
/** One side of the windowed sinc, as a table, since a patch is loaded on the audio thread. */
const KERNEL = Float64Array.from({ length: LOBES * STEPS_PER_LOBE + 2 }, (_, step) => {
  const angle = (Math.PI * step) / STEPS_PER_LOBE;
  return sinc(angle) * (0.5 + 0.5 * Math.cos(angle / LOBES));
});

/** The taps that give each channel the same frequency response at another rate. */
export function tapsAt({ rate: recorded, channels }: ImpulseResponse, rate: Hertz): Float64Array[] {
  if (rate === recorded) return channels.map((samples) => Float64Array.from(samples));
  const stride = recorded / rate;
  const bandwidth = Math.min(1, 1 / stride);
  const reach = LOBES / bandwidth;
  return channels.map((samples) =>
    Float64Array.from({ length: Math.ceil((samples.length + reach) / stride) }, (_, tap) => {
      const centre = tap * stride;
      const last = Math.min(samples.length - 1, Math.floor(centre + reach));
      let sum = 0;
      for (let index = Math.max(0, Math.ceil(centre - reach)); index <= last; index++) {
        const along = Math.abs(index - centre) * bandwidth * STEPS_PER_LOBE;
        const step = Math.floor(along);
        sum += samples[index] * lerp(KERNEL[step], KERNEL[step + 1], along - step);
      }
      return sum * bandwidth * stride;
    }),
  );
}
