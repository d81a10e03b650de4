import fc from 'fast-check';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { midiFileOf } from '../../engine/score/export/midi-file';
import { tidyText } from '../../engine/score/export/tidy';
import { importMidi } from '../../engine/score/import/midi-import';
import { held, midiFile, named, program, tempo } from '../support/midi-files';
import { direction, notations, note, sound, textOf, timelineOfXml, words } from './musicxml-files';
import { allNotesIn, compile, notesIn, startsOf, timelineOf } from './reading';

const RUNS = { seed: Number(process.env.PROPERTY_SEED ?? 22), numRuns: Number(process.env.PROPERTY_RUNS ?? 40) };
const read = (...tracks) => importMidi(midiFile(tracks));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();

/** Notes as [tick, key, velocity, ticks held]. */
function track(notes, channel = 0) {
  const timed = notes
    .flatMap(([tick, key, velocity = 80, length = 60]) => [
      [tick, 0x90 | channel, key, velocity],
      [tick + length, 0x80 | channel, key, 0],
    ])
    .sort((first, second) => first[0] - second[0] || first[1] - second[1]);
  return timed.map(([tick, ...bytes], index) => [tick - (timed[index - 1]?.[0] ?? 0), ...bytes]);
}

test('drums come out as grids, and a bar that keeps coming as a pattern', () => {
  const hats = times(32, (index) => [[240 * index, 42, index % 2 ? 80 : 104]]);
  const text = textOf(read(track([...hats, [0, 36], [1200, 36]], 9)));
  expect(text).toMatch(/^pattern beat1 hat: \| X-x- X-x- X-x- X-x- \|$|^pattern beat1 hat: \| x- x!v80/m);
  expect(text).toMatch(/hat: +\| beat1 +\| beat1/);
  expect(text).toMatch(/kick: +\| x--- ---- --x- ---- \|/);
});

test.each([Math.round, Math.floor])('a crescendo is a hairpin, however its velocities were rounded: %#', (round) => {
  const notes = times(16, (index) => [[480 * index, 60, round(40 + (70 * index) / 15), 480]]);
  const text = textOf(read([program(25), ...track(notes)]));
  expect(text).toMatch(/dyn=[\d.]+ < C4/);
  expect(text).not.toMatch(/!v/);
  expect(notesIn(timelineOf(text)).map(({ velocity }) => velocity)).toEqual(notes.map(([, , velocity]) => velocity));
});

test('a tempo is rounded only where that moves no note by a millisecond', () => {
  expect(textOf(read([tempo(0, 545455), ...held(60, 480 * 400)]))).toMatch(/^tempo 110$/m);
  expect(textOf(read([tempo(0, 545455), ...held(60, 480 * 4000)]))).toMatch(/^tempo 109\.9999/m);
});

test("a controller's curve is a ramp", () => {
  const swell = [[0, 0xb0, 11, 0], ...times(96, (index) => [[20, 0xb0, 11, index + 1]])];
  expect(textOf(read(swell, [program(40), ...held(69, 1920)]))).toMatch(/\| expression=0 expression->96:1 \|/);
});

test('a dense bar is written over several lines', () => {
  const notes = times(300, (index) => [[6 * index, 60 + (index % 7), 1 + ((index * 37) % 127), 5]]);
  const text = textOf(read([program(40), ...track(notes)]));
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(160);
  expect(allNotesIn(timelineOf(text))).toHaveLength(300);
});

test('tidying puts loose playing on sixteenths and triplets, with plain dynamics', () => {
  const meant = [0, 1, 1.5, 2, 2 + 1 / 3, 2 + 2 / 3, 3, 3.75, 4, 4.25, 4.5, 5];
  const notes = meant.map((beat, index) => [
    Math.round(480 * beat) + [9, -14, 17][index % 3],
    60 + index,
    76 + (index % 5) * 2,
    100,
  ]);
  const text = textOf(read([tempo(0, 1e6), program(25), ...track(notes)]), true);
  expect(text).not.toMatch(/!at|!len|!v|dyn/);
  expect(startsOf(notesIn(timelineOf(text)))).toEqual(meant.map((beat) => Number(beat.toFixed(3))));
});

test('tidying a text keeps its comments, and lengths that are meant', () => {
  expect(tidyText('bass: | E1:2!at-12.5!len93.1 G1!len50 | // !at3')).toBe('bass: | E1:2 G1!len50 | // !at3');
});

