// A set: the whole rack, with its patches and its tuning inside it.
import { decodeText } from '../../formats/text/decode';
import { defaultValues, type ParameterValues } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Binding } from '../mixer/bindings';
import { MASTER_PARAMETERS } from '../parameters';
import { settingsFor } from '../patch-effects';

export const SET_FORMAT = 1;
export const MAX_STRIPS = 12;
export const MAX_SET_BYTES = 32 * 1024 * 1024;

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

export function stripFor(patch: Patch, patchId: string | null): SetStrip {
  return { patch, patchId, port: null, settings: settingsFor(patch), learned: [] };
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

/** Tells a set's file from a patch's, before either is checked. */
export function looksLikeSet(bytes: Uint8Array): boolean {
  return /"strips"\s*:/.test(decodeText(bytes).text);
}

export function formatSet(set: RackSet): string {
  return `${JSON.stringify(storedForm(set), null, 2)}\n`;
}
