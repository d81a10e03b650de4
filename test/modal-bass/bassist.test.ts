// The player alone, with a model that only writes down what is done to it.
import { expect, test } from 'vitest';
import { Bassist } from '../../engine/instruments/bass/player/bassist';
import { NoteMarks } from '../../engine/instruments/note-marks';
import { contextFor, plainBass } from './plain-bass';

const STRINGS = 'EADG';

function bassist(changes = {}) {
  const context = Object.assign(contextFor(plainBass(changes), 0.01), { warn: expect.fail });
  let done = [];
  const perform = ({ kind, string, fret, angle, amount }) => {
    if (fret !== undefined) done.push(`${kind === 'pluck' && angle < 0 ? 'pop' : kind} ${STRINGS[string]}${fret}`);
    if (kind === 'damp' && amount === 1) done.push(`mute ${STRINGS[string]}`);
  };
  const player = new Bassist({ perform }, context);
  player.load();
  /** Presses some keys and lifts others in one frame, waits, and says what the hands did. */
  const step = (down, up = [], seconds = 0.2) => {
    done = [];
    for (const key of up) player.noteOff(key);
    for (const key of down) player.noteOn(key, 90, new NoteMarks());
    player.act();
    for (let time = 0; time < seconds; time += context.tickPeriod) player.tick();
    return done;
  };
  const line = (keys) => keys.map((key, index) => step([key], keys.slice(index - 1, index))[0]);
  return { step, line, controls: context.controls, context };
}

const places = (gestures) => gestures.map((text) => text.split(' ')[1]).join(' ');

test('a scale from the bottom is played in first position', () => {
  expect(places(bassist().line([28, 30, 32, 33, 35, 37, 39, 40]))).toBe('E0 E2 E4 A0 A2 A4 D1 D2');
});

test('a hand that is high on the neck crosses strings and does not jump back', () => {
  const { line } = bassist();
  expect(places(line([55, 52, 50, 47, 45]))).toBe('G12 G9 D12 D9 A12');
});

test('after a rest the hand is back in first position', () => {
  const { step } = bassist();
  step([55]);
  step([], [55], 2);
  expect(step([45])).toEqual(['pluck G2']);
});

test('a chord takes one string for each note', () => {
  expect(places(bassist().step([45, 40, 35, 28]).sort())).toBe('A2 D2 E0 G2');
});

test('a chord spread over a few milliseconds is refingered, so that no note is lost', () => {
  const { step } = bassist();
  expect(step([43], [], 0.01)).toEqual(['pluck G0']);
  const rest = [step([38], [], 0.01), step([63], [], 0.01)].flat();
  expect(rest.filter((text) => text.startsWith('pluck')).sort()).toEqual(['pluck A10', 'pluck D0', 'pluck G20']);
});

test('a held note keeps its string while another is free', () => {
  const { step } = bassist();
  step([43]);
  expect(step([45])).toEqual(['pluck D7']);
});

test('two notes that only one string can play take turns on it', () => {
  const { step } = bassist();
  step([28]);
  expect(step([30])).toEqual(['pluck E2']);
  expect(step([], [28])).toEqual([]);
  expect(step([], [30])).toEqual(['mute E']);
});

test('the slap stroke uses the thumb on the low strings and pops the high ones', () => {
  expect(bassist({ stroke: 'slap' }).line([28, 35, 40, 45])).toEqual(['slap E0', 'slap A2', 'pop D2', 'pop G2']);
});

test('under the legato pedal a trill is hammered on and pulled off', () => {
  const { step, controls } = bassist();
  controls.legato = true;
  expect([step([35]), step([37]), step([], [37]), step([], [35])].flat()).toEqual([
    'pluck A2',
    'hammer A4',
    'pull-off A2',
    'mute A',
  ]);
});

test('a flood of notes in one frame still has every string played', () => {
  const keys = Array.from({ length: 120 }, (_, index) => 28 + (index % 40) + 128 * Math.floor(index / 40));
  const flood = bassist().step(keys.toReversed());
  expect(flood.map((text) => text.split(' ')[1][0]).toSorted()).toEqual([...'ADEG']);
});

test('after a long slur with every key held, the finger goes back through the latest notes', () => {
  const { step } = bassist({ legato: 'overlap' });
  for (let key = 28; key <= 50; key++) step([key]);
  expect([50, 49, 48].flatMap((key) => step([], [key]))).toEqual(['pull-off E21', 'pull-off E20', 'pull-off E19']);
});

test('a finger does not go back to a held harmonic that lies above the last fret', () => {
  const { step, context } = bassist({ articulation: 'harmonic' });
  const { settings, controls } = context;
  expect(step([71])).toEqual(['pluck G16']);
  const index = settings.layout.indexOf('articulation');
  settings.numbers[index] = settings.layout.numberOf(index, 'finger');
  controls.legato = true;
  expect(step([61])).toEqual(['hammer G18']);
  expect(step([], [61])).toEqual(['mute G']);
});
