// The techniques that a key switch or a controller can choose.
import type { Instrument } from '../../instruments/instrument';
import { TECHNIQUES } from '../../instruments/techniques';
import { layoutOf } from '../../patches/parameter-layout';
import type { ParameterValues } from '../../patches/parameters';
import type { Setting } from '../../patches/settings';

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

export type PackedKeySwitch = readonly Setting[];

export function packedKeySwitchesOf({ id, parameters: declarations }: Instrument): PackedKeySwitch[] {
  const layout = layoutOf(declarations);
  return keySwitchesOf(id).map(({ parameters }) =>
    Object.entries(parameters).map(([key, value]) => {
      const index = layout.indexOf(key);
      return { index, value: layout.numberOf(index, value) };
    }),
  );
}
