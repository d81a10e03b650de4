import { EventEmitter } from 'node:events';
import { InputError, quote, unlessRefused } from '../../engine/errors';
import type { Control, RackChange } from '../../engine/host/mixer/edits';
import { patchAsHeard, settingsFor } from '../../engine/host/patch-effects';
import {
  allStrips,
  declarationsOf,
  isScoresMaster,
  type OpenScore,
  SCORE_MASTER,
  selectedStrip,
  type SessionState,
  type SessionStrip,
  type Sound,
  withChange,
  withSet,
  withStrip,
} from '../../engine/host/sets/session-state';
import { MAX_STRIPS, type RackSet, storedForm, stripFor } from '../../engine/host/sets/set';
import { checkSet, pitchesOf } from '../../engine/host/sets/set-file';
import { checkPatch } from '../../engine/instruments/patch-check';
import { checkValue } from '../../engine/patches/parameters';
import type { PatchLibrary } from '../library/patches';
import type { SetLibrary } from '../library/sets';
import { newSerial, sessionStripOf, stateOf } from './draft';
import { type Direction, History } from './history';

/** The open score's text, which is where a change to one of its strips is kept. */
export interface ScoreSide {
  write(change: RackChange, gesture: string): void;
  loadPatch(strip: number, patchId: string): void;
  /** The serial of its next step, if a control made that. What was typed is undone only where it can be seen. */
  nextStep(direction: Direction): number | undefined;
  go(direction: Direction): void;
}

interface Events {
  change: [];
  /** `heard` says that it came from the host. */
  turn: [change: RackChange, heard: boolean];
  /** There may be another step to undo or redo, though nothing else has changed. */
  history: [];
}

