// Keeps the engine's rack like the workbench's, by sending it the differences. A patch that needs slow preparation
// goes once that is done, and what was playing plays on in the meantime.
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../engine/errors';
import type { RackChange } from '../../engine/host/mixer/edits';
import { type SessionState, type SessionStrip, withChange } from '../../engine/host/sets/session-state';
import type { Scope } from '../../engine/host/sets/set';
import { pitchesOf } from '../../engine/host/sets/set-file';
import type { ParameterValues } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import type { Letter } from '../audio/messages';
import { preparationKey, readCached } from '../jobs/preparation';

export type Preparer = (patch: Patch, folder: string, signal: AbortSignal) => Promise<unknown>;

/** A knob must rest this long before the work on its new value starts. */
const KNOB_REST_MS = 150;

function layoutOf({ set }: SessionState): string {
  return JSON.stringify([
    set.strips.map(({ id, port, learned }) => [id, port, learned]),
    set.learned,
    set.scale,
    set.keymap,
  ]);
}

export class RackSync {
  private wanted: SessionState | undefined;
  private sent: SessionState | undefined;
  /** For each strip that was sent, the key of the preparation that it has. */
  private readonly sentKeys = new Map<number, string | undefined>();
  private readonly keys = new WeakMap<Patch, string | undefined>();
  private readonly work = new Map<string, { readonly stop: AbortController; result?: unknown }>();

  /** `folder` holds the cache. */
  constructor(
    private readonly post: (letter: Letter) => void,
    private readonly folder: string,
    private readonly prepareAside: Preparer,
    private readonly notify: (text: string) => void,
  ) {}

  /** The engine has made this change by itself. Sending it back would undo any that it has made since. */
  assume(change: RackChange): void {
    if (this.sent) this.sent = withChange(this.sent, change);
  }

  follow(bench: SessionState): void {
    this.wanted = bench;
    const before = (id: number): SessionStrip | undefined => this.sent?.set.strips.find((strip) => strip.id === id);
    const toLoad = bench.set.strips.filter((strip) => this.needsLoading(strip, before(strip.id)));
    this.dropWork(toLoad.map(({ patch }) => this.keyOf(patch)));
    const ready = new Map(
      toLoad.map((strip) => [strip.id, this.prepared(strip.patch, strip.loading === before(strip.id)?.loading)]),
    );
    const waits = (id: number): boolean => ready.has(id) && !ready.get(id);
    // A new set comes whole, or there would be a gap in it.
    if (bench.set.strips.some(({ id }) => waits(id) && !before(id))) return;
    const strips = bench.set.strips.map((strip) => {
      const { patch, loading } = (waits(strip.id) ? before(strip.id) : undefined) ?? strip;
      return { ...strip, patch, loading };
    });
    for (const { id, patch, settings } of strips) {
      const last = before(id);
      if (last) this.sendChanges(id, 'strip', last.settings, settings);
      if (last && !ready.has(id)) this.sendChanges(id, 'patch', last.patch.parameters, patch.parameters);
      if (ready.get(id)) this.sentKeys.set(id, this.keyOf(patch));
    }
    if (this.sent && layoutOf(this.sent) === layoutOf(bench) && ![...ready.values()].some(Boolean)) {
      this.sendChanges(0, 'master', this.sent.set.master, bench.set.master);
    } else {
      const plans = strips.map(({ id, port, settings, learned }) => ({
        id,
        port,
        settings,
        learned,
        patch: ready.get(id),
      }));
      const { master, learned } = bench.set;
      this.post({ kind: 'plan', plan: { strips: plans, master, learned, pitches: pitchesOf(bench.set) } });
    }
    this.sent = { ...bench, set: { ...bench.set, strips } };
    for (const id of this.sentKeys.keys()) if (!strips.some((strip) => strip.id === id)) this.sentKeys.delete(id);
  }

  close(): void {
    this.dropWork([]);
  }

  private keyOf(patch: Patch): string | undefined {
    if (!this.keys.has(patch)) this.keys.set(patch, preparationKey(patch));
    return this.keys.get(patch);
  }

  private needsLoading({ id, patch, loading }: SessionStrip, last: SessionStrip | undefined): boolean {
    if (last?.loading !== loading) return true;
    return (
      patch.data !== last.patch.data ||
      patch.decayTables !== last.patch.decayTables ||
      this.keyOf(patch) !== this.sentKeys.get(id)
    );
  }

  private sendChanges(strip: number, scope: Scope, from: ParameterValues, to: ParameterValues): void {
    if (from === to) return;
    for (const [key, value] of Object.entries(to))
      if (from[key] !== value) this.post({ kind: 'change', change: { strip, scope, key, value } });
  }

  /** Undefined until the work is done. */
  private prepared(patch: Patch, byKnob: boolean): Patch | undefined {
    const key = this.keyOf(patch);
    if (key === undefined) return patch;
    const prepared = this.work.has(key) ? this.work.get(key)?.result : readCached(this.folder, key);
    if (prepared !== undefined) return { ...patch, prepared };
    if (!this.work.has(key)) void this.prepare(key, patch, byKnob ? KNOB_REST_MS : 0);
    return undefined;
  }

  private async prepare(key: string, patch: Patch, delayMs: number): Promise<void> {
    const job = { stop: new AbortController(), result: undefined as unknown };
    const { signal } = job.stop;
    this.work.set(key, job);
    try {
      await pause(delayMs, undefined, { signal });
      job.result = await this.prepareAside(patch, this.folder, signal);
      if (!signal.aborted && this.wanted) this.follow(this.wanted);
    } catch (error) {
      if (!signal.aborted) this.notify(`${patch.name} could not be prepared: ${messageOf(error)}`);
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
