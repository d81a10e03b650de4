// Sets as JSON: reading and checking.
import { z } from 'zod';
import { InputError, within } from '../../errors';
import { checkPatch } from '../../instruments/patch-check';
import { type KeyPitches, keyPitchesOf, MAX_SCALA_BYTES, parseKeymap, parseScale } from '../../midi/scala';
import { checkValues, type ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import { nameSchema, readStoredJson, refusalOf, valuesSchema } from '../../patches/stored-json';
import { SCOPES } from '../mixer/bindings';
import type { MixerConfig, StripConfig } from '../mixer/edits';
import { LAST_ASSIGNABLE_CONTROLLER, MASTER_PARAMETERS, STRIP_PARAMETERS } from '../parameters';
import { effectsIn, settingsFor } from '../patch-effects';
import { MAX_STRIPS, type RackSet, SET_FORMAT } from './set';

const MOST_BINDINGS = 256;
const CONTROLLER_RULE = `must be a controller from 0 to ${LAST_ASSIGNABLE_CONTROLLER}`;
const STRIPS_RULE = `must be a list of 1 to ${MAX_STRIPS} instruments`;

const text = z.string('must be text').max(1000, 'must have at most 1000 characters');
const values = valuesSchema.default({});
const bindings = z
  .array(
    z.strictObject(
      {
        controller: z.int(CONTROLLER_RULE).min(0, CONTROLLER_RULE).max(LAST_ASSIGNABLE_CONTROLLER, CONTROLLER_RULE),
        scope: z.enum(SCOPES, `must be one of ${SCOPES.join(', ')}`),
        key: text,
      },
      'must be an object with controller, scope and key',
    ),
    'must be a list',
  )
  .max(MOST_BINDINGS, `must have at most ${MOST_BINDINGS} entries`)
  .default([]);
const tuningFile = z
  .strictObject(
    { name: text, text: z.string('must be text').max(MAX_SCALA_BYTES, 'is too long') },
    'must be null, or an object with name and text',
  )
  .nullable()
  .default(null);

const setSchema = z.strictObject({
  format: z.literal(SET_FORMAT, `must be ${SET_FORMAT}`),
  name: nameSchema,
  strips: z
    .array(
      z.strictObject(
        {
          patch: z.unknown().optional(),
          patchId: text.nullable().default(null),
          port: text.nullable().default(null),
          settings: values,
          learned: bindings,
        },
        'must be an object with a patch',
      ),
      STRIPS_RULE,
    )
    .min(1, STRIPS_RULE)
    .max(MAX_STRIPS, STRIPS_RULE),
  master: values,
  learned: bindings,
  scale: tuningFile,
  keymap: tuningFile,
});

/** A strip that has effects of its own and says nothing of a lock keeps them through a change of patch. */
function checkSettings(patch: Patch, given: Readonly<Record<string, unknown>>): ParameterValues {
  const settings = checkValues(STRIP_PARAMETERS, given, settingsFor(patch));
  const hasOwnEffects = !patch.effects && effectsIn(settings) !== undefined;
  return hasOwnEffects && !('effectsLock' in given) ? { ...settings, effectsLock: 'on' } : settings;
}

/** Undefined is equal temperament. */
export function pitchesOf({ scale, keymap }: Pick<RackSet, 'scale' | 'keymap'>): KeyPitches | undefined {
  const degrees = scale ? within(scale.name, () => parseScale(scale.text)) : undefined;
  if (keymap) return within(keymap.name, () => keyPitchesOf(degrees, parseKeymap(keymap.text)));
  return degrees && keyPitchesOf(degrees);
}

/** Checks a set from outside, and fills what it leaves out with defaults. */
export function checkSet(data: unknown): RackSet {
  if (typeof data !== 'object' || data === null || !('format' in data) || 'instrument' in data) {
    throw new InputError('this is not a set. A set is a JSON object with format, name and strips.');
  }
  if (typeof data.format === 'number' && data.format > SET_FORMAT) {
    throw new InputError(`this set has format ${data.format}, from a newer Soundpost. Update Soundpost to open it.`);
  }
  const result = setSchema.safeParse(data);
  if (!result.success) throw refusalOf(result.error, 'a set');
  const set = {
    ...result.data,
    master: within('master', () => checkValues(MASTER_PARAMETERS, result.data.master)),
    strips: result.data.strips.map((strip, index) => {
      const patch = within(`strips[${index}].patch`, () => checkPatch(strip.patch));
      const settings = within(`strips[${index}].settings`, () => checkSettings(patch, strip.settings));
      return { ...strip, patch, settings };
    }),
  };
  pitchesOf(set);
  return set;
}

/** A set by itself in a mixer. Its strips' ids count from 0. */
export function configOfSet(set: RackSet, seed: number): MixerConfig {
  const strips = set.strips.map(({ port, settings, learned, patch }, id): StripConfig => ({
    id,
    group: 'set',
    seed: seed + id,
    trim: 1,
    port,
    settings,
    learned,
    patch,
  }));
  return { strips, master: set.master, learned: set.learned, pitches: pitchesOf(set) };
}

export function readSet(bytes: Uint8Array): RackSet {
  return checkSet(readStoredJson(bytes));
}