test('a long track is written whole as MIDI', () => {
  const { tracks } = parseMidi(midiFileOf(timelineOf('bass: |: E1:16*16 :|x100')));
  expect(tracks[1].filter(({ type }) => type === 'noteOn')).toHaveLength(1600);
});

function expectToCompile(text) {
  expect(
    compile(text).diagnostics.filter(({ severity }) => severity === 'error'),
    text,
  ).toEqual([]);
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThan(600);
}

const names = fc.oneof(
  fc.constantFrom('mix', 'movement', 'kick', 'chords', 'Tempo', 'Drums', 'A4', '1', 'Cello', 'bpm', 'r'),
  fc.string({ unit: 'grapheme', maxLength: 6 }),
);

test('the text of any MIDI file compiles', () => {
  const [data, gap] = [fc.nat(127), fc.oneof(fc.constantFrom(0, 0, 120, 480), fc.nat(2000))];
  const status = fc.constantFrom(0x90, 0x90, 0x90, 0x99, 0x80, 0x89, 0xb0, 0xe0, 0xa0);
  const entry = (number) =>
    fc.tuple(data).map(([value]) => [
      [0, 0xb0, 101, 0],
      [0, 0xb0, 100, number],
      [0, 0xb0, 6, value],
    ]);
  const events = fc.oneof(
    { weight: 12, arbitrary: fc.tuple(gap, status, data, data).map((event) => [event]) },
    fc.tuple(gap, fc.constant(0xb0), fc.constantFrom(1, 5, 7, 10, 65, 84, 121), data).map((event) => [event]),
    data.map((number) => [program(number)]),
    fc.constantFrom(0, 1, 2, 5, 6).chain(entry),
    fc.tuple(gap, fc.integer({ min: 1, max: 0xffffff })).map((change) => [tempo(...change)]),
    fc.tuple(gap, fc.nat(17), fc.nat(7)).map(([ticks, count, unit]) => [[ticks, 0xff, 0x58, 4, count, unit, 24, 8]]),
  );
  const tracks = fc.array(fc.tuple(names, fc.array(events, { maxLength: 40, size: 'max' })), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(tracks, fc.boolean(), (all, tidy) => {
    expectToCompile(textOf(read(...all.map(([name, own]) => [named(name), ...own.flat()])), tidy));
  });
  fc.assert(property, RUNS);
});

test('the text of any MusicXML file compiles', () => {
  const ornaments = [
    '<trill-mark/>',
    '<turn/>',
    '<mordent/>',
    '<tremolo>7</tremolo>',
    '<tremolo type="start">2</tremolo>',
  ];
  const signs = [
    ...ornaments,
    '<fermata/>',
    '<harmonic/>',
    '<string>2</string>',
    '<staccato/>',
    '<slur type="start"/>',
    '<tied type="stop"/>',
    '<bend><bend-alter>30</bend-alter></bend>',
  ];
  const inside = fc.subarray(
    ['<chord/>', '<grace/>', '<voice>2</voice>', '<staff>2</staff>', ...signs.map(notations)],
    { maxLength: 3 },
  );
  const pitch = fc.tuple(fc.constantFrom('C', 'F#', 'Bb'), fc.nat(9)).map((parts) => parts.join(''));
  const beats = fc.oneof(fc.constantFrom(0, 0.25, 1, 1 / 3, 4, 9), fc.double({ min: 0, max: 3, noNaN: true }));
  const element = fc.oneof(
    {
      weight: 8,
      arbitrary: fc.tuple(pitch, beats, inside).map(([name, length, more]) => note(name, length, more.join(''))),
    },
    beats.map((length) => `<backup><duration>${4 * length}</duration></backup>`),
    fc
      .constantFrom('rit.', 'molto accel.', 'a tempo', 'pizz.', 'cresc.', 'dim.', 'D.C.', 'Fine', 'II. "Air"; // x')
      .map(words),
    fc.constantFrom(direction('<dynamics><pp/></dynamics>'), sound('tempo="99999"'), sound('damper-pedal="yes"')),
    fc
      .constantFrom('<repeat direction="backward"/>', '<bar-style>light-heavy</bar-style>')
      .map((line) => `<barline>${line}</barline>`),
  );
  const measures = fc.array(
    fc.array(element, { maxLength: 8 }).map((all) => all.join('')),
    { minLength: 1, maxLength: 6 },
  );
  const property = fc.property(measures, names, fc.nat(128), (music, name, number) => {
    expectToCompile(textOf(timelineOfXml(music, { name: name.replace('<', ''), program: number })));
  });
  fc.assert(property, RUNS);
});
