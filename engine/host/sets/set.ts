// A set: the whole rack, with its patches and its tuning inside it.
import { defaultValues, type ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../parameters';

export const SET_FORMAT = 1;
export const MAX_STRIPS = 12;
export const MAX_SET_BYTES = 32 * 1024 * 1024;

/** Whose control a key names: the instrument's, its strip's, or the master section's. */
export const SCOPES = ['patch', 'strip', 'master'] as const;
export type Scope = (typeof SCOPES)[number];

/** A MIDI controller that turns a control. */
export interface Binding {
  readonly controller: number;
  readonly scope: Scope;
  readonly key: string;
}

/** One instrument, the keys that reach it, and its way to the output. */
export interface SetStrip {
  readonly patch: Patch;
  /** The library's patch that it came from. The set does not depend on that. */
  readonly patchId: string | null;
  /** Null hears every MIDI input. */
  readonly port: string | null;
  readonly settings: ParameterValues;
  readonly learned: readonly Binding[];
}

/** A Scala file, as it was written. */
export interface TuningFile {
  readonly name: string;
  readonly text: string;
}

export interface RackSet<Strip extends SetStrip = SetStrip> {
  readonly format: typeof SET_FORMAT;
  readonly name: string;
  readonly strips: readonly Strip[];
  readonly master: ParameterValues;
  readonly learned: readonly Binding[];
  readonly scale: TuningFile | null;
  readonly keymap: TuningFile | null;
}

export function newlyLearned(before: readonly Binding[], after: readonly Binding[]): number[] {
  return after.map(({ controller }) => controller).filter((number) => !before.some((old) => old.controller === number));
}

export function stripFor(patch: Patch, patchId: string | null): SetStrip {
  return { patch, patchId, port: null, settings: defaultValues(STRIP_PARAMETERS), learned: [] };
}

export function setOf(name: string, strips: readonly SetStrip[]): RackSet {
  return {
    format: SET_FORMAT,
    name,
    strips,
    master: defaultValues(MASTER_PARAMETERS),
    learned: [],
    scale: null,
    keymap: null,
  };
}

/** Only what a set stores, for strips that carry more. */
export function storedForm(set: RackSet): RackSet {
  const strips = set.strips.map(({ patch, patchId, port, settings, learned }) => ({
    patch,
    patchId,
    port,
    settings,
    learned,
  }));
  return { ...set, strips };
}

export function formatSet(set: RackSet): string {
  return `${JSON.stringify(storedForm(set), null, 2)}\n`;
}
