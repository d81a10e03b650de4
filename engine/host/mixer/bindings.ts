// MIDI controllers that have been given to controls.
import { CENTRE_DATA, MAX_DATA } from '../../midi/messages';
import type { Parameter, ParameterValue } from '../../patches/parameters';
import { valueOfKnob } from '../../patches/travel';

/** Whose control a key names: the instrument's, its strip's, or the master section's. */
export const SCOPES = ['patch', 'strip', 'master'] as const;
export type Scope = (typeof SCOPES)[number];

/** A MIDI controller that turns a control. */
export interface Binding {
  readonly controller: number;
  readonly scope: Scope;
  readonly key: string;
}

export function isLearned(learned: readonly { readonly controller: number }[], controller: number): boolean {
  for (const binding of learned) if (binding.controller === controller) return true;
  return false;
}

/** What a controller sets. Its 64 is exactly the middle. */
export function valueOfController(parameter: Parameter, position: number): ParameterValue | undefined {
  return valueOfKnob(
    parameter,
    position <= CENTRE_DATA ? position / (2 * CENTRE_DATA) : (position - 1) / (MAX_DATA - 1),
  );
}
