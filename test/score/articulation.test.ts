import { describe, expect, test } from 'vitest';
import { instrumentById } from '../../engine/instruments/registry';
import { TECHNIQUES } from '../../engine/instruments/techniques';
import { checkValue } from '../../engine/patches/parameters';
import { keyDown, keyUp, patchOf, play } from '../support/play';

const written = (time, key, articulation) => [time, { kind: 'note', key, velocity: 90, articulation }];
const sound = (id, events, changes) => play(patchOf(id, changes), events, { seconds: 0.3 }).samples;
const same = (first, second) => first.every((sample, index) => sample === second[index]);

test('every technique sets only parameters that its instrument has, and no mark means two things', () => {
  for (const [id, techniques] of Object.entries(TECHNIQUES)) {
    for (const [key, value] of techniques.flatMap(({ parameters = {} }) => Object.entries(parameters))) {
      expect(checkValue(instrumentById(id).parameters, key, value)).toBe(value);
    }
    const marks = techniques.flatMap((technique) => technique.marks);
    expect(new Set(marks).size).toBe(marks.length);
  }
});

describe.each([
  ['modal-bass/finger', 45, { stroke: 'pop' }],
  ['waveguide-bass/finger', 45, { stroke: 'thumb' }],
  ['guitar/steel', 57, { stroke: 'flesh' }],
  ['violin/arco', 72, { stroke: 'pizzicato' }],
])('%s', (id, key, parameters) => {
  const plain = sound(id, [keyDown(0, key)]);

  test('takes the string that is asked for, unless that cannot reach the note', () => {
    expect(same(sound(id, [written(0, key, { string: 0 })]), plain)).toBe(false);
    const low = key - 12;
    expect(same(sound(id, [written(0, low, { string: 3 })]), sound(id, [keyDown(0, low)]))).toBe(true);
  });

  test("plays a note's own parameters as it would the patch's", () => {
    const own = sound(id, [written(0, key, { parameters })]);
    expect(same(own, sound(id, [keyDown(0, key)], parameters))).toBe(true);
    expect(same(own, plain)).toBe(false);
  });

  test('slurs a note that asks for it', () => {
    const after = (articulation) =>
      sound(id, [keyDown(0, key), keyUp(0.15, key), written(0.15, key + 2, articulation)]);
    expect(same(after({ slurred: true }), after({}))).toBe(false);
  });
});
