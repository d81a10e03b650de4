// What a DAW's project stores of an instance: a set of one strip, with the whole patch in it, and the slots.
import { z } from 'zod';
import { InputError, within } from '../../../engine/errors';
import { parseJson } from '../../../engine/formats/text/json';
import { SCOPES } from '../../../engine/host/mixer/bindings';
import { MAX_SET_BYTES, type RackSet, storedForm } from '../../../engine/host/sets/set';
import { checkSet } from '../../../engine/host/sets/set-file';
import { SLOT_COUNT, type SlotTarget } from '../../session/slots';

const STATE_FORMAT = 1;

export interface PluginState {
  readonly set: RackSet;
  readonly slots: readonly SlotTarget[];
}

const stateSchema = z.strictObject({
  format: z.literal(STATE_FORMAT),
  set: z.unknown(),
  slots: z.array(z.strictObject({ scope: z.enum(SCOPES), key: z.string().max(1000) }).nullable()).max(SLOT_COUNT),
});

/** On one line. */
export function formatState({ set, slots }: PluginState): string {
  return JSON.stringify({ format: STATE_FORMAT, set: storedForm(set), slots });
}

export function readState(text: string): PluginState {
  if (text.length > MAX_SET_BYTES) throw new InputError(`it is larger than ${MAX_SET_BYTES / 2 ** 20} MB.`);
  const data = parseJson(text);
  const format = z.object({ format: z.number() }).safeParse(data).data?.format ?? 0;
  if (format > STATE_FORMAT)
    throw new InputError(`it has format ${format}, from a newer Soundpost. Update Soundpost to open it.`);
  const state = stateSchema.safeParse(data).data;
  if (!state) throw new InputError('it is not a JSON object with format, set and slots.');
  const set = within('set', () => checkSet(state.set));
  if (set.strips.length > 1) throw new InputError('its set has more than one strip.');
  return { set, slots: state.slots };
}

/** The set and the patch have formats of their own, and refuse a newer one in the same words. */
export function isFromNewerVersion({ message }: InputError): boolean {
  return message.includes('from a newer Soundpost');
}