/** The document: the set, the open score's strips, and their undo. `turn` is for one control, and `change` for all else. */
export class Session extends EventEmitter<Events> {
  scoreSide: ScoreSide | undefined;
  private readonly history = new History<SessionState>();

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
    const strip = allStrips(this.state).find((other) => other.id === id);
    if (!strip) throw new InputError('That instrument is no longer in the rack.');
    return strip;
  }

  /** For what only a set keeps. */
  stripOfSet(id: number, what: string): SessionStrip {
    const strip = this.strip(id);
    if (strip.track)
      throw new InputError(
        `${what} is for the strips of the set, and ${quote(strip.track.name)} is a track of the score.`,
      );
    return strip;
  }

  /** Turns with the same `gesture` are undone together. */
  turn({ strip, scope, key }: Control, value: unknown, gesture = `${strip} ${scope} ${key}`, heard = false): void {
    const owner = scope === 'master' ? this.selected : this.strip(strip);
    const ofScore = scope === 'master' ? isScoresMaster(this.state, key) : owner.track !== undefined;
    const id = scope === 'master' ? (ofScore ? SCORE_MASTER : 0) : strip;
    const change = { strip: id, scope, key, value: checkValue(declarationsOf(owner, scope), key, value) };
    if (!ofScore) this.history.leave(this.state, gesture);
    this.state = withChange(this.state, change);
    this.emit('turn', change, heard);
    if (ofScore) this.scoreSide?.write(change, gesture);
  }

  showScore(score: OpenScore | null): void {
    this.show({ ...this.state, score });
  }

  select(id: number): void {
    this.show({ ...this.state, selected: this.strip(id).id });
  }

  /** The score's first track, unless one of them is selected already. */
  selectScore(): void {
    const first = this.state.score?.strips.at(0);
    if (first && !this.selected.track) this.select(first.id);
  }

  loadPatch(patchId: string, strip: number = this.selected.id): void {
    if (this.strip(strip).track) this.scoreSide?.loadPatch(strip, patchId);
    else this.load(strip, { patch: this.patches.get(patchId), patchId, edited: false });
  }

  /** For a patch that has just come into the library. It is tried in the set, and never takes over a track. */
  tryPatch(patchId: string): void {
    this.selectSet();
    this.loadPatch(patchId);
  }

  /** It is heard as an edit of the patch, until it is saved. */
  loadVersion(patchId: string, number: number): void {
    const patch = { ...this.patches.version(patchId, number), name: this.patches.get(patchId).name };
    this.selectSet();
    this.load(this.selected.id, { patch, patchId, edited: true });
  }

  /** Under its own name a user's patch is updated. Anything else becomes a new patch, and no other is overwritten. */
  savePatch(name: string): void {
    const { id, patchId: from, patch: before, track } = this.selected;
    const patch = { ...patchAsHeard(this.selected), name: checkPatch({ ...before, name }).name };
    const updated = from !== null && patch.name === before.name && this.patches.replace(from, patch);
    const patchId = updated ? from : this.patches.add(patch);
    this.reviseSounds(patchId, () => ({ edited: true }));
    // A score holds its own changes, and must go on playing where this library is not.
    if (!track) this.show(withStrip(this.state, id, () => ({ patch, patchId, edited: false })));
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
    const strip = this.stripOfSet(this.selected.id, 'A/B');
    const { id, patchId, edited, compare, settings } = strip;
    const patch = patchAsHeard(strip);
    const saved = patchId === null ? undefined : unlessRefused(() => this.patches.get(patchId));
    const other = compare?.other ?? { patch: saved ?? patch, patchId, edited: !saved };
    const side = compare?.side === 'B' ? 'A' : 'B';
    this.commit(
      withStrip(this.state, id, () => ({
        ...other,
        settings: settingsFor(other.patch, settings),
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
    if (this.state.score?.strips.some((strip) => strip.id === id)) this.stripOfSet(id, 'Remove');
    const strips = this.state.set.strips.filter((strip) => strip.id !== id);
    if (strips.length === 0)
      throw new InputError('The rack keeps at least one instrument. Load another patch into it.');
    this.commit(withSet(this.state, { strips }));
  }

  choosePort(id: number, port: string | null): void {
    this.commit(withStrip(this.state, this.stripOfSet(id, 'A MIDI input').id, () => ({ port })));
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
      scope === 'master'
        ? withSet(this.state, rebound(this.state.set))
        : withStrip(this.state, this.stripOfSet(strip, 'Learning').id, rebound),
    );
  }

  retune(files: Partial<Pick<RackSet, 'scale' | 'keymap'>>): void {
    const state = withSet(this.state, files);
    pitchesOf(state.set);
    this.commit(state);
  }

  openSet(set: RackSet, setId: string | null): void {
    this.commit({ ...stateOf(set, setId, this.patches), score: this.state.score });
  }

  /** By the same rule as a patch. */
  saveSet(typed: string): void {
    const { set: before, setId: from } = this.state;
    const set = { ...before, name: checkSet({ ...storedForm(before), name: typed }).name };
    const updated = from !== null && set.name === before.name && this.sets.replace(from, set);
    const setId = updated ? from : this.sets.add(set);
    this.history.revise((state) => (state.setId === setId ? { ...state, setEdited: true } : state));
    this.show({ ...this.state, set, setId, setEdited: false });
  }

  renameSet(setId: string, typed: string): void {
    this.sets.rename(setId, typed);
    const { name } = this.sets.get(setId);
    this.revise((state) => (state.setId === setId ? { ...state, set: { ...state.set, name } } : state));
  }

  deleteSet(setId: string): void {
    this.sets.delete(setId);
    this.revise((state) => (state.setId === setId ? { ...state, setId: null, setEdited: true } : state));
  }

  can(direction: Direction): boolean {
    return (this.history.next(direction) ?? this.scoreSide?.nextStep(direction)) !== undefined;
  }

  /** Takes the latest step that a control made, in the set or in the score. */
  go(direction: Direction): void {
    const { history, scoreSide, state } = this;
    if ((scoreSide?.nextStep(direction) ?? 0) > (history.next(direction)?.serial ?? 0)) scoreSide?.go(direction);
    else this.show({ ...history.go(direction, state), score: state.score });
  }

  private selectSet(): void {
    if (this.selected.track) this.select(this.state.set.strips[0].id);
  }

  /** A comparison is of one patch with itself, so it ends here. */
  private load(strip: number, sound: Sound): void {
    const settings = settingsFor(sound.patch, this.strip(strip).settings);
    this.commit(withStrip(this.state, strip, () => ({ ...sound, settings, loading: newSerial(), compare: null })));
  }

  private reviseSounds(patchId: string, change: (sound: Sound) => Partial<Sound>): void {
    const revised = <Kind extends Sound>(sound: Kind): Kind =>
      sound.patchId === patchId ? { ...sound, ...change(sound) } : sound;
    this.revise((state) => {
      const strips = state.set.strips.map((strip) => ({
        ...revised(strip),
        compare: strip.compare && { ...strip.compare, other: revised(strip.compare.other) },
      }));
      return { ...state, set: { ...state.set, strips } };
    });
  }

  private revise(change: (state: SessionState) => SessionState): void {
    this.history.revise(change);
    this.show(change(this.state));
  }

  private commit(state: SessionState, gesture?: string): void {
    this.history.leave(this.state, gesture);
    this.show(state);
  }

  private show(state: SessionState): void {
    this.state = { ...state, selected: selectedStrip(state).id };
    this.emit('change');
  }
}
