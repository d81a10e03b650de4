import { EventEmitter } from 'node:events';
import { InputError } from '../../engine/errors';
import type { RackChange } from '../../engine/host/mixer/edits';
import {
  declarationsOf,
  selectedStrip,
  type SessionState,
  type SessionStrip,
  type Sound,
  withChange,
  withSet,
  withStrip,
} from '../../engine/host/sets/session-state';
import { MAX_STRIPS, type RackSet, type Scope, storedForm, stripFor } from '../../engine/host/sets/set';
import { checkSet, pitchesOf } from '../../engine/host/sets/set-file';
import { checkPatch } from '../../engine/instruments/patch-check';
import { checkValue } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import type { PatchLibrary } from '../library/patches';
import type { SetLibrary } from '../library/sets';
import { newSerial, sessionStripOf, stateOf, unlessRefused } from './draft';
import { History } from './history';

/** One control of the rack. */
export interface Control {
  readonly strip: number;
  readonly scope: Scope;
  readonly key: string;
}

/** The set being played and edited, and its place in the library. `turn` is for one control, and `change` for all else. */
export class Session extends EventEmitter<{ change: []; turn: [change: RackChange] }> {
  readonly history = new History<SessionState>();

  constructor(
    private readonly patches: PatchLibrary,
    private readonly sets: SetLibrary,
    public state: SessionState,
  ) {
    super();
  }

  get selected(): SessionStrip {
    return selectedStrip(this.state);
  }

  strip(id: number): SessionStrip {
    const strip = this.state.set.strips.find((other) => other.id === id);
    if (!strip) throw new InputError('That instrument is no longer in the rack.');
    return strip;
  }

  turn({ strip, scope, key }: Control, value: unknown, gesture = `${strip} ${scope} ${key}`): void {
    const owner = scope === 'master' ? this.selected : this.strip(strip);
    const change = { strip, scope, key, value: checkValue(declarationsOf(owner, scope), key, value) };
    this.history.leave(this.state, gesture);
    this.state = withChange(this.state, change);
    this.emit('turn', change);
  }

  /** Changes the selected patch in a way that no one control does. Changes with the same `gesture` are undone together. */
  editPatch(change: (patch: Patch) => unknown, gesture?: string): void {
    const { id, patch } = this.selected;
    const edited = checkPatch(change(patch));
    // Checking makes copies, and new data would have the instrument built again.
    const same = JSON.stringify([edited.data, edited.decayTables]) === JSON.stringify([patch.data, patch.decayTables]);
    const kept = same ? { ...patch, parameters: edited.parameters } : edited;
    this.commit(
      withStrip(this.state, id, () => ({ patch: kept, edited: true })),
      gesture,
    );
  }

  select(id: number): void {
    this.show({ ...this.state, selected: this.strip(id).id });
  }

  loadPatch(patchId: string, strip: number = this.selected.id): void {
    this.load(strip, { patch: this.patches.get(patchId), patchId, edited: false });
  }

  /** It is heard as an edit of the patch, until it is saved. */
  loadVersion(patchId: string, number: number): void {
    const patch = { ...this.patches.version(patchId, number), name: this.patches.get(patchId).name };
    this.load(this.selected.id, { patch, patchId, edited: true });
  }

  /** Under its own name a user's patch is updated. Anything else becomes a new patch, and no other is overwritten. */
  savePatch(name: string): void {
    const { id, patchId: from, patch: before } = this.selected;
    const patch = { ...before, name: checkPatch({ ...before, name }).name };
    const updated = from !== null && patch.name === before.name && this.patches.replace(from, patch);
    const patchId = updated ? from : this.patches.add(patch);
    this.reviseSounds(patchId, () => ({ edited: true }));
    this.show(withStrip(this.state, id, () => ({ patch, patchId, edited: false })));
  }

  /** A deleted patch stays in the rack, so that it can still be saved again. */
  deletePatch(patchId: string): void {
    this.patches.delete(patchId);
    this.reviseSounds(patchId, () => ({ patchId: null, edited: true }));
  }

  renamePatch(patchId: string, typed: string): void {
    this.patches.rename(patchId, typed);
    const { name } = this.patches.get(patchId);
    this.reviseSounds(patchId, ({ patch }) => ({ patch: { ...patch, name } }));
  }

