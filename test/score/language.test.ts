import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../engine/formats/text/decode';
import { TECHNIQUES } from '../../engine/instruments/techniques';
import { COMMON_MARKS } from '../../engine/score/model/marks';
import { sheetOf } from '../../engine/score/notation/sheet';
import { centsBetween, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { patchOf, play } from '../support/play';
import { compile, keysOf, lengthsOf, notesOf, rounded, startsOf, timelineOf } from './reading';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

function soundOf(text, seconds) {
  const [{ player, events }] = timelineOf(text).tracks;
  const timed = events.map(({ time, event }) => [time, event]);
  return play(patchOf(player.id, player.parameters), timed, { seconds });
}

test.each([
  ['violin: | A4 C#5 Bb4 G |', [69, 73, 70, 67]],
  ['bass: | 0@E 5@A 2@1 12@G!harm |', [28, 38, 45, 55]],
  ['track g guitar { tuning = "D2 A2 D3 G3 B3 E4"  capo = 2 }\ng: 0@6 3@e', [40, 69]],
  ['guitar: [E3 G B]:1', [52, 55, 59]],
  ['guitar chords: | C |', [48, 52, 55, 60, 64]],
  ['guitar: "Am"', [45, 52, 57, 60, 64]],
  ['guitar: "Emadd9"', [40, 47, 52, 55, 59, 66]],
  ['bass chords: | Am G/B |', [33, 35]],
  ['drums: kick snare [hat crash]', [36, 38, 42, 49]],
  ['bass: |: E1:1 |1. F1 :|2. G1 |', [28, 29, 28, 31]],
  ['bass: |: E1:1 :|x3 A1 | % |', [28, 28, 28, 33, 33]],
  ['pattern riff: E1:2 G1\nbass: | riff | riff+5 |', [28, 31, 33, 36]],
  ['section a x2\nbass: | E1:1 |\nsection b\nbass: | G1 |\nrepeat a', [28, 28, 31, 28]],
])('%j plays the keys %j', (text, keys) => {
  expect(keysOf(notesOf(text))).toEqual(keys);
});

test.each([
  ['bass: | E1:4. E1:8 r:4 E1~ | E1:2 E1 |', [0, 1.5, 3, 6], [1.5, 0.5, 3, 2]],
  ['bass: 3(E1:8 F1 G1) A1:4!stacc', [0, 0.333, 0.667, 1], [0.333, 0.333, 0.333, 0.5]],
  ['swing\nbass: E1:8 F1 G1:4', [0, 0.667, 1], [0.667, 0.333, 1]],
  ['bass: | E1:1 | time=3/4 tempo=120 F1:2. | G1 |', [0, 4, 5.5], [4, 1.5, 1.5]],
  ['pickup 1/4\nbass: | E1:4 | F1:1 |', [0, 1], [1, 4]],
  ['guitar: [A3!stacc A3]:2', [0, 0], [2, 2]],
  ['bass @3: | E1:1 |', [8], [4]],
  ['snare: | x- -x -- x- |', [0, 1.5, 3], [0.5, 0.5, 0.5]],
  ['bass chords: | strum=D--D--D- A |', [0, 1.5, 3], [1.5, 1.5, 1]],
])('%j starts its notes at %j', (text, starts, lengths) => {
  const notes = notesOf(text);
  expect([startsOf(notes), lengthsOf(notes)]).toEqual([starts, lengths]);
});

test('a hairpin runs evenly from one dynamic to the next', () => {
  const velocities = notesOf('bass: | mp < E1 E1 E1 E1 | f E1 E1> E1!v10 |').map(({ velocity }) => velocity);
  expect(velocities).toEqual([64, 72, 80, 88, 96, 120, 10]);
});

test('a gradual change of tempo takes the time of its integral', () => {
  expect(notesOf('bass: | tempo->120 E1:1 | E1 |')[1].start).toBeCloseTo(4 * Math.LN2, 0.5);
});

test('a parameter moves in a straight line to its goal', () => {
  const { events } = timelineOf('tempo 60\nbass: | tone=20 tone->80:2 E1:1 |').tracks[0];
  const steps = events.filter(({ event }) => event.key === 'tone');
  for (const { time, event } of steps) expect(event.value).toBeCloseTo(20 + 30 * time);
  expect(steps.at(-1).time).toBe(2);
});

test.each([
  ['bass: A1:1!b2', 35],
  ['bass: { pluck { string = A  fret = 3 } } r:1', 36],
  ['guitar: 7@A:1!harm', 64],
  ['violin: { stop { string = A  semitones = 7 }; bow { string = A } } r:1', 76],
  ['guitar: pluck { string = G } r:1', 55],
])('%j sounds key %i', (text, key) => {
  const sound = slice(soundOf(text, 1), 0.5, 1);
  const partial = partialNear(sound, equalTempered(key), 0.35 * equalTempered(key));
  expect(Math.abs(centsBetween(partial.frequency, equalTempered(key)))).toBeLessThan(12);
  expect(levelOf(sound)).toBeGreaterThan(-60);
});

describe.each([
  ['modal-bass', 'bass', 'A2', 'B2'],
  ['waveguide-bass', 'waveguide-bass', 'A2', 'B2'],
  ['guitar', 'guitar', '[3@B 3@e]', '[5@B 5@e]'],
  ['violin', 'violin', 'D5', 'E5'],
  ['drums', 'drums', '[snare crash]', '[snare crash]'],
])('on the %s', (id, track, first, second) => {
  test('techniques that exclude each other all sound different', () => {
    const marks = TECHNIQUES[id].map(({ group, marks: [mark] }) => ({ group, mark }));
    const digest = (mark) => levelOf(soundOf(`${track}: ${first}:16 ${second}:8${mark}`, 0.35));
    const plain = digest('');
    const heard = marks.map(({ group, mark }) => ({ group, mark, level: digest(`!${mark}`) }));
    expect(new Set(heard.map(({ group, level }) => `${group} ${level}`)).size).toBe(marks.length);
    // The patch already plays one stroke, in one direction.
    expect(heard.filter(({ level }) => level === plain).length).toBeLessThanOrEqual(2);
  });
});

test.each([
  ['bass: | E1:1 |\nbass: | E1:2 F1 G1 |', /^a.score:2:9: bar 2 is too long: it has 6 beats, and 4\/4 has 4/],
  ['hat: | x-x-x |', /bar 1 has 5 cells/],
  ['guitar: 3@H', /no string "H" on "guitar". Its strings are E A D G B e/],
  ['tempo 92,5\nbass: E1', /decimal comma/],
  ['bass: action=1,5 E1', /comma/],
  ['track bass { action = 1,5 }\nbass: E1', /comma/],
  ['guitar: ‘Am’', /single quotes/],
  ['violin: A4!slap', /no mark !slap/],
  ['bass: acton=2 E1', /no parameter "acton".*action/],
  ['pattern loop: E1 loop\nbass: loop', /plays itself/],
  ['bass: E1*999999999', /at most 1000000 notes/],
  ['bass: |: E1:1 :|x999999999', /at most 1000000 notes/],
  ['bass @99999: | E1 |', /at most 50000 bars/],
  ['tempo 1\nbass: E1:1*100', /at most 6 hours/],
  [`bass: ${'('.repeat(17)} E1`, /nested at most 16 deep/],
])('%j is refused', (text, message) => {
  expect(() => timelineOf(text)).toThrow(message);
});

test('a megabyte of spaces is read through once', () => {
  expect(() => timelineOf(`bass${' '.repeat(2 ** 20)}x`)).toThrow(/no command "bass"/);
});

describe('text as people save it', () => {
  const plain = 'title "Café"\nguitar: | F#3 Bb3!fall-3 "Am" r |\nhat: | x- x- x- x- |\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${plain}`)],
    ['UTF-16', utf16(`\ufeff${plain}`)],
    ['big-endian UTF-16 with no mark', utf16(plain).swap16()],
    ['Windows-1252', Buffer.from(plain.replace('"Am"', '\x93Am\x94').replaceAll('-', '\x96'), 'latin1')],
    ['decomposed accents', Buffer.from(plain.normalize('NFD'))],
    ['a stray byte', Buffer.from([...Buffer.from(`${plain.replace('#', '♯')}// `), 0xe9])],
    ['CR LF', Buffer.from(plain.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(plain.replaceAll('\n', '\r'))],
    ['tabs', Buffer.from(plain.replaceAll(' ', '\t'))],
    ['non-breaking spaces', Buffer.from(plain.replaceAll(' ', '\u00a0'))],
    [
      'typography',
      Buffer.from(plain.replace('#', '♯').replace('Bb', 'B♭').replaceAll('-', '−').replace('"Am"', '„Am“')),
    ],
  ])('%s changes nothing', (_, bytes) => {
    const { tracks, title } = timelineOf(decodeText(bytes).text);
    expect([tracks, title]).toEqual([timelineOf(plain).tracks, 'Café']);
  });
});

