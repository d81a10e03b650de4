// Patches as JSON: reading and checking.
import { z } from 'zod';
import { EFFECT_PARAMETERS } from '../effects/chain';
import { InputError, within } from '../errors';
import { MAX_MODES } from '../kernels/layout';
import { checkValues } from '../patches/parameters';
import { type Patch, PATCH_FORMAT } from '../patches/patch';
import { nameSchema, readStoredJson, refusalOf, valuesSchema } from '../patches/stored-json';
import { instrumentById } from './registry';

const KEY_RULE = 'must be a MIDI key from 0 to 127';
const REACH_RULE = 'must be a number from 1 to 127 semitones';
const TIME_RULE = 'must be a number from 0.005 to 120 s';
const decayTableSchema = z.strictObject(
  {
    key: z.int(KEY_RULE).min(0, KEY_RULE).max(127, KEY_RULE),
    reach: z.number(REACH_RULE).min(1, REACH_RULE).max(127, REACH_RULE).optional(),
    t60: z
      .array(z.number(TIME_RULE).min(0.005, TIME_RULE).max(120, TIME_RULE), 'must be a list of decay times')
      .min(1, 'must not be empty')
      .max(MAX_MODES, `must have at most ${MAX_MODES} partials`),
  },
  'must be an object with key and t60',
);

const patchSchema = z.strictObject({
  format: z.literal(PATCH_FORMAT, `must be ${PATCH_FORMAT}`),
  name: nameSchema,
  instrument: z.string('must name an instrument'),
  description: z.string('must be text').max(2000, 'must have at most 2000 characters').optional(),
  parameters: valuesSchema,
  effects: valuesSchema.optional(),
  decayTables: z
    .array(decayTableSchema, 'must be a list')
    .refine((tables) => new Set(tables.map(({ key }) => key)).size === tables.length, 'must not list a key twice')
    .optional(),
  measurement: z
    .string('must be text')
    .regex(/^[0-9a-f]{16}$/, 'must be the id of a measurement')
    .optional(),
  data: z.unknown().optional(),
});

const NO_DATA = z.never('is not used by this instrument');

/** Checks a patch from outside, and fills the parameters that it leaves out with their defaults. */
export function checkPatch(data: unknown): Patch {
  if (typeof data !== 'object' || data === null || !('format' in data)) {
    throw new InputError('this is not a patch. A patch is a JSON object with format, name, instrument and parameters.');
  }
  if (typeof data.format === 'number' && data.format > PATCH_FORMAT) {
    throw new InputError(`this patch has format ${data.format}, from a newer Soundpost. Update Soundpost to open it.`);
  }
  const result = patchSchema.safeParse(data);
  if (!result.success) throw refusalOf(result.error, 'a patch');
  const { parameters: declarations, dataSchema = NO_DATA } = instrumentById(result.data.instrument);
  const withData = z.object({ data: dataSchema.optional() }).safeParse(data);
  if (!withData.success) throw refusalOf(withData.error, 'a patch');
  const { effects, ...others } = result.data;
  return {
    ...others,
    ...withData.data,
    parameters: checkValues(declarations, others.parameters),
    ...(effects && { effects: within('effects', () => checkValues(EFFECT_PARAMETERS, effects)) }),
  };
}

export function readPatch(bytes: Uint8Array): Patch {
  return checkPatch(readStoredJson(bytes));
}
