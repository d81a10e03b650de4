// What the readers of patch files and of set files share.
import { z } from 'zod';
import { InputError, quote } from '../errors';
import { decodeText } from '../formats/text/decode';
import { parseJson } from '../formats/text/json';
import { MAX_NAME_LENGTH } from './patch';

export const nameSchema = z
  .string('must be text')
  .trim()
  .min(1, 'must not be empty')
  .max(MAX_NAME_LENGTH, `must have at most ${MAX_NAME_LENGTH} characters`)
  .regex(/^\P{Cc}*$/u, 'must be one line of text');

export const valuesSchema = z.record(z.string(), z.unknown(), 'must be an object of names and values');

/** Names the first field that a schema refused. `whole` stands for the outermost object, which has no path. */
export function refusalOf({ issues: [issue] }: z.ZodError, whole: string): InputError {
  const field = z.core.toDotPath(issue.path);
  if (issue.code !== 'unrecognized_keys') return new InputError(`${field} ${issue.message}.`);
  return new InputError(`${field || whole} has no field ${quote(issue.keys[0])}.`);
}

export function readStoredJson(bytes: Uint8Array): unknown {
  const { text, guessed } = decodeText(bytes);
  // A wrong guess at the code page would store a garbled name for good.
  if (guessed && text.trimStart().startsWith('{')) {
    throw new InputError('its text is not Unicode, so its letters cannot be known. Save it as UTF-8.');
  }
  return parseJson(text);
}