test('the tablature shows the strings that are asked for, and otherwise those that the player takes', () => {
  const [{ voices }] = sheetOf(compile('bass: | E1 A1@E 7@D G2 |').band, 0).tracks;
  const places = voices[0][0].map(({ notes: [{ place }] }) => [place.string, place.fret]);
  expect(places.slice(0, 3)).toEqual([
    [0, 0],
    [0, 5],
    [2, 7],
  ]);
  expect([28, 33, 38, 43][places[3][0]] + places[3][1]).toBe(43);
});

test('the cues lead from each time to the text that sounds', () => {
  const text = 'tempo 60\nbass: |: E1:2 G1 :|';
  const cues = compile(text).cues();
  expect(cues.map(({ start, range }) => `${rounded(start)} ${text.slice(range.from, range.to)}`)).toEqual([
    '0 E1:2',
    '2 G1',
    '4 E1:2',
    '6 G1',
  ]);
});

test('the manual lists every mark, and its examples have no faults', () => {
  const manual = read('docs/score-language.md');
  for (const { marks } of [...COMMON_MARKS, ...Object.values(TECHNIQUES).flat()])
    expect(manual).toContain(`\`!${marks[0]}\``);
  const examples = [...manual.matchAll(/```score\n([^]*?)```/g)];
  expect(examples.length).toBeGreaterThan(4);
  for (const [, example] of examples) expect(compile(example).diagnostics, example).toEqual([]);
});

