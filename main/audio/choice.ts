// What a user can choose about the audio output.
import { z } from 'zod';
import { MAX_RATE, MIN_RATE } from '../../engine/rack/slot';

export const MIN_BUFFER_FRAMES = 32;
export const MAX_BUFFER_FRAMES = 4096;

export const audioChoiceSchema = z.strictObject({
  /** A name, since a device's number changes when others are plugged in. Null is the system's default. */
  device: z.string().max(500).nullable(),
  /** Null is the first of 48 kHz and the device's own rate that works. */
  rate: z.int().min(MIN_RATE).max(MAX_RATE).nullable(),
  /** Null starts small and grows if the sound drops out. */
  bufferFrames: z.int().min(MIN_BUFFER_FRAMES).max(MAX_BUFFER_FRAMES).nullable(),
});

export type AudioChoice = z.infer<typeof audioChoiceSchema>;

export const DEFAULT_AUDIO: AudioChoice = { device: null, rate: null, bufferFrames: null };
