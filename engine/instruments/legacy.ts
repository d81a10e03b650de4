// TEMPORARY: lets an instrument that is not yet pooled play. It goes when the last has been converted.
import type { AudioInput } from '../dsp/audio-input';
import type { Controls } from '../midi/controls';
import type { ParameterValues } from '../patches/parameters';
import type { Patch } from '../patches/patch';
import type { Random } from '../random';
import type { Hertz, Seconds } from '../units';
import type { Articulation } from './articulation';
import type * as pooled from './context';
import type { Place } from './fingering';
import type { Gesture, Instrument } from './instrument';
import { unpackArticulation } from './note-marks';

/** What a model and its player work with. */
export interface ModelContext {
  readonly rate: Hertz;
  readonly quality: pooled.Quality;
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

/** The parameters as one note sees them. */
export function valuesFor<Values extends ParameterValues>(
  values: Values,
  articulation: Articulation | undefined,
): Values {
  return articulation?.parameters ? { ...values, ...articulation.parameters } : values;
}

export { curveAt } from './articulation';

export function legacy(
  create: (context: ModelContext) => { model: Model; player: Player & { placeOf?(key: number): Place | undefined } },
): Pick<Instrument, 'design' | 'create'> {
  return {
    design: (patch) => patch,
    create(context) {
      let inner!: ReturnType<typeof create>;
      const values: ParameterValues = {};
      const { layout } = context.settings;
      const copy = (): void => {
        for (const key of layout.keys) values[key] = context.settings.values[key];
      };
      const { rate, quality, tickPeriod, controls, random } = context;
      const warn = (text: string): void => context.warn(text);
      return {
        model: {
          get sounding() {
            return inner.model.sounding;
          },
          load(patch) {
            copy();
            inner = create({ rate, quality, tickPeriod, controls, random, values, patch: patch as Patch, warn });
          },
          update: () => inner.model.reconfigure(),
          perform: (gesture) => inner.model.perform(gesture),
          tick: () => inner.model.tick(),
          hear: (input, frame, index, frames) => inner.model.hear?.(input, frame, index, frames) ?? frames,
          render: (left, right, frames) => inner.model.render(left, right, frames),
          silence: () => inner.model.silence(),
          show: (snapshot) => inner.model.show(snapshot),
          trace: (row) => inner.model.trace?.(row) ?? false,
        },
        player: {
          load: () => undefined,
          update() {
            copy();
            inner.player.reconfigure();
          },
          noteOn(key, velocity, marks) {
            const own = unpackArticulation(
              [...marks.numbers.subarray(marks.start, marks.start + marks.length)],
              layout,
            );
            const articulation = marks.string < 0 ? own : { ...own, string: marks.string };
            inner.player.noteOn(key, velocity, marks.isPlain && marks.string < 0 ? undefined : articulation);
          },
          noteOff: (key) => inner.player.noteOff(key),
          releaseAll: () => inner.player.releaseAll(),
          reset: () => inner.player.reset(),
          controlsChanged: () => inner.player.controlsChanged(),
          act: () => inner.player.act(),
          tick: () => inner.player.tick(),
          placeOf: (key) => inner.player.placeOf?.(key),
        },
      };
    },
  };
}
