// What a window may ask of the workstation, and what it is told. Every shell checks requests against this schema.
// A request's kind starts with the name of the handler that answers it.
import { z } from 'zod';
import { InputError } from '../engine/errors';
import { MAX_DATA, Status } from '../engine/midi/messages';
import { deviceRequestSchemas, type DeviceUpdate } from './devices/protocol';
import { labRequestSchemas, type LabUpdate } from './lab/protocol';
import { libraryRequestSchemas, type LibraryUpdate } from './library/protocol';
import { request, shortText } from './request-parts';
import { scoreRequestSchemas, type ScoreUpdate } from './score/protocol';
import { rackRequestSchemas, type RackUpdate } from './session/protocol';
import { windowRequestSchemas, type WindowUpdate } from './session/window-protocol';

export { MAX_REQUEST_BYTES } from './library/protocol';

const dataByte = z.int().min(0).max(MAX_DATA);
const articulationSchema = z.strictObject({
  string: dataByte.optional(),
  slurred: z.boolean().optional(),
  parameters: z.record(shortText, z.number()).optional(),
});

const requestSchema = z.discriminatedUnion('kind', [
  /**
   * Plays the selected instrument's keyboard, with its splits and layers. A note from its drawing has a `manner`, which
   * says which string or how it is struck, and plays that instrument alone.
   */
  request('midi', {
    bytes: z.tuple([z.int().min(Status.noteOff).lt(Status.system), dataByte, dataByte]),
    manner: articulationSchema.optional(),
  }),
  request('quit', {}),
  ...rackRequestSchemas,
  ...libraryRequestSchemas,
  ...deviceRequestSchemas,
  ...labRequestSchemas,
  ...scoreRequestSchemas,
  ...windowRequestSchemas,
]);

export type Request = z.infer<typeof requestSchema>;

export type Update =
  | { readonly kind: 'notice'; readonly text: string }
  | RackUpdate
  | LibraryUpdate
  | DeviceUpdate
  | LabUpdate
  | ScoreUpdate
  | WindowUpdate;

/** How a window reaches the workstation. The preload script and the WebSocket each provide one. */
export interface Bridge {
  send(request: Request): void;
  connect(receive: (update: Update) => void): void;
}

export function checkRequest(data: unknown): Request {
  const result = requestSchema.safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`That request was refused. ${z.core.toDotPath(path) || 'It'}: ${message}.`);
}
