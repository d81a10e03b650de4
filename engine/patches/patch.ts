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
  readonly decayTables?: readonly DecayTable[];
  /** What is too large for a knob, such as a measured body. Its instrument says what it may hold. */
  readonly data?: unknown;
  /** The result of its instrument's preparation. Only the copy that is being played has it, and it is never stored. */
  readonly prepared?: unknown;
}

export function withParameters(patch: Patch, changes: ParameterValues): Patch {
  return { ...patch, parameters: { ...patch.parameters, ...changes } };
}

export function formatPatch(patch: Patch): string {
  return `${JSON.stringify(patch, null, 2)}\n`;
}
