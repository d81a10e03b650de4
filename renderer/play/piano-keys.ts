import { OCTAVE } from '../../engine/dsp/pitch';
import type { KeyRange } from '../../engine/instruments/instrument';

export interface PianoKey {
  readonly key: number;
  readonly black: boolean;
  /** As shares of the keyboard's width. */
  readonly left: number;
  readonly width: number;
}

const BLACK_NOTES = [1, 3, 6, 8, 10];
const BLACK_WIDTH = 0.6;

/** The home row and the row above it, by position, so that any keyboard layout has the same shape. */
const TYPING_ROW = 'KeyA KeyW KeyS KeyE KeyD KeyF KeyT KeyG KeyY KeyH KeyU KeyJ KeyK KeyO KeyL KeyP Semicolon'.split(
  ' ',
);

function isBlack(key: number): boolean {
  return BLACK_NOTES.includes(key % OCTAVE);
}

/** A keyboard that covers a range, and begins and ends on a white key. */
export function pianoKeys({ lowest, highest }: KeyRange): PianoKey[] {
  const first = lowest - Number(isBlack(lowest));
  const last = highest + Number(isBlack(highest));
  const keys = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const white = 1 / keys.filter((key) => !isBlack(key)).length;
  let edge = 0;
  return keys.map((key) => {
    if (isBlack(key)) return { key, black: true, left: edge - (BLACK_WIDTH * white) / 2, width: BLACK_WIDTH * white };
    edge += white;
    return { key, black: false, left: edge - white, width: white };
  });
}

/** Semitones above C for a computer key. */
export function typedInterval(code: string): number | undefined {
  const interval = TYPING_ROW.indexOf(code);
  return interval < 0 ? undefined : interval;
}

/** The computer key that plays so many semitones above C, as a QWERTY keyboard prints it. */
export function typedLetter(interval: number): string {
  return interval < 0 ? '' : (TYPING_ROW.at(interval)?.replace('Key', '').replace('Semicolon', ';') ?? '');
}
