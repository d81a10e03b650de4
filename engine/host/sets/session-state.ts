// The set and the open score while they are played and edited. The workstation and its windows both hold this, and
// change it alike.
import { isEffect } from '../../effects/chain';
import { instrumentById } from '../../instruments/registry';
import type { Declarations, ParameterValues } from '../../patches/parameters';
import { withParameters } from '../../patches/patch';
import type { Scope } from '../mixer/bindings';
import type { RackChange } from '../mixer/edits';
import type { ArrangedStrip } from '../offline/arrangement';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../parameters';
import { settingsFor } from '../patch-effects';
import type { RackSet, SetStrip } from './set';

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
  /** Only for a track of the open score. */
  readonly track?: Pick<ArrangedStrip, 'name' | 'title' | 'seed' | 'trim'>;
}

/** What the open score adds to the mixer. Its text is the source of all this. */
export interface OpenScore {
  readonly name: string;
  readonly strips: readonly SessionStrip[];
  /** The master values that it states, which hold in place of the set's. */
  readonly master: ParameterValues;
}

export interface SessionState {
  readonly set: RackSet<SessionStrip>;
  /** The library's set that it came from, if there is one. */
  readonly setId: string | null;
  readonly setEdited: boolean;
  readonly score: OpenScore | null;
  /** The id of the strip under the player's hands. */
  readonly selected: number;
}

/** Stands as the strip of a master change that belongs to the score. Any other belongs to the set. */
export const SCORE_MASTER = -1;

/** In the mixer's order. */
export function allStrips({ set, score }: SessionState): readonly SessionStrip[] {
  return score ? [...set.strips, ...score.strips] : set.strips;
}

export function selectedStrip(state: SessionState): SessionStrip {
  return allStrips(state).find(({ id }) => id === state.selected) ?? state.set.strips[0];
}

/** A track goes by its own name, and a strip of the set by its patch's. */
export function nameOf({ track, patch }: SessionStrip): string {
  return track?.name ?? patch.name;
}

export function stripName(state: SessionState, id: number): string | undefined {
  const strip = allStrips(state).find((other) => other.id === id);
  return strip && nameOf(strip);
}

export function masterOf({ set, score }: SessionState): ParameterValues {
  return score ? { ...set.master, ...score.master } : set.master;
}

/** A master control is the score's if the score states it, or while one of its tracks is selected. */
export function isScoresMaster(state: SessionState, key: string): boolean {
  return state.score !== null && (Object.hasOwn(state.score.master, key) || selectedStrip(state).track !== undefined);
}

export function declarationsOf(strip: SetStrip, scope: Scope): Declarations {
  if (scope === 'patch') return instrumentById(strip.patch.instrument).parameters;
  return scope === 'strip' ? STRIP_PARAMETERS : MASTER_PARAMETERS;
}

export function withSet(state: SessionState, changes: Partial<RackSet<SessionStrip>>): SessionState {
  return { ...state, set: { ...state.set, ...changes }, setEdited: true };
}

export function withStrip(
  state: SessionState,
  id: number,
  change: (strip: SessionStrip) => Partial<SessionStrip>,
): SessionState {
  const { set, score } = state;
  const changed = (strips: readonly SessionStrip[]): SessionStrip[] =>
    strips.map((strip) => (strip.id === id ? { ...strip, ...change(strip) } : strip));
  return score?.strips.some((strip) => strip.id === id)
    ? { ...state, score: { ...score, strips: changed(score.strips) } }
    : withSet(state, { strips: changed(set.strips) });
}

/** Effects that are not locked are the patch's, so a change to them is an edit of it. */
function editsPatch({ patch }: SessionStrip, settings: ParameterValues, key: string): boolean {
  if (!isEffect(key) && key !== 'effectsLock') return false;
  return Object.entries(settingsFor(patch, settings)).some(([name, value]) => settings[name] !== value);
}

export function withChange(state: SessionState, { strip: id, scope, key, value }: RackChange): SessionState {
  const { set, score } = state;
  if (scope === 'master') {
    return score && id === SCORE_MASTER
      ? { ...state, score: { ...score, master: { ...score.master, [key]: value } } }
      : withSet(state, { master: { ...set.master, [key]: value } });
  }
  return withStrip(state, id, (strip) => {
    if (scope === 'patch') return { patch: withParameters(strip.patch, { [key]: value }), edited: true };
    const settings = { ...strip.settings, [key]: value };
    return { settings, edited: strip.edited || editsPatch(strip, settings, key) };
  });
}
