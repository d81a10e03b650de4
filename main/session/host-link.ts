// Sends the host what changes in the session. A patch that needs slow preparation goes once that is done, and what was
// playing plays on in the meantime.
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../engine/errors';
import {
  configWith,
  editsBetween,
  EMPTY_MIXER,
  type MixerConfig,
  type RackChange,
  type StripConfig,
} from '../../engine/host/mixer/edits';
import { settingsFor } from '../../engine/host/patch-effects';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import { allStrips, masterOf, type SessionStrip } from '../../engine/host/sets/session-state';
import type { RackSet } from '../../engine/host/sets/set';
import { pitchesOf } from '../../engine/host/sets/set-file';
import type { Patch } from '../../engine/patches/patch';
import { METRONOME_PATCH, METRONOME_STRIP } from '../../engine/score/perform/metronome';
import { preparationKey, readCached } from '../jobs/preparation';
import { factoryPatch } from '../library/factory';
import { newSerial } from './draft';
import type { Session } from './session';

export type Preparer = (patch: Patch, folder: string, signal: AbortSignal) => Promise<unknown>;

export interface LinkOptions {
  readonly send: (command: HostCommand) => void;
  /** The folder of prepared patches. */
  readonly cache: string;
  readonly prepareAside: Preparer;
  readonly notify: (text: string) => void;
  readonly seed: number;
}

interface Work {
  readonly stop: AbortController;
  /** Never rejects. */
  done: Promise<void>;
  result?: unknown;
}

/** A knob must rest this long before the work on its new value starts. */
const KNOB_REST_MS = 150;

function metronomeStrip(): StripConfig {
  const patch = { ...factoryPatch(METRONOME_PATCH), effects: undefined };
  return {
    id: METRONOME_STRIP,
    group: 'metronome',
    seed: 0,
    trim: 1,
    port: null,
    learned: [],
    settings: settingsFor(patch),
    patch,
  };
}

function isTurnOf(build: string | undefined, loading: number): boolean {
  return build?.startsWith(`${loading} `) ?? false;
}

export class HostLink {
  private sent: MixerConfig = EMPTY_MIXER;
  private tuning: Pick<RackSet, 'scale' | 'keymap'> = { scale: null, keymap: null };
  private metronome: StripConfig | undefined;
  private previews: readonly SessionStrip[] = [];
  private readonly keys = new WeakMap<Patch, string | undefined>();
  private readonly work = new Map<string, Work>();

  constructor(
    private readonly session: Session,
    private readonly options: LinkOptions,
  ) {
    session.on('change', () => this.follow()).on('turn', (change, heard) => this.turn(change, heard));
    this.follow();
  }

  /** The metronome's strip is built when it is first wanted. */
  needMetronome(): void {
    this.metronome ??= metronomeStrip();
    this.follow();
  }

  /** Gives each patch a strip outside the session, in place of any such strips before. Returns their ids. */
  preview(patches: readonly Patch[]): number[] {
    const unsaved = { patchId: null, port: null, learned: [], edited: false, compare: null };
    this.previews = patches.map((patch) => ({
      ...unsaved,
      id: newSerial(),
      loading: newSerial(),
      patch,
      settings: settingsFor(patch),
    }));
    this.follow();
    return this.previews.map(({ id }) => id);
  }

  /** Resolves once every patch that can be prepared has been sent, with whether the score's all were. */
  async ready(): Promise<boolean> {
    for (let awaited: Work[] = []; [...this.work.values()].some((work) => !awaited.includes(work));) {
      awaited = [...this.work.values()];
      await Promise.all(awaited.map(({ done }) => done));
    }
    return (
      this.session.state.score?.strips.every((strip) => this.sentAs(strip.id)?.build === this.buildOf(strip)) ?? true
    );
  }

  close(): void {
    this.dropWork([]);
  }

  private sentAs(id: number): StripConfig | undefined {
    return this.sent.strips.find((strip) => strip.id === id);
  }

