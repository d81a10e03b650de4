// Hands patches and their edits to the engine, after any slow preparation. The last patch plays on in the meantime.
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../../engine/errors';
import type { ParameterValue } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import { preparationKey, readCached } from '../jobs/preparation';

export interface PatchPlayer {
  load(patch: Patch): void;
  setParameter(key: string, value: ParameterValue): void;
}

export type Preparer = (patch: Patch, folder: string, signal: AbortSignal) => Promise<unknown>;

/** A knob must rest this long before the work on its new value starts. */
const KNOB_REST_MS = 150;

export class PatchLoader {
  private key: string | undefined;
  private work: AbortController | undefined;

  /** `patch` is the one that the engine starts with, and `folder` holds the cache. */
  constructor(
    private readonly engine: PatchPlayer,
    private patch: Patch,
    private readonly folder: string,
    private readonly prepareAside: Preparer,
    private readonly notify: (text: string) => void,
  ) {
    this.key = preparationKey(patch);
  }

  load(patch: Patch, delayMs = 0): void {
    this.close();
    this.patch = patch;
    this.key = preparationKey(patch);
    const prepared = this.key === undefined ? undefined : readCached(this.folder, this.key);
    if (this.key === undefined || prepared !== undefined) this.engine.load({ ...patch, prepared });
    else void this.loadWhenPrepared(delayMs);
  }

  /** `patch` already has the new value of `key`. */
  edit(patch: Patch, key: string): void {
    this.patch = patch;
    if (preparationKey(patch) !== this.key) this.load(patch, KNOB_REST_MS);
    else if (!this.work) this.engine.setParameter(key, patch.parameters[key]);
  }

  close(): void {
    this.work?.abort();
    this.work = undefined;
  }

  private async loadWhenPrepared(delayMs: number): Promise<void> {
    const { signal } = (this.work = new AbortController());
    try {
      await pause(delayMs, undefined, { signal });
      const prepared = await this.prepareAside(this.patch, this.folder, signal);
      signal.throwIfAborted();
      this.work = undefined;
      this.engine.load({ ...this.patch, prepared });
    } catch (error) {
      // The work stays open, so that edits meant for this patch never reach the one that still plays.
      if (!signal.aborted) this.notify(`${this.patch.name} could not be prepared: ${messageOf(error)}`);
    }
  }
}
