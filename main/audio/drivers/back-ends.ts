// Opening the chosen devices with one back end, in this process.
import { InputError, messageOf, quote } from '../../../engine/errors';
import type { Hertz } from '../../../engine/units';
import type { AudioChoice } from '../choice';
import { audify } from './audify';
import { cpal } from './cpal';
import { type BackEnd, type BackEndName, type Device, QUEUE, type Stream, USUAL_RATE } from './driver';
import { needDevice } from './find-device';
import { naudiodon } from './naudiodon';

const BACK_ENDS: Record<BackEndName, BackEnd> = { naudiodon, cpal, audify };

export interface Opening {
  readonly backEnd: BackEndName;
  readonly choice: AudioChoice;
  readonly bufferFrames: number;
}

/** The devices are there, but would not open. */
export class Refusal extends InputError {}

/** The device's own comes first, since WASAPI takes no other and Core Audio would convert. */
function ratesFor({ driver, rate }: Device): (Hertz | null)[] {
  // ALSA has no such thing, and PortAudio names 44.1 kHz for whatever can run at it. Sound servers run at 48.
  return [...new Set(driver === 'ALSA' ? [USUAL_RATE, rate] : [rate, USUAL_RATE])];
}

/** Devices are looked up by name each time, because a back end opens the default for a number that it does not know. */
export async function openHere({ backEnd, choice, bufferFrames }: Opening): Promise<Stream> {
  const devices = await BACK_ENDS[backEnd].devices();
  const output = needDevice(devices, choice.driver, choice.device, 'output');
  const input = choice.inputChannels > 0 ? needDevice(devices, output.driver, choice.inputDevice, 'input') : undefined;
  const format = {
    device: output.name,
    driver: output.driver,
    backEnd,
    bufferFrames,
    queue: QUEUE,
    outputChannels: Math.min(choice.outputChannels, output.outputChannels ?? Infinity),
    inputDevice: input?.name ?? null,
    inputChannels: Math.min(choice.inputChannels, input?.inputChannels ?? Infinity),
  };
  let failure: unknown;
  for (const rate of choice.rate === null ? ratesFor(output) : [choice.rate]) {
    try {
      return await BACK_ENDS[backEnd].open({ format, rate, output, input });
    } catch (error) {
      failure ??= error;
    }
  }
  const names = `output ${quote(output.name)}${input ? ` with the input ${quote(input.name)}` : ''}`;
  const ownRate = choice.rate !== null && output.rate !== null && choice.rate !== output.rate;
  const advice = ownRate ? `Try its own rate, ${output.rate} Hz.` : 'Try another rate or device.';
  throw new Refusal(`The audio ${names} would not open (${messageOf(failure)}). ${advice}`);
}