  /** Switches between two sounds. The second starts as the patch was saved, and either can be edited. */
  compare(): void {
    const { id, patch, patchId, edited, compare } = this.selected;
    const saved = patchId === null ? undefined : unlessRefused(() => this.patches.get(patchId));
    const other = compare?.other ?? { patch: saved ?? patch, patchId, edited: !saved };
    const side = compare?.side === 'B' ? 'A' : 'B';
    this.commit(
      withStrip(this.state, id, () => ({
        ...other,
        loading: newSerial(),
        compare: { side, other: { patch, patchId, edited } },
      })),
    );
  }

  addStrip(patchId: string): void {
    const { strips } = this.state.set;
    if (strips.length >= MAX_STRIPS) throw new InputError(`A rack holds at most ${MAX_STRIPS} instruments.`);
    const strip = sessionStripOf(stripFor(this.patches.get(patchId), patchId));
    this.commit({ ...withSet(this.state, { strips: [...strips, strip] }), selected: strip.id });
  }

  removeStrip(id: number): void {
    const strips = this.state.set.strips.filter((strip) => strip.id !== id);
    if (strips.length === 0)
      throw new InputError('The rack keeps at least one instrument. Load another patch into it.');
    const bench = withSet(this.state, { strips });
    this.commit({ ...bench, selected: selectedStrip(bench).id });
  }

  choosePort(id: number, port: string | null): void {
    this.commit(withStrip(this.state, this.strip(id).id, () => ({ port })));
  }

  /** With no controller, the control is freed. */
  bind({ strip, scope, key }: Control, controller: number | null): void {
    const rebound = ({ learned }: Pick<RackSet, 'learned'>): Pick<RackSet, 'learned'> => ({
      learned: [
        ...learned.filter((binding) => binding.scope !== scope || binding.key !== key),
        ...(controller === null ? [] : [{ controller, scope, key }]),
      ],
    });
    this.commit(
      scope === 'master' ? withSet(this.state, rebound(this.state.set)) : withStrip(this.state, strip, rebound),
    );
  }

  retune(files: Partial<Pick<RackSet, 'scale' | 'keymap'>>): void {
    const bench = withSet(this.state, files);
    pitchesOf(bench.set);
    this.commit(bench);
  }

  openSet(set: RackSet, setId: string | null): void {
    this.commit(stateOf(set, setId, this.patches));
  }

  /** By the same rule as a patch. */
  saveSet(typed: string): void {
    const { set: before, setId: from } = this.state;
    const set = { ...before, name: checkSet({ ...storedForm(before), name: typed }).name };
    const updated = from !== null && set.name === before.name && this.sets.replace(from, set);
    const setId = updated ? from : this.sets.add(set);
    this.history.revise((bench) => (bench.setId === setId ? { ...bench, setEdited: true } : bench));
    this.show({ ...this.state, set, setId, setEdited: false });
  }

  renameSet(setId: string, typed: string): void {
    this.sets.rename(setId, typed);
    const { name } = this.sets.get(setId);
    this.revise((bench) => (bench.setId === setId ? { ...bench, set: { ...bench.set, name } } : bench));
  }

  deleteSet(setId: string): void {
    this.sets.delete(setId);
    this.revise((bench) => (bench.setId === setId ? { ...bench, setId: null, setEdited: true } : bench));
  }

  undo(): void {
    this.show(this.history.undo(this.state));
  }

  redo(): void {
    this.show(this.history.redo(this.state));
  }

  private load(strip: number, sound: Sound): void {
    this.commit(withStrip(this.state, this.strip(strip).id, () => ({ ...sound, loading: newSerial() })));
  }

  private reviseSounds(patchId: string, change: (sound: Sound) => Partial<Sound>): void {
    const revised = <Kind extends Sound>(sound: Kind): Kind =>
      sound.patchId === patchId ? { ...sound, ...change(sound) } : sound;
    this.revise((bench) => {
      const strips = bench.set.strips.map((strip) => ({
        ...revised(strip),
        compare: strip.compare && { ...strip.compare, other: revised(strip.compare.other) },
      }));
      return { ...bench, set: { ...bench.set, strips } };
    });
  }

  private revise(change: (bench: SessionState) => SessionState): void {
    this.history.revise(change);
    this.show(change(this.state));
  }

  private commit(bench: SessionState, gesture?: string): void {
    this.history.leave(this.state, gesture);
    this.show(bench);
  }

  private show(bench: SessionState): void {
    this.state = bench;
    this.emit('change');
  }
}
