// The techniques that a key switch or a controller can choose.
import { TECHNIQUES } from '../../instruments/techniques';
import type { ParameterValues } from '../../patches/parameters';

export interface KeySwitch {
  readonly name: string;
  readonly parameters: ParameterValues;
}

const AS_SAVED: KeySwitch = { name: 'As the patch has it', parameters: {} };

/** In the order of their keys. */
export function keySwitchesOf(instrument: string): KeySwitch[] {
  const lasting = TECHNIQUES[instrument].flatMap(({ name, parameters, articulation }) =>
    parameters && !articulation ? [{ name, parameters }] : [],
  );
  return [AS_SAVED, ...lasting];
}
