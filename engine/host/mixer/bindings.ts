// MIDI controllers that have been given to controls.
import { CENTRE_DATA, MAX_DATA } from '../../midi/messages';
import type { Declarations, ParameterValue } from '../../patches/parameters';
import { valueOfKnob } from '../../patches/travel';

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
