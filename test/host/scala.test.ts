import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../engine/errors';
import { keyPitchesOf, parseKeymap, parseScale } from '../../engine/midi/scala';
import { equalTempered } from '../support/ears';

const PENTATONIC = '! five.scl\n!\nJust pentatonic\n 5\n!\n 9/8\n 386.31371 cents\n 3 / 2 ! a fifth\n 5/3\n 2\n';
const keymap = (...lines) => parseKeymap(lines.join('\n'));
const hertzOf = (pitches, keys) => keys.map((key) => equalTempered(pitches[key]));
const near = (values) => values.map((value) => expect.closeTo(value, 2));

test('with no keymap, a scale starts on middle C and repeats both ways', () => {
  const c = 261.6256;
  expect(hertzOf(keyPitchesOf(parseScale(PENTATONIC)), [54, 60, 62, 63, 65, 66])).toEqual(
    near([(c * 5) / 12, c, 1.25 * c, 1.5 * c, 2 * c, 2.25 * c]),
  );
});

test('a scale need not repeat at the octave, and may have a blank description', () => {
  expect(keyPitchesOf(parseScale('!\n\n1\n78.\n'))[70]).toBeCloseTo(67.8, 9);
});

test('a keymap places the degrees, leaves keys silent, sets the reference, and leaves keys outside its range alone', () => {
  const pitches = keyPitchesOf(
    parseScale(PENTATONIC),
    keymap(12, 48, 84, 60, 69, '432.0', 5, 0, 'x', 1, 'X', 2, 'x', 'x', 3, 'x', 4),
  );
  expect(hertzOf(pitches, [69, 60, 64, 79, 45])).toEqual(near([432, 259.2, 324, 777.6, 110]));
  expect([61, 70, 71].map((key) => pitches[key])).toEqual([NaN, NaN, NaN]);
});

test('an empty keymap alone sets the reference of equal temperament', () => {
  expect(hertzOf(keyPitchesOf(undefined, keymap(0, 0, 127, 60, 69, 452, 0)), [57, 69])).toEqual(near([226, 452]));
});

test('line ends, tabs and odd spaces change nothing', () => {
  for (const text of [
    PENTATONIC.replaceAll('\n', '\r\n'),
    PENTATONIC.replaceAll('\n', '\r'),
    PENTATONIC.replaceAll('\n ', '\n\u00a0\t'),
  ]) {
    expect(parseScale(text)).toEqual(parseScale(PENTATONIC));
  }
});

test.each([
  [() => parseScale('x\n2\n100.0\n'), /ends after line 3, where note 2 of 2/],
  [() => parseScale('x\n1\n701,96\n'), /line 3 has "701,96". Write a decimal point/],
  [() => parseScale('x\n1\n3/0\n'), /line 3 has "3\/0"/],
  [() => parseScale('x\n1\n-3/2\n'), /line 3/],
  [() => parseScale('x\n99999999\n'), /from 1 to 4096/],
  [() => parseScale('! nothing\n'), /no scale in it/],
  [
    () => keyPitchesOf(undefined, keymap(2, 0, 127, 60, 61, 440, 1, 0, 'x')),
    /reference key 61 is one that it leaves silent/,
  ],
])('a fault is named: %#', (read, cause) => {
  expect(read).toThrow(cause);
});

test('any lines give 128 pitches or a refusal', () => {
  const line = fc.oneof(fc.constantFrom('x', '', '!', '0', '1', '2', '60', '0.', '-5.5', '2/1', '1e400'), fc.string());
  const property = fc.property(fc.array(line, { maxLength: 14 }), (lines) => {
    for (const read of [
      (text) => keyPitchesOf(parseScale(text)),
      (text) => keyPitchesOf(undefined, parseKeymap(text)),
    ]) {
      try {
        expect(read(lines.join('\n')).filter((pitch) => Math.abs(pitch) !== Infinity)).toHaveLength(128);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
