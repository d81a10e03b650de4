// The workstation's work is shared among request handlers. Each answers its own requests, and keeps the windows up to date.
import type { Patch } from '../engine/patches/patch';
import type { AudioEngine } from './audio/audio-engine';
import type { PatchLibrary } from './library/patches';
import type { Preferences } from './library/preferences';
import type { SetLibrary } from './library/sets';
import type { Store } from './library/store';
import type { Update } from './protocol';

export type Send = (update: Update) => void;

export interface FileFilter {
  readonly name: string;
  readonly extensions: readonly string[];
}

/** The system's own dialogs. Each resolves with a path, or with undefined if the user cancels. */
export interface FileDialogs {
  open(filter: FileFilter): Promise<string | undefined>;
  save(suggested: string, filter: FileFilter): Promise<string | undefined>;
}

/** What the handlers have in common. */
export interface Services {
  /** The library's folder. */
  readonly home: string;
  readonly store: Store;
  readonly library: PatchLibrary;
  readonly sets: SetLibrary;
  readonly engine: AudioEngine;
  /** Tells every window. */
  readonly broadcast: Send;
  /** A failure is told to the windows, and not thrown. */
  remember<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void;
  /** The patch under the player's hands, with its edits. */
  currentPatch(): Patch;
  /** Stores a patch in the library, puts it under the player's hands, and returns its id. */
  adopt(patch: Patch): string;
}

export interface RequestHandler<Request> {
  /** Tells a window that has just connected how things stand. */
  greet(send: Send): void;
  /** `reply` reaches the window that asked. So does anything thrown, as a notice. */
  handle(request: Request, reply: Send): Promise<void> | void;
  close(): void;
}
