// MIDI controllers that have been given to controls.
import { CENTRE_DATA, MAX_DATA } from '../../midi/messages';
import type { Declarations, ParameterValue } from '../../patches/parameters';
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

export function newlyLearned(before: readonly Binding[], after: readonly Binding[]): number[] {
  return after.map(({ controller }) => controller).filter((number) => !before.some((old) => old.controller === number));
}

/** What a controller sets. Its 64 is exactly the middle. */
export function valueOfController(
  declarations: Declarations,
  key: string,
  position: number,
): ParameterValue | undefined {
  if (!Object.hasOwn(declarations, key)) return undefined;
  return valueOfKnob(
    declarations[key],
    position <= CENTRE_DATA ? position / (2 * CENTRE_DATA) : (position - 1) / (MAX_DATA - 1),
  );
}
