import { describe, expect, test } from 'vitest';
import { keyName } from '../../engine/dsp/pitch';
import { importMidi } from '../../engine/score/import/midi-import';
import { castTrack, programOf } from '../../engine/score/model/general-midi';
import { writeMidi } from 'midi-file';
import { equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { change, controller, hold, keyDown, note, patchOf, play, playing } from '../support/play';

const section = (changes) => patchOf('violin/section', { vibrato: 0, ...changes });
const chordOf = (keys, time = 0) => keys.map((key) => keyDown(time, key));

/** The pitches of the players whose bows are on the string at a time, as keys, with each one's string length. */
function playersAt(patch, events, time) {
  const { model, render, tickFrames } = playing(patch, events);
  for (let frame = 0; frame < time * 48000; frame += tickFrames) render(new Float32Array(tickFrames));
  return model()
    .strings.filter(({ bow }) => bow.wantedForce > 0)
    .map(({ sideways, parts }) => ({
      key: 69 + 12 * Math.log2(sideways.frequency / 440),
      length: parts.build.values.stringLength,
    }));
}
const keysOf = (players) =>
  [...new Set(players.map(({ key }) => Math.round(key)))].sort((first, second) => first - second);

describe.each(['violin/section', 'violin/section-pizzicato'])('%s', (id) => {
  test.each([[[28, 38, 47, 54, 63, 73, 83, 96]], [[65, 66, 68, 70, 71, 73, 75, 76]]])('holds all of %j', (keys) => {
    const heard = (played) =>
      slice(
        play(patchOf(id, { vibrato: 0 }), chordOf(played), { seconds: 0.7 }),
        id.endsWith('pizzicato') ? 0.02 : 0.3,
        id.endsWith('pizzicato') ? 0.32 : 0.7,
      );
    const strengths = (sound, key) =>
      [1, 2, 3].map(
        (partial) => partialNear(sound, partial * equalTempered(key), 0.01 * partial * equalTempered(key)).level,
      );
    const whole = heard(keys);
    const loudest = Math.max(...keys.flatMap((key) => strengths(whole, key)));
    for (const key of keys) {
      const without = strengths(heard(keys.filter((other) => other !== key)), key);
      const heardPartials = strengths(whole, key).filter(
        (level, index) => level > loudest - 35 && level > without[index] + 6,
      );
      expect(heardPartials.length, keyName(key)).toBeGreaterThan(0);
    }
  });
});

test('each note goes to several players of the right instrument, who differ a little in pitch', () => {
  const players = playersAt(section({}), chordOf([28, 48, 60, 96]), 0.3);
  const lengthsOn = (key) =>
    players.filter((player) => Math.round(player.key) === key).map(({ length }) => Math.round(length / 10));
  expect([28, 48, 60, 96].map(lengthsOn)).toEqual([105, 69, 37, 33].map((length) => [length, length, length]));
  const pitches = players.filter(({ key }) => Math.round(key) === 60).map(({ key }) => 100 * key);
  expect(Math.max(...pitches) - Math.min(...pitches)).toBeGreaterThan(3);
  expect(Math.max(...pitches) - Math.min(...pitches)).toBeLessThan(25);
});

test('notes that come one by one take players from the doubled ones, and then from the next instrument', () => {
  const keys = [64, 65, 66, 67, 68, 69, 70, 71, 72, 73];
  expect(
    keysOf(
      playersAt(
        section({}),
        keys.map((key, index) => keyDown(index / 50, key)),
        0.4,
      ),
    ),
  ).toEqual(keys);
});

test('it says so when it has too few players, and keeps the latest notes', () => {
  const keys = [28, 29, 30, 31, 32, 33, 34, 35, 36];
  const events = keys.map((key, index) => keyDown(index / 100, key));
  expect(play(section({}), events, { seconds: 0.1 }).warnings).toEqual([expect.stringContaining('too few players')]);
  expect(keysOf(playersAt(section({}), events, 0.3))).toEqual(keys.slice(1));
});

test('a note is about as loud with one player as with four', () => {
  const [one, four] = [1, 4].map((players) => levelOf(slice(hold(section({ players, vibrato: 50 }), 67, 2), 0.3)));
  expect(Math.abs(one - four)).toBeLessThan(4);
});

test('a portamento keeps the same players, who slide', () => {
  const between = playersAt(
    section({ portamento: 200, stroke: 'legato' }),
    [...note(71, 0, 0.3), keyDown(0.3, 75)],
    0.4,
  );
  expect(between.map(({ key }) => Math.round(key))).toEqual([73, 73, 73]);
});

test('a note stays with whoever began it when the ensemble changes, and ends with its key', () => {
  const events = [...note(60, 0, 0.4), change(0.1, 'ensemble', 'solo'), ...note(67, 0.2, 0.2)];
  expect(keysOf(playersAt(section({}), events, 0.3))).toEqual([60, 67]);
  expect(playersAt(section({}), events, 0.6)).toEqual([]);
});

test('the pedal holds a chord that was played note by note', () => {
  const events = [controller(0, 64, 127), ...[48, 55, 64].flatMap((key, index) => note(key, index / 10, 0.05))];
  expect(keysOf(playersAt(section({}), events, 0.6))).toEqual([48, 55, 64]);
});

describe('General MIDI', () => {
  // Programs are numbered from 1 here, as in its table.
  test.each([
    [33, 'violin/upright', true],
    [45, 'violin/section', true],
    [46, 'violin/section-pizzicato', true],
    ...[49, 50, 51, 52].map((program) => [program, 'violin/section', true]),
    ...[53, 89, 92, 96].map((program) => [program, 'violin/section', false]),
    [74, 'violin/cello', false],
  ])('program %i is played by %s', (program, patch, exact) => {
    expect(castTrack({ program: program - 1, span: { lowest: 36, highest: 72 } })).toEqual({ patch, exact });
  });

  test.each([
    ['violin/section', 49],
    ['violin/upright', 33],
    ['violin/fiddle', 41],
  ])('%s is written as program %i', (id, program) => {
    expect(programOf({ id, patch: patchOf(id), parameters: {} }).program).toBe(program - 1);
  });

  test('tremolo strings are played tremolo', () => {
    const track = [
      { deltaTime: 0, type: 'programChange', channel: 0, programNumber: 44 },
      { deltaTime: 0, type: 'noteOn', channel: 0, noteNumber: 60, velocity: 90 },
      { deltaTime: 480, type: 'noteOff', channel: 0, noteNumber: 60, velocity: 0 },
      { deltaTime: 0, type: 'endOfTrack', meta: true },
    ];
    const file = writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 480 }, tracks: [track] });
    const [{ events }] = importMidi(Uint8Array.from(file)).tracks;
    expect(events.find(({ event }) => event.kind === 'note').event.articulation.parameters).toEqual({
      stroke: 'tremolo',
    });
  });
});
