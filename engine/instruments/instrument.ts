// What every instrument provides. A model is physics and knows gestures; a player turns notes into gestures.
import type { ZodType } from 'zod';
import type { AudioInput } from '../dsp/audio-input';
import type { Controls } from '../midi/controls';
import type { Declarations, ParameterValues, Section } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import type { Random } from '../random';
import type { Hertz, Seconds } from '../units';
import type { Articulation } from './articulation';

export const QUALITIES = ['live', 'studio'] as const;
export type Quality = (typeof QUALITIES)[number];

export interface Gesture {
  readonly kind: string;
}

/** What a model and its player work with. */
export interface ModelContext {
  readonly rate: Hertz;
  readonly quality: Quality;
  /** Controls move once in this time, whatever the block size. */
  readonly tickPeriod: Seconds;
  readonly patch: Patch;
  /** The parameters as they are now. The record changes in place, and `reconfigure` follows each change. */
  readonly values: ParameterValues;
  readonly controls: Controls;
  readonly random: Random;
  readonly warn: (message: string) => void;
}

export interface Model<Known extends Gesture = Gesture> {
  /** False while it would render only zeros. It may change in any method but `render`. */
  readonly sounding: boolean;
  /** The model copies what it needs, so a caller may use the same record again. */
  perform(gesture: Known): void;
  reconfigure(): void;
  tick(): void;
  /** Comes before `render`, with the arguments of `AudioInput.read`. Returns how many of the frames are to be rendered now. */
  hear?(input: AudioInput, frame: number, index: number, frames: number): number;
  /** Writes `frames` frames from index 0. They never run past the next tick. */
  render(left: Float32Array, right: Float32Array, frames: number): void;
  /** Stops all sound within a few milliseconds. */
  silence(): void;
  /** Copies its state into a cleared snapshot, as snapshot.ts lays that out. It never changes the sound. */
  show(snapshot: Float32Array): void;
  /** The same for its gates. Says whether it has any. */
  trace?(row: Float32Array): boolean;
}

export interface Player {
  noteOn(key: number, velocity: number, articulation?: Articulation): void;
  noteOff(key: number): void;
  releaseAll(): void;
  /** Forgets every note and where the hands were. */
  reset(): void;
  controlsChanged(): void;
  /** Follows the events of one frame, so that notes that start together are fingered together. */
  act(): void;
  reconfigure(): void;
  tick(): void;
}

export interface KeyRange {
  readonly lowest: number;
  readonly highest: number;
}

/** Work on a patch that is too slow for the audio thread. Inputs and results are plain JSON, so they can be cached. */
export interface Preparation<Input = unknown, Result = unknown> {
  /** Raised whenever an input would give another result than it did. */
  readonly version: number;
  /** All that the work depends on, or undefined if this patch needs none. */
  inputFor(patch: Patch): Input | undefined;
  solve(input: Input): Result;
}

export interface Instrument {
  readonly id: string;
  readonly name: string;
  readonly sections: readonly Section[];
  readonly parameters: Declarations;
  /** Checks a patch's `data`, if the instrument takes any. Each message must read on from the field's name. */
  readonly dataSchema?: ZodType;
  /** Its model gets the result from `preparedFor`. */
  readonly preparation?: Preparation;
  /** The factory patches that play General MIDI programs, which count from 0. */
  readonly programs: Readonly<Record<number, string>>;
  /** The factory patch for General MIDI's percussion channel. */
  readonly percussion?: string;
  range(values: ParameterValues): KeyRange;
  /** The keys that make the most work when they sound together, for benchmarks and for warming up. */
  busiestChord(values: ParameterValues): readonly number[];
  /** Whether an audio input plays it, with these values. */
  hears?(values: ParameterValues): boolean;
  create(context: ModelContext): { model: Model; player: Player };
}
