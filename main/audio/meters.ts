// Readings from the audio thread, in shared memory. It adds to them, and the main thread takes them at its own pace.
import type { Strip } from '../../engine/host/mixer/strip';
import { MAX_STRIPS } from '../../engine/host/sets/set';
import { MAX_TRACKS } from '../../engine/score/model/timeline';
import { sharedClock } from './clock';
import type { Stream } from './drivers/driver';

export interface MeterReading {
  /** The highest samples since the last reading, where 1 is full scale. */
  readonly left: number;
  readonly right: number;
  readonly input: number;
  /** The set's, and then the score's. */
  readonly strips: readonly number[];
  /** The share of the time since the last reading that went on rendering. */
  readonly load: number;
  /** Both count from the start. */
  readonly dropouts: number;
  readonly midiMessages: number;
}

const LEFT = 0;
const RIGHT = 1;
const INPUT = 2;
const BUSY_MICROSECONDS = 3;
const PLAYED_MICROSECONDS = 4;
const DROPOUTS = 5;
const MIDI_MESSAGES = 6;
const PAUSES = 7;
const LONG_PAUSES = 8;
const LONGEST_PAUSE_MICROSECONDS = 9;
const STRIP_COUNT = 10;
const FIRST_STRIP = 11;
/** A set's, a score's with the guitar of its commands, and the metronome. */
const MOST_STRIPS = MAX_STRIPS + MAX_TRACKS + 2;
const CELLS = FIRST_STRIP + MOST_STRIPS;
/** Atomics work on integers only. */
const FULL_SCALE = 2 ** 24;
const HIGHEST_READING = 60;

function readingOf(peak: number): number {
  return (Math.min(peak, HIGHEST_READING) * FULL_SCALE + 0.5) | 0;
}

function peakOf(samples: Float32Array, first: number, stride: number): number {
  let peak = 0;
  for (let index = first; index < samples.length; index += stride) peak = Math.max(peak, Math.abs(samples[index]));
  return readingOf(peak);
}

export class Meters {
  /** When the present block was begun, on the shared clock. */
  blockStart = NaN;
  private readonly cells: Int32Array;
  private load = 0;

  constructor(readonly memory = new SharedArrayBuffer(CELLS * Int32Array.BYTES_PER_ELEMENT)) {
    this.cells = new Int32Array(memory);
  }

  recordBlock({ format, input, output }: Pick<Stream, 'format' | 'input' | 'output'>, strips: readonly Strip[]): void {
    const { outputChannels, bufferFrames, rate } = format;
    this.raise(LEFT, peakOf(output, 0, outputChannels));
    this.raise(RIGHT, peakOf(output, Math.min(1, outputChannels - 1), outputChannels));
    this.raise(INPUT, peakOf(input, 0, 1));
    Atomics.store(this.cells, STRIP_COUNT, strips.length);
    for (let index = 0; index < strips.length; index++) {
      this.raise(FIRST_STRIP + index, readingOf(strips[index].path.peak));
      strips[index].path.peak = 0;
    }
    Atomics.add(this.cells, BUSY_MICROSECONDS, Math.round(1000 * (sharedClock() - this.blockStart)));
    Atomics.add(this.cells, PLAYED_MICROSECONDS, Math.round((1e6 * bufferFrames) / rate));
  }

  countDropout(): void {
    Atomics.add(this.cells, DROPOUTS, 1);
  }

  /** Of the garbage collector. A long one is over a millisecond. */
  get pauses(): { count: number; long: number; longestMs: number } {
    const [count, long, longest] = [PAUSES, LONG_PAUSES, LONGEST_PAUSE_MICROSECONDS].map((cell) =>
      Atomics.load(this.cells, cell),
    );
    return { count, long, longestMs: longest / 1000 };
  }

  countPause(milliseconds: number): void {
    Atomics.add(this.cells, PAUSES, 1);
    Atomics.add(this.cells, LONG_PAUSES, Number(milliseconds > 1));
    Atomics.store(this.cells, LONGEST_PAUSE_MICROSECONDS, 1000 * Math.max(this.pauses.longestMs, milliseconds));
  }

  countMidiMessage(): void {
    Atomics.add(this.cells, MIDI_MESSAGES, 1);
  }

  take(): MeterReading {
    const take = (cell: number): number => Atomics.exchange(this.cells, cell, 0);
    const played = take(PLAYED_MICROSECONDS);
    if (played > 0) this.load = take(BUSY_MICROSECONDS) / played;
    return {
      left: take(LEFT) / FULL_SCALE,
      right: take(RIGHT) / FULL_SCALE,
      input: take(INPUT) / FULL_SCALE,
      strips: Array.from(
        { length: Math.max(MAX_STRIPS, Atomics.load(this.cells, STRIP_COUNT)) },
        (_, strip) => take(FIRST_STRIP + strip) / FULL_SCALE,
      ),
      load: this.load,
      dropouts: Atomics.load(this.cells, DROPOUTS),
      midiMessages: Atomics.load(this.cells, MIDI_MESSAGES),
    };
  }

  private raise(cell: number, reading: number): void {
    if (reading > Atomics.load(this.cells, cell)) Atomics.store(this.cells, cell, reading);
  }
}
