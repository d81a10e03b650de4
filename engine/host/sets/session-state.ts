// A set while it is being played and edited. The workstation and its windows both hold one, and change it alike.
import { instrumentById } from '../../instruments/registry';
import type { Declarations } from '../../patches/parameters';
import { withParameters } from '../../patches/patch';
import type { RackChange } from '../mixer/edits';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../parameters';
import type { RackSet, Scope, SetStrip } from './set';

/** A patch, and how it stands to the library. */
export interface Sound extends Pick<SetStrip, 'patch' | 'patchId'> {
  readonly edited: boolean;
}

export interface SessionStrip extends SetStrip, Sound {
  readonly id: number;
  /** New each time that a patch is loaded into it. */
  readonly loading: number;
  /** While two sounds are compared: the side that plays, and the sound on the other. */
  readonly compare: { readonly side: 'A' | 'B'; readonly other: Sound } | null;
}

export interface SessionState {
  readonly set: RackSet<SessionStrip>;
  /** The library's set that it came from, if there is one. */
  readonly setId: string | null;
  readonly setEdited: boolean;
  /** The id of the strip under the player's hands. */
  readonly selected: number;
}

export function selectedStrip({ set, selected }: SessionState): SessionStrip {
  return set.strips.find(({ id }) => id === selected) ?? set.strips[0];
}

export function declarationsOf(strip: SetStrip, scope: Scope): Declarations {
  if (scope === 'patch') return instrumentById(strip.patch.instrument).parameters;
  return scope === 'strip' ? STRIP_PARAMETERS : MASTER_PARAMETERS;
}

export function withSet(bench: SessionState, changes: Partial<RackSet<SessionStrip>>): SessionState {
  return { ...bench, set: { ...bench.set, ...changes }, setEdited: true };
}

export function withStrip(
  bench: SessionState,
  id: number,
  change: (strip: SessionStrip) => Partial<SessionStrip>,
): SessionState {
  return withSet(bench, {
    strips: bench.set.strips.map((strip) => (strip.id === id ? { ...strip, ...change(strip) } : strip)),
  });
}

export function withChange(bench: SessionState, { strip, scope, key, value }: RackChange): SessionState {
  if (scope === 'master') return withSet(bench, { master: { ...bench.set.master, [key]: value } });
  return withStrip(bench, strip, ({ patch, settings }) =>
    scope === 'patch'
      ? { patch: withParameters(patch, { [key]: value }), edited: true }
      : { settings: { ...settings, [key]: value } },
  );
}
