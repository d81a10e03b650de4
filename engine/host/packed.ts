// The commands that are too large for a record, in the form in which a host takes them: with nothing left to work out.
import type { StripGroup } from './mixer/edits';
import type { PlaybackKind } from './sequencer/commands';
import type { PackedPlan } from './sequencer/plan';

/** A patch, ready to be copied into a model. It is loaded once, since the model may write to its arrays. */
export interface PatchDesign {
  readonly layout: number;
  readonly name: string;
  readonly parameters: Float64Array;
  /** What its instrument's `design` gave. */
  readonly model: unknown;
}

export interface PackedBinding {
  readonly controller: number;
  readonly layout: number;
  readonly index: number;
  /** For each position of the controller. */
  readonly values: Float64Array;
}

export interface PackedRouting {
  readonly port: string | null;
  readonly learned: readonly PackedBinding[];
  readonly trim: number;
}

export interface PackedStrip {
  readonly id: number;
  readonly group: StripGroup;
  readonly title: string | undefined;
  readonly seed: number;
  readonly settings: Float64Array;
  readonly routing: PackedRouting;
}

export type PackedEdit =
  | { readonly kind: 'add'; readonly strip: PackedStrip }
  | { readonly kind: 'remove'; readonly strip: number }
  | { readonly kind: 'order'; readonly strips: readonly number[] }
  | { readonly kind: 'load'; readonly strip: number; readonly design: PatchDesign }
  | { readonly kind: 'route'; readonly strip: number; readonly routing: PackedRouting }
  | { readonly kind: 'bind-master'; readonly learned: readonly PackedBinding[] }
  | { readonly kind: 'tune'; readonly pitches: Float64Array | undefined };

/** These need no packing. */
export type PlainCommand =
  | { readonly kind: 'stop'; readonly what: PlaybackKind }
  | { readonly kind: 'metronome'; readonly on: boolean }
  | { readonly kind: 'arm'; readonly strip: number | undefined }
  | { readonly kind: 'lose-port'; readonly port: string }
  /** Whether what is played is reported. Each strip then begins with the messages that say how its channels bend. */
  | { readonly kind: 'record'; readonly on: boolean }
  | { readonly kind: 'panic' };

export type PackedCommand =
  | PackedEdit
  | PlainCommand
  | { readonly kind: 'play'; readonly what: PlaybackKind; readonly plan: PackedPlan }
  | { readonly kind: 'replace'; readonly plan: PackedPlan };
