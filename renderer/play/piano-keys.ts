import { OCTAVE } from '../../engine/dsp/pitch';
import { clamp } from '../../engine/dsp/scalar';
import { keySwitchesOf } from '../../engine/host/mixer/key-switches';
import { sharesKeyboard } from '../../engine/host/mixer/key-zone';
import type { StripValues } from '../../engine/host/parameters';
import { selectedStrip, type SessionState, type SessionStrip } from '../../engine/host/sets/session-state';
import type { KeyRange } from '../../engine/instruments/instrument';
import { instrumentById } from '../../engine/instruments/registry';
import { MAX_DATA } from '../../engine/midi/messages';

export interface PianoKey {
  readonly key: number;
  readonly black: boolean;
  /** As shares of the keyboard's width. */
  readonly left: number;
  readonly width: number;
}

export interface PlayableKeys extends KeyRange {
  /** The lowest that sounds a note on the selected strip. */
  readonly firstNote: number;
}

const BLACK_NOTES = [1, 3, 6, 8, 10];
const BLACK_WIDTH = 0.6;

/** The home row and the row above it, by position, so that any keyboard layout has the same shape. */
const TYPING_ROW = 'KeyA KeyW KeyS KeyE KeyD KeyF KeyT KeyG KeyY KeyH KeyU KeyJ KeyK KeyO KeyL KeyP Semicolon'.split(
  ' ',
);

export function isBlack(key: number): boolean {
  return BLACK_NOTES.includes(key % OCTAVE);
}

/** The ends of its notes, and then of its key switches. */
function keysOf({ patch, settings }: SessionStrip): number[] {
  const { lowestKey, highestKey, transpose, keySwitches } = settings as StripValues;
  const { lowest, highest } = instrumentById(patch.instrument).range(patch.parameters);
  const notes = [lowest, highest].map((key) => clamp(key - transpose, lowestKey, highestKey));
  return keySwitches === 0 ? notes : [...notes, keySwitches, keySwitches + keySwitchesOf(patch.instrument).length - 1];
}

/** The keys that play the selected strip, or one that it is split or layered with. */
export function playableKeys(session: SessionState): PlayableKeys {
  const selected = selectedStrip(session);
  const [own, ...others] = [selected, ...session.set.strips].map(
    (strip) =>
      ({
        strip,
        group: strip.track ? 'score' : 'set',
        port: strip.port,
        values: strip.settings as StripValues,
      }) as const,
  );
  const keys = [own, ...others.filter((other) => sharesKeyboard(own, other))].flatMap(({ strip }) => keysOf(strip));
  const lowest = clamp(Math.min(...keys), 0, MAX_DATA - OCTAVE);
  return { lowest, highest: clamp(Math.max(...keys), lowest + OCTAVE, MAX_DATA), firstNote: keys[0] };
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
