// Changes as they are typed on a command line.
import { EFFECT_PARAMETERS, isEffect } from '../effects/chain';
import { InputError } from '../errors';
import { instrumentById } from '../instruments/registry';
import { type ParameterValues, parseValue } from '../patches/parameters';
import { type Patch, withParameters } from '../patches/patch';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from './parameters';

/** A parameter and its value. */
export type TypedChange = readonly [key: string, value: string];

interface Sound {
  readonly patch: Patch;
  readonly settings: ParameterValues;
}

function applyChange<Strip extends Sound>(strips: readonly Strip[], [key, text]: TypedChange): readonly Strip[] {
  const declarations = strips.map(({ patch }) => instrumentById(patch.instrument).parameters);
  const known = declarations.some((own) => Object.hasOwn(own, key));
  if (!known && !isEffect(key) && Object.hasOwn({ ...STRIP_PARAMETERS, ...MASTER_PARAMETERS }, key))
    throw new InputError(`${key} belongs to the mixer. Give it in a score's mix, or in a set.`);
  if (!known && isEffect(key)) {
    const value = parseValue(EFFECT_PARAMETERS, key, text);
    return strips.map((strip) => ({ ...strip, settings: { ...strip.settings, [key]: value } }));
  }
  const refusals: { knowsKey: boolean; error: InputError }[] = [];
  const changed = strips.map((strip, index) => {
    try {
      return { ...strip, patch: withParameters(strip.patch, { [key]: parseValue(declarations[index], key, text) }) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push({ knowsKey: Object.hasOwn(declarations[index], key), error });
      return strip;
    }
  });
  if (refusals.length < strips.length || strips.length === 0) return changed;
  throw (refusals.find(({ knowsKey }) => knowsKey) ?? refusals[0]).error;
}

/** Each goes to every patch that can take it, and at least one must. One that no instrument knows may be an effect's. */
export function applyChanges<Strip extends Sound>(
  strips: readonly Strip[],
  changes: readonly TypedChange[],
): readonly Strip[] {
  return changes.reduce(applyChange, strips);
}
