// What a mixer holds, and the edits that change it.
import type { KeyPitches } from '../../midi/scala';
import { defaultValues, type ParameterValue, type ParameterValues } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { MASTER_PARAMETERS } from '../parameters';
import type { Binding, Scope } from './bindings';

/** Solo acts within a group, so that soloing a track leaves the performer and the click alone. */
export type StripGroup = 'set' | 'score' | 'metronome' | 'preview';

export interface StripRouting {
  /** Null hears every MIDI input. */
  readonly port: string | null;
  readonly learned: readonly Binding[];
  /** A gain on top of the fader's, which keeps a band as loud as one player. */
  readonly trim: number;
}

export interface StripConfig extends StripRouting {
  readonly id: number;
  readonly group: StripGroup;
  /** Goes before its warnings. */
  readonly title?: string;
  readonly seed: number;
  readonly settings: ParameterValues;
  /** Prepared. A strip without one is silent. */
  readonly patch?: Patch;
  /** While this stays the same, a patch that differs is an edit of the last, and the instrument is not built again. */
  readonly build?: string;
}

export interface MixerConfig {
  readonly strips: readonly StripConfig[];
  readonly master: ParameterValues;
  readonly learned: readonly Binding[];
  readonly pitches?: KeyPitches;
}

/** One control. `strip` is an id, and means nothing to the master section. */
export interface Control {
  readonly strip: number;
  readonly scope: Scope;
  readonly key: string;
}

/** A checked value for one control. */
export interface RackChange extends Control {
  readonly value: ParameterValue;
}

export type MixerEdit =
  | { readonly kind: 'change'; readonly change: RackChange }
  | { readonly kind: 'add'; readonly strip: StripConfig }
  | { readonly kind: 'remove'; readonly strip: number }
  | { readonly kind: 'order'; readonly strips: readonly number[] }
  | { readonly kind: 'load'; readonly strip: number; readonly patch: Patch }
  | { readonly kind: 'route'; readonly strip: number; readonly routing: StripRouting }
  | { readonly kind: 'bind-master'; readonly learned: readonly Binding[] }
  | { readonly kind: 'tune'; readonly pitches: KeyPitches | undefined };

export const EMPTY_MIXER: MixerConfig = { strips: [], master: defaultValues(MASTER_PARAMETERS), learned: [] };

export const NO_BINDINGS: readonly Binding[] = [];

export function configWith(config: MixerConfig, { strip: id, scope, key, value }: RackChange): MixerConfig {
  if (scope === 'master') return { ...config, master: { ...config.master, [key]: value } };
  const changed = (strip: StripConfig): StripConfig =>
    scope === 'strip'
      ? { ...strip, settings: { ...strip.settings, [key]: value } }
      : { ...strip, patch: strip.patch && withParameters(strip.patch, { [key]: value }) };
  return { ...config, strips: config.strips.map((strip) => (strip.id === id ? changed(strip) : strip)) };
}

export function configAfter(config: MixerConfig, edit: MixerEdit): MixerConfig {
  const { strips } = config;
  const withStrip = (id: number, fields: Partial<StripConfig>): MixerConfig => ({
    ...config,
    strips: strips.map((strip) => (strip.id === id ? { ...strip, ...fields } : strip)),
  });
  switch (edit.kind) {
    case 'change':
      return configWith(config, edit.change);
    case 'add':
      return { ...config, strips: [...strips, edit.strip] };
    case 'remove':
      return { ...config, strips: strips.filter(({ id }) => id !== edit.strip) };
    case 'order':
      return { ...config, strips: edit.strips.flatMap((wanted) => strips.filter(({ id }) => id === wanted)) };
    case 'load':
      return withStrip(edit.strip, { patch: edit.patch });
    case 'route':
      return withStrip(edit.strip, edit.routing);
    case 'bind-master':
      return { ...config, learned: edit.learned };
    case 'tune':
      return { ...config, pitches: edit.pitches };
  }
}

function changesBetween(strip: number, scope: Scope, from: ParameterValues, to: ParameterValues): MixerEdit[] {
  return Object.entries(from === to ? {} : to)
    .filter(([key, value]) => from[key] !== value)
    .map(([key, value]) => ({ kind: 'change', change: { strip, scope, key, value } }));
}

function stripEdits(before: StripConfig | undefined, after: StripConfig): MixerEdit[] {
  if (!before) return [{ kind: 'add', strip: after }];
  const { id: strip, port, learned, trim, patch } = after;
  const edits = changesBetween(strip, 'strip', before.settings, after.settings);
  if (port !== before.port || learned !== before.learned || trim !== before.trim)
    edits.push({ kind: 'route', strip, routing: { port, learned, trim } });
  if (!patch) return edits;
  if (before.build !== after.build || !before.patch) return [...edits, { kind: 'load', strip, patch }];
  return [...edits, ...changesBetween(strip, 'patch', before.patch.parameters, patch.parameters)];
}

/** For a step that is more than one control's, such as an undo or a new set. */
export function editsBetween(before: MixerConfig, after: MixerConfig): MixerEdit[] {
  const earlier = new Map(before.strips.map((strip) => [strip.id, strip]));
  const ids = after.strips.map(({ id }) => id);
  const edits = changesBetween(0, 'master', before.master, after.master);
  if (before.pitches !== after.pitches) edits.push({ kind: 'tune', pitches: after.pitches });
  if (before.learned !== after.learned) edits.push({ kind: 'bind-master', learned: after.learned });
  for (const strip of earlier.keys()) if (!ids.includes(strip)) edits.push({ kind: 'remove', strip });
  for (const strip of after.strips) edits.push(...stripEdits(earlier.get(strip.id), strip));
  // New strips go to the end.
  const reached = [...new Set([...earlier.keys(), ...ids])].filter((id) => ids.includes(id));
  if (reached.some((id, index) => id !== ids[index])) edits.push({ kind: 'order', strips: ids });
  return edits;
}