test('no text makes the reader or the engraver throw or hang, and every range lies in it', () => {
  const sources = ['night-bus', 'thumb-work', 'porch-light', 'shuffle'].map((name) =>
    read(`presets/scores/${name}.score`),
  );
  const signs = '| |: :| |1. :|x99 ( ) 3( [ ] { } " ~ % R * *9999 @ ! : :0 -> = , ; /* // constructor __proto__ 1e999';
  const piece = fc.oneof(
    fc.constantFrom(...signs.split(' '), '\n', ' '),
    fc.constantFrom(...sources.join(' ').split(' ')),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(2000), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
  const edited = fc.tuple(fc.constantFrom(...sources), edits).map(([source, changes]) =>
    changes.reduce((text, [place, cut, added]) => {
      const at = place % text.length;
      return text.slice(0, at) + added + text.slice(at + cut);
    }, source),
  );
  const soup = fc.array(piece, { maxLength: 40 }).map((pieces) => `guitar: ${pieces.join(' ')}`);
  fc.assert(
    fc.property(fc.oneof(edited, soup), (text) => {
      const { diagnostics, timeline, band } = compile(text);
      for (const { range } of diagnostics)
        expect(range.from >= 0 && range.from <= range.to && range.to <= text.length).toBe(true);
      for (const { events } of timeline.tracks) expect(events.every(({ time }) => time >= 0)).toBe(true);
      if (band) sheetOf(band, 0);
    }),
    { seed: Number(process.env.PROPERTY_SEED ?? 8), numRuns: Number(process.env.PROPERTY_RUNS ?? 200) },
  );
});
