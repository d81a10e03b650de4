// What a user can choose about the audio devices.
import { z } from 'zod';
import { MAX_INPUT_CHANNELS } from '../../engine/dsp/audio-input';
import { OUTPUT_PAIRS } from '../../engine/host/parameters';
import { MAX_RATE, MIN_RATE } from '../../engine/host/timebase';

export const MIN_BUFFER_FRAMES = 32;
export const MAX_BUFFER_FRAMES = 4096;
export const MAX_OUTPUT_CHANNELS = 2 * OUTPUT_PAIRS;

const name = z.string().max(500).nullable();

export const audioChoiceSchema = z.strictObject({
  /** Null is the quickest that shares the device with other programs. */
  driver: name.default(null),
  /** A name, since a device's number changes when others are plugged in. Null is the driver's default. */
  device: name,
  /** Null is the device's own, or else 48 kHz. */
  rate: z.int().min(MIN_RATE).max(MAX_RATE).nullable(),
  /** Null starts small and grows if the sound drops out. */
  bufferFrames: z.int().min(MIN_BUFFER_FRAMES).max(MAX_BUFFER_FRAMES).nullable(),
  /** A device with fewer channels opens with those that it has. */
  outputChannels: z.int().min(1).max(MAX_OUTPUT_CHANNELS).default(2),
  inputDevice: name.default(null),
  /** With none, no input is opened. */
  inputChannels: z.int().min(0).max(MAX_INPUT_CHANNELS).default(0),
});

export type AudioChoice = z.infer<typeof audioChoiceSchema>;

export const DEFAULT_AUDIO: AudioChoice = audioChoiceSchema.parse({ device: null, rate: null, bufferFrames: null });
