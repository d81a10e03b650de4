// How effects pass between a patch and the strip that plays it.
import { EFFECT_PARAMETERS } from '../effects/chain';
import { defaultValues, type ParameterValues } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import { STRIP_PARAMETERS } from './parameters';

const NO_EFFECTS = defaultValues(EFFECT_PARAMETERS);
const PLAIN_STRIP = defaultValues(STRIP_PARAMETERS);

/** A strip's settings once it has loaded a patch. */
export function settingsFor(patch: Patch, before: ParameterValues = PLAIN_STRIP): ParameterValues {
  return before.effectsLock === 'on' ? before : { ...before, ...NO_EFFECTS, ...patch.effects };
}

/** Undefined while they all stand at their defaults. */
export function effectsIn(settings: ParameterValues): ParameterValues | undefined {
  const effects = Object.keys(NO_EFFECTS).map((key) => [key, settings[key]] as const);
  return effects.some(([key, value]) => value !== NO_EFFECTS[key]) ? Object.fromEntries(effects) : undefined;
}

/** The patch as it would be saved from its strip. Effects that are locked belong to the strip, and stay there. */
export function patchAsHeard({ patch, settings }: { patch: Patch; settings: ParameterValues }): Patch {
  return settings.effectsLock === 'on' ? patch : { ...patch, effects: effectsIn(settings) };
}
