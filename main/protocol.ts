// What a window may ask of the workstation, and what it is told. Every shell checks requests against this schema.
import { z } from 'zod';
import { InputError } from '../engine/errors';
import { MAX_PATCH_BYTES, type Patch } from '../engine/patches/patch';
import { MAX_DATA, Status } from '../engine/performance/midi';
import { audioChoiceSchema } from './audio/choice';
import type { MeterReading } from './audio/meters';
import type { RigState } from './devices/rig';
import { labRequestSchemas, type LabUpdate } from './lab/protocol';
import type { PatchSummary } from './library/patches';
import { scoreRequestSchemas, type ScoreUpdate } from './score/protocol';

/** The largest patch file in base 64, with room to spare. */
export const MAX_REQUEST_BYTES = 2 * MAX_PATCH_BYTES;

const shortText = z.string().max(1000);
const dataByte = z.int().min(0).max(MAX_DATA);

const requestSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('midi'),
    bytes: z.tuple([z.int().min(Status.noteOff).lt(Status.system), dataByte, dataByte]),
  }),
  z.strictObject({ kind: z.literal('set-parameter'), key: shortText, value: z.union([z.number(), shortText]) }),
  z.strictObject({ kind: z.literal('load-patch'), id: shortText }),
  z.strictObject({ kind: z.literal('save-patch'), name: shortText }),
  z.strictObject({ kind: z.literal('delete-patch'), id: shortText }),
  z.strictObject({ kind: z.literal('import-patch'), fileName: shortText, base64: z.string().max(MAX_REQUEST_BYTES) }),
  z.strictObject({ kind: z.literal('choose-audio'), choice: audioChoiceSchema }),
  z.strictObject({ kind: z.literal('want-midi-port'), name: shortText, wanted: z.boolean() }),
  z.strictObject({ kind: z.literal('refresh-devices') }),
  z.strictObject({ kind: z.literal('quit') }),
  ...labRequestSchemas,
  ...scoreRequestSchemas,
]);

export type Request = z.infer<typeof requestSchema>;

/** The patch under the player's hands. */
export interface WorkbenchState {
  /** The library's patch that it came from, unless that has been deleted. */
  readonly id: string | null;
  readonly patch: Patch;
  readonly edited: boolean;
}

export interface LibraryState {
  readonly patches: readonly PatchSummary[];
  readonly problem: string | null;
}

/** A window gets the first three when it connects, and again whenever they change. */
export type Update =
  | { readonly kind: 'workbench'; readonly state: WorkbenchState }
  | { readonly kind: 'library'; readonly state: LibraryState }
  | { readonly kind: 'rig'; readonly state: RigState }
  | { readonly kind: 'meters'; readonly reading: MeterReading }
  | { readonly kind: 'notice'; readonly text: string }
  | LabUpdate
  | ScoreUpdate;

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
