// The refusals that all importers share.
import { InputError } from '../../errors';
import { MAX_ITEMS } from '../model/piece';
import { MAX_TRACKS } from '../model/timeline';

export function checkPartCount(parts: number): void {
  if (parts > MAX_TRACKS) throw new InputError(`it has ${parts} parts, and the limit is ${MAX_TRACKS}.`);
}

export function checkNoteCount(notes: number): void {
  if (notes > MAX_ITEMS) throw new InputError(`it has more than ${MAX_ITEMS} notes, with its repeats written out.`);
}
