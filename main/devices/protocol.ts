// What a window may ask about devices, and what it is told.
import { z } from 'zod';
import { audioChoiceSchema } from '../audio/choice';
import type { MeterReading } from '../audio/meters';
import { request, shortText } from '../request-parts';
import type { DeviceState } from './device-manager';
import type { Latency } from './latency';

export const deviceRequestSchemas = [
  request('devices-choose-audio', { choice: audioChoiceSchema }),
  request('devices-want-midi-port', { name: shortText, wanted: z.boolean() }),
  request('devices-take-new-midi-ports', { take: z.boolean() }),
  request('devices-refresh', {}),
  request('devices-list-serial-ports', {}),
  request('devices-measure-latency', {}),
] as const;

export type DeviceRequest = z.infer<(typeof deviceRequestSchemas)[number]>;

export type DeviceUpdate =
  | { readonly kind: 'rig'; readonly state: DeviceState }
  | { readonly kind: 'meters'; readonly reading: MeterReading }
  | { readonly kind: 'serial-ports'; readonly paths: readonly string[] }
  /** Null if the measurement failed, and a notice then says why. */
  | { readonly kind: 'latency'; readonly latency: Latency | null };
