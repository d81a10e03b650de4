// One instance of the plugin: a session of one strip, whose audio thread takes its blocks from a DAW.
import { EventEmitter } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { InputError } from '../../../engine/errors';
import { layoutOfInstrument, LAYOUTS, MASTER_LAYOUT, STRIP_LAYOUT } from '../../../engine/host/records';
import type { Hertz } from '../../../engine/units';
import { AudioEngine } from '../../audio/audio-engine';
import { cacheFolder } from '../../jobs/preparation';
import { PatchLibrary } from '../../library/patches';
import { SetLibrary } from '../../library/sets';
import { Store } from '../../library/store';
import { newSet, stateOf } from '../../session/draft';
import { LiveSession } from '../../session/live-session';
import { Session } from '../../session/session';
import { SLOT_COUNT, Slots } from '../../session/slots';
import type { PluginParts } from '../../workstation';
import { NO_TARGET, targetOf } from './automation';
import { formatState, isFromNewerVersion, type PluginState, readState } from './state';

/** That of a render, unless it is given another. */
const SEED = 1;
/** Models are built when a patch first needs them. */
const RESERVE = { strips: 1, models: 0 };

export type Refusal = 'damaged' | 'newer';

export class PluginInstance extends EventEmitter<{ change: []; notice: [text: string] }> {
  readonly engine: AudioEngine;
  /** Why the DAW's state could not be read. The DAW keeps that state, until the editor loads a patch in its place. */
  problem: string | undefined;
  private readonly slots = new Slots();
  private readonly slotTargets = new Int32Array(new SharedArrayBuffer(SLOT_COUNT * Int32Array.BYTES_PER_ELEMENT));
  private readonly store: Store;
  private readonly library: PatchLibrary;
  private readonly sets: SetLibrary;
  private live: LiveSession | undefined;
  private loading = 0;

  /** `thread` runs thread.ts, and is waiting for its set-up. */
  constructor(
    private readonly home: string,
    thread: Worker,
    rate: Hertz,
  ) {
    super();
    const options = { rate, quality: 'live', rehearse: [], reserve: RESERVE, slots: this.slotTargets } as const;
    this.engine = new AudioEngine(options, thread).on('notice', this.notify);
    this.store = new Store(home, this.notify);
    this.library = new PatchLibrary(this.store);
    this.sets = new SetLibrary(this.store);
    this.slots.on('change', () => this.changed());
  }

  /** For the editor. Undefined until a state has been loaded. */
  get parts(): PluginParts | undefined {
    const { store, library, sets, engine, live, slots } = this;
    return live && { store, library, sets, engine, live, slots };
  }

  /** Undefined while the DAW's own is to be kept. */
  get state(): string | undefined {
    this.engine.takeReports();
    const set = this.problem === undefined ? this.live?.session.state.set : undefined;
    return set && formatState({ set, slots: this.slots.targets });
  }

  /** No text stands for a new instance. Resolves once the audio thread has been sent all of it. */
  async load(text: string): Promise<Refusal | undefined> {
    let state: PluginState = { set: newSet(), slots: [] };
    let refusal: InputError | undefined;
    try {
      if (text !== '') state = readState(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal = error;
    }
    this.engine.takeReports();
    this.live?.session.openSet(state.set, null);
    const { session, link } = (this.live ??= this.start(state));
    this.loading = session.selected.loading;
    this.problem =
      refusal &&
      `The sound that the project stores cannot be opened: ${refusal.message} It stays in the project, and this instance is silent, until you choose a patch.`;
    if (this.problem) this.notify(this.problem);
    this.slots.load(state.slots);
    await link.ready();
    return refusal && (isFromNewerVersion(refusal) ? 'newer' : 'damaged');
  }

  private readonly notify = (text: string): void => void this.emit('notice', text);

  private start({ set }: PluginState): LiveSession {
    const { library: patches, sets, notify } = this;
    const session = new Session(patches, sets, stateOf(set, null, patches));
    const cache = cacheFolder(this.home);
    const live = new LiveSession(this.engine, session, { patches, sets, cache, notify, seed: SEED });
    // Their numbers count the library's patches, and a project must not depend on those.
    live.controllers.programChanges = 'off';
    session.on('change', () => this.changed()).on('turn', () => this.emit('change'));
    return live;
  }

  private changed(): void {
    if (!this.live) return;
    const { patch, loading } = this.live.session.selected;
    if (loading !== this.loading) this.problem = undefined;
    const layouts = { master: MASTER_LAYOUT, strip: STRIP_LAYOUT, patch: layoutOfInstrument(patch.instrument) };
    this.slots.targets.forEach((target, slot) => {
      const index = target ? LAYOUTS[layouts[target.scope]].indexOf(target.key) : -1;
      Atomics.store(this.slotTargets, slot, target && index >= 0 ? targetOf(layouts[target.scope], index) : NO_TARGET);
    });
    this.emit('change');
  }
}
