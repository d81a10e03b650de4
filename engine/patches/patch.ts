import type { DecayTable } from './decay-tables';
import type { ParameterValues } from './parameters';

export const PATCH_FORMAT = 1;
export const MAX_NAME_LENGTH = 120;
export const MAX_PATCH_BYTES = 4 * 1024 * 1024;

/** A sound. It holds every parameter, so that it stays the same when a later version changes a default. */
export interface Patch {
  readonly format: typeof PATCH_FORMAT;
  readonly name: string;
  readonly instrument: string;
  readonly description?: string;
  readonly parameters: ParameterValues;
  /** The effects and the room send that it brings to its strip. Without them it is the bare model. */
  readonly effects?: ParameterValues;
  readonly decayTables?: readonly DecayTable[];
  /** The id of the measured set that it was fitted from. It plays the same in a library that lacks that. */
  readonly measurement?: string;
  /** What is too large for a knob, such as a measured body. Its instrument says what it may hold. */
  readonly data?: unknown;
  /** The result of its instrument's preparation. Only the copy that is being played has it, and it is never stored. */
  readonly prepared?: unknown;
}

export function withParameters(patch: Patch, changes: ParameterValues): Patch {
  return { ...patch, parameters: { ...patch.parameters, ...changes } };
}

/** A list of numbers goes on one line. Otherwise a long response would outgrow a patch file by its indentation alone. */
export function formatPatch(patch: Patch): string {
  const text = JSON.stringify(patch, null, 2);
  return `${text.replace(/\[\n[-+\d\s.,e]+\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}
