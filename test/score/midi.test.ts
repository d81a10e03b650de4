import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveAt } from '../../engine/instruments/articulation';
import { midiFileOf } from '../../engine/score/export/midi-file';
import { formatPiece } from '../../engine/score/export/score-text';
import { transcribe } from '../../engine/score/export/transcribe';
import { importMidi } from '../../engine/score/import/midi-import';
import { castTrack } from '../../engine/score/model/general-midi';
import { held, midiFile, program, tempo } from '../support/midi-files';
import { allNotesIn, findPatch, keysOf, notesIn, rounded, timelineOf } from './reading';

const control = (number, value, channel = 0) => [0, 0xb0 | channel, number, value];
const registered = (number, value, channel = 0) =>
  [
    [101, 0],
    [100, number],
    [6, value],
  ].map(([each, data]) => control(each, data, channel));
const exclusive = (...data) => [0, 0xf0, data.length + 1, ...data, 0xf7];
const bend = (ticks, position, channel) => [ticks, 0xe0 | channel, position & 127, position >> 7];
const textOf = (timeline) => formatPiece(transcribe(timeline, findPatch));
const pitchAt = ({ key, articulation }, age) => rounded(key + curveAt(articulation, age));

test.each([
  ['fine tuning', registered(1, 96), 60.5],
  ['coarse tuning', registered(2, 67), 63],
  ['master fine tuning', [exclusive(0x7f, 0x7f, 4, 3, 0, 32)], 59.5],
  ['master coarse tuning', [exclusive(0x7f, 0x7f, 4, 4, 0, 62)], 58],
  ['scale tuning', [exclusive(0x7e, 0x7f, 8, 8, 0, 0, 1, 84, ...Array(11).fill(64))], 60.2],
  ['a reset after tuning', [...registered(2, 67), exclusive(0x7e, 0x7f, 9, 1)], 60],
])('middle C follows %s', (_, events, pitch) => {
  const [note] = notesIn(importMidi(midiFile([[...events, ...held(60, 480)]])));
  expect(pitchAt(note, 0.1)).toBe(pitch);
});

test('portamento starts from the key that its controller names', () => {
  const [note] = notesIn(importMidi(midiFile([[control(84, 55), ...held(60, 960)]])));
  expect([pitchAt(note, 0), pitchAt(note, 0.9)]).toEqual([55, 60]);
});

test('a change of program or bank moves the notes after it to another patch', () => {
  const events = [
    program(33),
    ...held(40, 9),
    program(40),
    ...held(60, 9),
    control(0, 120),
    program(0),
    ...held(38, 9),
  ];
  const { tracks } = importMidi(midiFile([events]));
  expect(tracks.map((track) => castTrack(track).patch)).toEqual(['modal-bass/finger', 'violin/arco', 'drums/kit']);
});

test.each([
  ['lower', 0, [1, 9]],
  ['upper', 15, [14, 9]],
])("MPE's %s zone is one track, whose notes bend apart, also as text", (_, manager, [first, second]) => {
  const timeline = importMidi(
    midiFile([
      [program(40, manager), ...registered(6, 15, manager), ...registered(0, 12, first)],
      [bend(0, 8192 + 1024, first), ...held(60, 960, first), bend(0, 0, first)],
      [[0, 0x90 | second, 67, 90], bend(480, 8192 - 2048, second), [0, 0xd0 | second, 99], [480, 0x80 | second, 67, 0]],
    ]),
  );
  expect(timeline.tracks.map((track) => castTrack(track).patch)).toEqual(['violin/arco']);
  expect(timeline.tracks[0].events).toContainEqual({ time: 0.5, event: 0xa0 | (67 << 8) | (99 << 16) });
  for (const version of [timeline, timelineOf(textOf(timeline))])
    expect(notesIn(version).flatMap((note) => [pitchAt(note, 0.3), pitchAt(note, 0.9)])).toEqual([61.5, 61.5, 67, 64]);
});

test('a plain tune becomes plain text', () => {
  const events = [program(33), ...held(28, 720), ...held(31, 240), ...held(33, 960)];
  expect(textOf(importMidi(midiFile([events])))).toMatch(/\| \S+ E1:4\. G1:8 A1:2 \|/);
});

test('MIDI, to text and back, keeps every key and velocity, and every time to a millisecond', () => {
  const ticks = fc.oneof(fc.constantFrom(120, 160, 240, 480), fc.integer({ min: 1, max: 3000 }));
  const voice = fc.array(
    fc.tuple(fc.oneof(fc.constant(0), ticks), ticks, fc.nat(11), fc.integer({ min: 1, max: 127 })),
    {
      minLength: 1,
      maxLength: 12,
    },
  );
  const tempos = fc.array(fc.tuple(ticks, fc.integer({ min: 250000, max: 1200000 })), { maxLength: 3 });
  const inOrder = (notes) => notes.toSorted((first, second) => first.key - second.key || first.start - second.start);
  fc.assert(
    fc.property(
      fc.array(voice, { minLength: 1, maxLength: 3 }),
      tempos,
      fc.constantFrom(0, 9),
      (voices, changes, channel) => {
        // Each voice has an octave of its own, and all share one track.
        const timed = voices.flatMap((notes, octave) => {
          let tick = 0;
          return notes.flatMap(([gap, length, step, velocity]) => [
            [(tick += gap), 0x90 | channel, 40 + 12 * octave + step, velocity],
            [(tick += length), 0x80 | channel, 40 + 12 * octave + step, 64],
          ]);
        });
        timed.sort((first, second) => first[0] - second[0]);
        const events = timed.map(([tick, ...bytes], index) => [tick - (timed[index - 1]?.[0] ?? 0), ...bytes]);
        const original = importMidi(midiFile([changes.map((change) => tempo(...change)), events]));
        const again = importMidi(midiFileOf(timelineOf(textOf(original))));
        const [before, after] = [original, again].map((timeline) => inOrder(allNotesIn(timeline)));
        expect(keysOf(after)).toEqual(keysOf(before));
        after.forEach(({ start, end, velocity }, index) => {
          expect(velocity).toBe(before[index].velocity);
          expect(Math.max(Math.abs(start - before[index].start), Math.abs(end - before[index].end))).toBeLessThan(
            0.001,
          );
        });
      },
    ),
    { seed: Number(process.env.PROPERTY_SEED ?? 8), numRuns: Number(process.env.PROPERTY_RUNS ?? 100) },
  );
});
