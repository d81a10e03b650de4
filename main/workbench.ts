import { InputError } from '../engine/errors';
import { instrumentById } from '../engine/instruments/registry';
import { checkValue, type ParameterValue } from '../engine/patches/parameters';
import { type Patch, withParameters } from '../engine/patches/patch';
import { checkPatch } from '../engine/patches/patch-file';
import { FIRST_PATCH } from './library/factory';
import { isUserPatch, type PatchLibrary } from './library/patches';
import type { Preferences } from './library/preferences';
import type { WorkbenchState } from './protocol';

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The patch being played and edited, and its place in the library. */
export class Workbench {
  state: WorkbenchState;

  /** Takes up where the last run left off, unsaved edits included. */
  constructor(
    private readonly library: PatchLibrary,
    { id, draft }: Preferences['workbench'],
  ) {
    const saved = id === undefined ? undefined : unlessRefused(() => this.opened(id));
    const edited = draft === undefined ? undefined : unlessRefused(() => checkPatch(draft));
    this.state = edited ? { id: saved?.id ?? null, patch: edited, edited: true } : (saved ?? this.opened(FIRST_PATCH));
  }

  get remembered(): Preferences['workbench'] {
    const { id, patch, edited } = this.state;
    return { id: id ?? undefined, draft: edited ? patch : undefined };
  }

  load(id: string): Patch {
    this.state = this.opened(id);
    return this.state.patch;
  }

  setParameter(key: string, value: unknown): ParameterValue {
    const { id, patch } = this.state;
    const checked = checkValue(instrumentById(patch.instrument).parameters, key, value);
    this.state = { id, patch: withParameters(patch, { [key]: checked }), edited: true };
    return checked;
  }

  /** Under its own name a user's patch is updated. Anything else becomes a new patch, and no other is overwritten. */
  save(name: string): void {
    const { id, patch: before } = this.state;
    const patch = checkPatch({ ...before, name });
    const updated = id !== null && isUserPatch(id) && patch.name === before.name && this.library.replace(id, patch);
    this.state = { id: updated ? id : this.library.add(patch), patch, edited: false };
  }

  /** A deleted patch stays on the bench, so that it can still be saved again. */
  delete(id: string): void {
    this.library.delete(id);
    if (id === this.state.id) this.state = { ...this.state, id: null, edited: true };
  }

  private opened(id: string): WorkbenchState {
    return { id, patch: this.library.get(id), edited: false };
  }
}
