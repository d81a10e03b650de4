// A set as the engine is told of it.
import { OCTAVE } from '../../dsp/pitch';
import type { Temperament } from '../../midi/keyboard';
import type { KeyPitches } from '../../midi/scala';
import type { ParameterValue, ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Hertz } from '../../units';
import { MASTER_PARAMETERS } from '../parameters';
import type { Binding, RackSet, Scope, SetStrip } from '../sets/set';
import { pitchesOf } from '../sets/set-file';

export interface StripPlan extends Pick<SetStrip, 'port' | 'settings' | 'learned'> {
  /** A strip plays on through every plan that has its id. */
  readonly id: number;
  /** Prepared. Without one, the strip keeps the one that it has. */
  readonly patch?: Patch;
}

export interface RackPlan {
  readonly strips: readonly StripPlan[];
  readonly master: ParameterValues;
  readonly learned: readonly Binding[];
  readonly pitches?: KeyPitches;
}

/** A checked value for one control. `strip` is an id, and means nothing to the master section. */
export interface RackChange {
  readonly strip: number;
  readonly scope: Scope;
  readonly key: string;
  readonly value: ParameterValue;
}

export function temperamentOf(pitches: KeyPitches | undefined, referencePitch: Hertz): Temperament {
  return { pitches, shift: OCTAVE * Math.log2(referencePitch / MASTER_PARAMETERS.referencePitch.default) };
}

export function planOf(set: RackSet, prepare: (patch: Patch) => Patch): RackPlan {
  const strips = set.strips.map(({ port, settings, learned, patch }, id) => ({
    id,
    port,
    settings,
    learned,
    patch: prepare(patch),
  }));
  return { strips, master: set.master, learned: set.learned, pitches: pitchesOf(set) };
}