  /** One that the host has `heard` came from there. Sending it back would undo any that it has made since. */
  private turn(change: RackChange, heard: boolean): void {
    const { strip: id, scope } = change;
    if (scope === 'patch' && this.sentAs(id)?.build !== this.buildOf(this.session.strip(id))) return this.follow();
    this.sent = configWith(this.sent, change);
    if (!heard) this.options.send({ kind: 'change', change });
  }

  /** For a step that is more than one control's. */
  private follow(): void {
    const { state } = this.session;
    const { set } = state;
    const wanted = [...allStrips(state), ...this.previews];
    const toBuild = wanted.filter((strip) => this.sentAs(strip.id)?.build !== this.buildOf(strip));
    this.dropWork(toBuild.map(({ patch }) => this.keyOf(patch)));
    const strips = wanted.map((strip, index) => this.configOf(strip, index));
    // A new set comes whole, or there would be a gap in it.
    if (strips.some(({ group, patch }) => group === 'set' && !patch)) return;
    const retuned = set.scale !== this.tuning.scale || set.keymap !== this.tuning.keymap;
    const config = {
      strips: this.metronome ? [...strips, this.metronome] : strips,
      master: masterOf(state),
      learned: set.learned,
      pitches: retuned ? pitchesOf(set) : this.sent.pitches,
    };
    const edits = editsBetween(this.sent, config);
    this.sent = config;
    this.tuning = set;
    if (edits.length > 0) this.options.send({ kind: 'edits', edits });
  }

  private configOf(strip: SessionStrip, index: number): StripConfig {
    const { id, port, learned, settings, track, loading } = strip;
    const { title, trim = 1, seed = this.options.seed + index } = track ?? {};
    const group = this.previews.includes(strip) ? 'preview' : track ? 'score' : 'set';
    const config = { id, group, title, seed, trim, port, learned, settings } as const;
    const last = this.sentAs(id);
    const build = this.buildOf(strip);
    const byKnob = isTurnOf(last?.build, loading);
    const patch = last?.build === build ? strip.patch : this.prepared(strip.patch, byKnob);
    if (patch) return { ...config, patch, build };
    // The last patch keeps its effects for as long as it plays.
    return {
      ...config,
      patch: last?.patch,
      build: last?.build,
      settings: last?.patch && !byKnob ? last.settings : settings,
    };
  }

  private buildOf({ loading, patch }: SessionStrip): string {
    return `${loading} ${this.keyOf(patch) ?? ''}`;
  }

  private keyOf(patch: Patch): string | undefined {
    if (!this.keys.has(patch)) this.keys.set(patch, preparationKey(patch));
    return this.keys.get(patch);
  }

  /** Undefined until the work is done. */
  private prepared(patch: Patch, byKnob: boolean): Patch | undefined {
    const key = this.keyOf(patch);
    if (key === undefined) return patch;
    const prepared = this.work.has(key) ? this.work.get(key)?.result : readCached(this.options.cache, key);
    if (prepared !== undefined) return { ...patch, prepared };
    if (!this.work.has(key)) {
      const work: Work = { stop: new AbortController(), done: Promise.resolve() };
      this.work.set(key, work);
      work.done = this.prepare(work, patch, byKnob ? KNOB_REST_MS : 0);
    }
    return undefined;
  }

  private async prepare(work: Work, patch: Patch, delayMs: number): Promise<void> {
    const { prepareAside, cache, notify } = this.options;
    const { signal } = work.stop;
    try {
      await pause(delayMs, undefined, { signal });
      work.result = await prepareAside(patch, cache, signal);
      if (!signal.aborted) this.follow();
    } catch (error) {
      if (!signal.aborted) notify(`${patch.name} could not be prepared: ${messageOf(error)}`);
    }
  }

  private dropWork(stillNeeded: readonly (string | undefined)[]): void {
    for (const [key, { stop }] of this.work) {
      if (stillNeeded.includes(key)) continue;
      stop.abort();
      this.work.delete(key);
    }
  }
}
