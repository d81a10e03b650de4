// What every instrument provides. A model is physics and knows gestures; a player turns notes into gestures.
// Both are built once, with room for any patch, and then play one patch after another. Only their constructors allocate.
import type { ZodType } from 'zod';
import type { AudioInput } from '../dsp/audio-input';
import type { Changes } from '../patches/changes';
import type { Declarations, ParameterValues, Section } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import type { ModelContext, RenderFormat } from './context';
import type { Place } from './fingering';
import type { NoteMarks } from './note-marks';

export interface Gesture {
  readonly kind: string;
}

export interface Model<Known extends Gesture = Gesture, Design = unknown> {
  /** False while it would render only zeros. It may change in any method but `render`. */
  readonly sounding: boolean;
  /** The model copies what it needs, so a caller may use the same record again. */
  perform(gesture: Known): void;
  /** Becomes a patch at rest, whose values the context has by now. Nothing that it has played may leave a trace. */
  load(design: Design): void;
  /** Follows a change of the values, with no more work than that calls for. */
  update(changes: Changes): void;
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
  /** Comes after the model's, and likewise leaves no trace. */
  load(): void;
  /** Comes before the model's. */
  update(changes: Changes): void;
  noteOn(key: number, velocity: number, marks: NoteMarks): void;
  noteOff(key: number): void;
  releaseAll(): void;
  /** Forgets every note and where the hands were. */
  reset(): void;
  controlsChanged(): void;
  /** Follows the events of one frame, so that notes that start together are fingered together. */
  act(): void;
  tick(): void;
  /** For notation: where it has put a note that sounds. */
  placeOf?(key: number): Place | undefined;
}

export interface KeyRange {
  readonly lowest: number;
  readonly highest: number;
}

/** The part of a design that is slow enough to keep. Inputs and results are plain JSON, so they can be cached. */
export interface Preparation<Input = unknown, Result = unknown> {
  /** Raised whenever an input would give another result than it did. */
  readonly version: number;
  /** All that the work depends on, or undefined if this patch needs none. */
  inputFor(patch: Patch): Input | undefined;
  solve(input: Input): Result;
}

export interface Instrument<Values = unknown, Design = unknown> {
  readonly id: string;
  readonly name: string;
  readonly sections: readonly Section[];
  readonly parameters: Declarations;
  /** Checks a patch's `data`, if the instrument takes any. Each message must read on from the field's name. */
  readonly dataSchema?: ZodType;
  /** Its `design` gets the result from `preparedFor`. */
  readonly preparation?: Preparation;
  /** The factory patches that play General MIDI programs, which count from 0. */
  readonly programs: Readonly<Record<number, string>>;
  /** The factory patches for General MIDI's percussion channel. Each plays its program and those up to the next. */
  readonly kits?: Readonly<Record<number, string>>;
  range(values: ParameterValues): KeyRange;
  /** The keys that make the most work when they sound together, for benchmarks and for warming up. */
  busiestChord(values: ParameterValues): readonly number[];
  /** Whether an audio input plays it, with these values. */
  hears?(values: ParameterValues): boolean;
  /**
   * All that a model needs of a patch apart from its values, as numbers and typed arrays. It is pure, and never runs on the
   * audio thread. The model may keep and write to the arrays, so memory whose size depends on the patch belongs here too.
   */
  design(patch: Patch, format: RenderFormat): Design;
  create(context: ModelContext<Values>): { model: Model<Gesture, Design>; player: Player };
}
