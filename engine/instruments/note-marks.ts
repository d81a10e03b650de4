// An articulation as numbers, which is how it reaches a player.
//
//   | FLAGS STRING VIBRATO SWELL_VELOCITY SWELL_TIME PARAMETER_COUNT CORNER_COUNT | index value ... | time interval ... |
import type { ParameterLayout } from '../patches/parameter-layout';
import type { Seconds, Semitones } from '../units';
import type { Articulation } from './articulation';

const FLAGS = 0;
const STRING = 1;
const VIBRATO = 2;
const SWELL_VELOCITY = 3;
const SWELL_TIME = 4;
const PARAMETER_COUNT = 5;
const CORNER_COUNT = 6;
const HEADER = 7;

const Flag = { slurred: 1, knock: 2, choked: 4, handsOff: 8, downBow: 16, upBow: 32 } as const;
const SWITCHES = ['slurred', 'knock', 'choked', 'handsOff'] as const;

/** Stands for a number that a note leaves to the player. */
export const UNMARKED = -1;

export function packArticulation(articulation: Articulation, layout: ParameterLayout): number[] {
  const { string = UNMARKED, vibrato = UNMARKED, swell, bow, parameters = {}, curve = [] } = articulation;
  const bowFlag = bow === undefined ? 0 : Flag[`${bow}Bow`];
  const flags = SWITCHES.reduce<number>((sum, name) => sum | (articulation[name] ? Flag[name] : 0), bowFlag);
  const pairs = Object.entries(parameters).flatMap(([key, value]) => {
    const index = layout.indexOf(key);
    return index < 0 ? [] : [index, layout.numberOf(index, value)];
  });
  const header = [
    flags,
    string,
    vibrato,
    swell?.velocity ?? UNMARKED,
    swell?.time ?? 0,
    pairs.length / 2,
    curve.length,
  ];
  return [...header, ...pairs, ...curve.flat()];
}

export function unpackArticulation(numbers: readonly number[], layout: ParameterLayout): Articulation {
  const pairs = (from: number, length: number): [number, number][] =>
    Array.from({ length }, (_, pair) => [numbers[from + 2 * pair], numbers[from + 2 * pair + 1]]);
  const flags = numbers[FLAGS];
  const parameters = pairs(HEADER, numbers[PARAMETER_COUNT]).map(
    ([index, value]) => [layout.keys[index], layout.valueOf(index, value)] as const,
  );
  return {
    ...Object.fromEntries(SWITCHES.filter((name) => flags & Flag[name]).map((name) => [name, true])),
    ...(flags & (Flag.downBow | Flag.upBow) ? { bow: flags & Flag.downBow ? 'down' : 'up' } : {}),
    ...(numbers[STRING] !== UNMARKED && { string: numbers[STRING] }),
    ...(numbers[VIBRATO] !== UNMARKED && { vibrato: numbers[VIBRATO] }),
    ...(numbers[SWELL_VELOCITY] !== UNMARKED && {
      swell: { velocity: numbers[SWELL_VELOCITY], time: numbers[SWELL_TIME] },
    }),
    ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) }),
    ...(numbers[CORNER_COUNT] > 0 && { curve: pairs(HEADER + 2 * parameters.length, numbers[CORNER_COUNT]) }),
  };
}

const NO_MARKS = Float64Array.of(0, UNMARKED, UNMARKED, UNMARKED, 0, 0, 0);

/**
 * Reads a packed articulation where it lies. `Articulation` says what each mark means. The one that a player is given is
 * used again for the next note, so the player copies it into one of its own, which costs three stores.
 */
export class NoteMarks {
  /** Or UNMARKED. It is held apart, since a MIDI guitar marks nothing else. */
  string = UNMARKED;
  numbers: Float64Array = NO_MARKS;
  start = 0;

  get isPlain(): boolean {
    return this.numbers === NO_MARKS;
  }

  /** How many numbers it has. */
  get length(): number {
    return HEADER + 2 * (this.parameterCount + this.numbers[this.start + CORNER_COUNT]);
  }

  get slurred(): boolean {
    return this.has(Flag.slurred);
  }

  get knock(): boolean {
    return this.has(Flag.knock);
  }

  get choked(): boolean {
    return this.has(Flag.choked);
  }

  get handsOff(): boolean {
    return this.has(Flag.handsOff);
  }

  get bow(): Articulation['bow'] {
    return this.has(Flag.downBow) ? 'down' : this.has(Flag.upBow) ? 'up' : undefined;
  }

  /** Or UNMARKED. */
  get vibrato(): number {
    return this.numbers[this.start + VIBRATO];
  }

  /** Or UNMARKED. */
  get swellVelocity(): number {
    return this.numbers[this.start + SWELL_VELOCITY];
  }

  get swellTime(): Seconds {
    return this.numbers[this.start + SWELL_TIME];
  }

  get parameterCount(): number {
    return this.numbers[this.start + PARAMETER_COUNT];
  }

  get hasCurve(): boolean {
    return this.numbers[this.start + CORNER_COUNT] > 0;
  }

  read(numbers: Float64Array, start: number): void {
    this.numbers = numbers;
    this.start = start;
    this.string = numbers[start + STRING] | 0;
  }

  copy({ numbers, start, string }: NoteMarks): void {
    this.numbers = numbers;
    this.start = start;
    this.string = string;
  }

  clear(): void {
    this.read(NO_MARKS, 0);
  }

  /** Writes this note's own parameters over those of the instrument. */
  overlay(values: Float64Array): void {
    const { numbers } = this;
    const first = this.start + HEADER;
    for (let at = first; at < first + 2 * this.parameterCount; at += 2) values[numbers[at]] = numbers[at + 1];
  }

  /** The curve is level before its first corner and after its last. It takes a record, which V8 never has to box. */
  curveAt({ age }: { readonly age: Seconds }): Semitones {
    const { numbers } = this;
    const first = this.start + HEADER + 2 * this.parameterCount;
    const end = this.start + this.length;
    let next = first;
    while (next < end && numbers[next] <= age) next += 2;
    if (next === first) return first === end ? 0 : numbers[first + 1];
    if (next === end) return numbers[end - 1];
    const share = (age - numbers[next - 2]) / (numbers[next] - numbers[next - 2]);
    return numbers[next - 1] + (numbers[next + 1] - numbers[next - 1]) * share;
  }

  private has(flag: number): boolean {
    return (this.numbers[this.start + FLAGS] & flag) !== 0;
  }
}
