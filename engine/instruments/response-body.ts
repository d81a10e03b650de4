// Gives a guitar or a violin a measured impulse response as its body.
import { type ImpulseResponse, MAX_RESPONSE_FRAMES } from '../dsp/impulse-response';
import { InputError } from '../errors';
import { type Patch, withParameters } from '../patches/patch';
import type { Hertz } from '../units';
import { instrumentById } from './registry';

/** A response that is cut short fades over this share of what is kept. */
const FADED_SHARE = 1 / 8;

/** Rounded to about 20 bits, which keeps the patch file small. */
export function withResponse(
  patch: Patch,
  { rate, channels }: { rate: Hertz; channels: readonly ArrayLike<number>[] },
  longest = MAX_RESPONSE_FRAMES,
): Patch {
  const { name, parameters } = instrumentById(patch.instrument);
  if (!('body' in parameters)) throw new InputError(`the ${name.toLowerCase()} has no body to replace.`);
  const frames = Math.min(channels[0].length, Math.round(longest), MAX_RESPONSE_FRAMES);
  const fade = (frame: number): number =>
    frames < channels[0].length ? Math.min(1, (frames - frame) / (FADED_SHARE * frames)) : 1;
  const response: ImpulseResponse = {
    rate,
    channels: channels.map((samples) =>
      Array.from({ length: frames }, (_, frame) => Number((samples[frame] * fade(frame)).toPrecision(6))),
    ),
  };
  return { ...withParameters(patch, { body: 'response' }), data: { ...(patch.data as object | undefined), response } };
}
