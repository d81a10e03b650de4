// The tracks of a score, and who plays them.
import { InputError, quote } from '../../../errors';
import type { Instrument, KeyRange } from '../../../instruments/instrument';
import { instrumentById } from '../../../instruments/registry';
import type { ParameterValues } from '../../../patches/parameters';
import { isKit, openKeysIn, stringNamed, stringNamesIn } from '../../model/names';
import { type PatchFinder, type Player, valuesOf } from '../../model/piece';

/** Names that stand for a patch. A track with one of them needs no `track` line. */
export const USUAL_PATCHES: ReadonlyMap<string, string> = new Map([
  ['bass', 'modal-bass/finger'],
  ['modal-bass', 'modal-bass/finger'],
  ['waveguide-bass', 'waveguide-bass/finger'],
  ['guitar', 'guitar/steel'],
  ['electric-guitar', 'electric-guitar/clean'],
  ['violin', 'violin/arco'],
  ['viola', 'violin/viola'],
  ['cello', 'violin/cello'],
  ['double-bass', 'violin/double-bass'],
  ['drums', 'drums/kit'],
  ['timpani', 'drums/timpani'],
]);

/** Names are told apart whatever their case. */
export function simpleName(name: string): string {
  return name.normalize().toLowerCase();
}

/** For "violin" and "Violin2" alike. */
export function usualPatchFor(name: string): string | undefined {
  return USUAL_PATCHES.get(simpleName(name).replace(/[-_]?\d+$/, ''));
}

export function playerOf(patch: string, findPatch: PatchFinder): Player {
  const id = USUAL_PATCHES.get(patch.toLowerCase()) ?? patch;
  return { id, patch: findPatch(id), parameters: {} };
}

export class BandTrack {
  readonly instrument: Instrument;
  readonly values: ParameterValues;
  readonly openKeys: readonly number[];
  readonly stringNames: readonly string[];
  readonly range: KeyRange;
  readonly isKit: boolean;

  constructor(
    readonly name: string,
    readonly player: Player,
  ) {
    this.instrument = instrumentById(player.patch.instrument);
    this.values = valuesOf(player);
    this.openKeys = openKeysIn(this.values);
    this.stringNames = stringNamesIn(this.values);
    this.range = this.instrument.range(this.values);
    this.isKit = isKit(this.instrument.id, this.values);
  }

  stringNamed(name: string): number {
    const string = stringNamed(name, this.stringNames, this.values);
    if (string !== undefined) return string;
    const remedy = this.stringNames.length > 0 ? `Its strings are ${this.stringNames.join(' ')}.` : 'Drums have none.';
    throw new InputError(`there is no string ${quote(name)} on ${quote(this.name)}. ${remedy}`);
  }
}
