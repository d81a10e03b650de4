import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importMidi } from '../../engine/score/import/midi-import';
import { castTrack } from '../../engine/score/model/general-midi';
import { fingered } from '../../engine/score/notation/fingered';
import { arrange, omissionsOf } from '../../engine/score/perform/arrange';
import { summaryOf } from '../../engine/score/perform/summary';
import { playedNotes } from '../../engine/score/model/played-notes';
import { held, midiFile, named, program } from '../support/midi-files';
import { notations, note, textOf, timelineOfXml, words } from './musicxml-files';
import { allNotesIn, compile, findPatch, keysOf, notesIn } from './reading';

const control = (number, value, channel = 0, ticks = 0) => [ticks, 0xb0 | channel, number, value];
const exclusive = (...data) => [0, 0xf0, data.length + 1, ...data, 0xf7];
const GS_RESET = exclusive(0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41);
const XG_ON = exclusive(0x43, 0x10, 0x4c, 0, 0, 0x7e, 0);
const partMode = (mode) => exclusive(0x43, 0x10, 0x4c, 8, 0, 7, mode);
const port = (number) => [0, 0xff, 0x21, 1, number];
const chord = (keys, ticks = 960) => [
  ...keys.map((key) => [0, 0x90, key, 90]),
  ...keys.map((key, index) => [index === 0 ? ticks : 0, 0x80, key, 0]),
];
const read = (...tracks) => importMidi(midiFile(tracks));
const patchesOf = ({ tracks }) => tracks.map((track) => castTrack(track).patch);
const countsOf = (timeline) => omissionsOf(timeline, findPatch).map(({ kind, count }) => `${count} ${kind}`);
const valuesOf = ({ events }, number) =>
  events.filter(({ event }) => (event & 0xffff) === (0xb0 | (number << 8))).map(({ event }) => event >> 16);

test.each([
  ['Cello', 48, 'violin/cello'],
  ['Celli', 48, 'violin/section'],
  ['Viola', 40, 'violin/viola'],
  ['Bass', 48, 'violin/double-bass'],
  ['Bass', 52, 'violin/section'],
  ['Violin I', 0, 'violin/arco'],
  ['Cello', 45, 'violin/cello-pizzicato'],
  ['Cello', 24, 'guitar/nylon'],
  ['Drums', undefined, 'drums/kit'],
  ['Drums', 0, 'drums/kit'],
  ['Steel Drums', 114, 'guitar/steel'],
  ['Drums and bass', 33, 'modal-bass/finger'],
  ['Church', 19, 'violin/section'],
  ['Block', 115, 'drums/kit'],
])('%s on program %s is played by %s, from MIDI and from MusicXML', (name, number, patch) => {
  expect(patchesOf(read([named(name), ...(number === undefined ? [] : [program(number)]), ...held(60, 9)]))).toEqual([
    patch,
  ]);
  expect(patchesOf(timelineOfXml([note('C')], { name, program: number + 1 }))).toEqual([patch]);
});

test.each([
  ['Snare Drum', 38],
  ['Bass Drum', 36],
  ['Triangle', 81],
  ['Percussion', 36],
])('an unpitched E on a staff named %s is key %i', (name, key) => {
  const stroke = '<note><unpitched><display-step>E</display-step></unpitched><duration>4</duration></note>';
  expect(keysOf(notesIn(timelineOfXml([stroke], { name })))).toEqual([key]);
});

test.each([
  ['bank 127', [control(0, 127), program(0)], [true]],
  ['bank 127 under GS', [GS_RESET, control(0, 127), program(0)], [false]],
  [
    'bank 127 under XG, and back',
    [XG_ON, control(0, 127), program(0), ...held(38, 9), control(0, 0), program(24)],
    [true, false],
  ],
  ['a part mode, and back', [XG_ON, partMode(2), program(0), ...held(38, 9), partMode(0)], [true, false]],
  ['a part mode after bank 0', [XG_ON, control(0, 0), partMode(1), program(0)], [true]],
])('drums follow %s', (_, events, percussion) => {
  expect(read([...events, ...held(40, 9)]).tracks.map((track) => track.percussion)).toEqual(percussion);
});

test('ports keep their channels apart, and tracks on one channel share its pedal', () => {
  const { tracks } = read(
    [port(0), program(33), control(64, 127), ...held(40, 9)],
    [port(0), ...held(45, 9)],
    [port(1), program(40), control(7, 0)],
    [port(1), ...held(69, 9)],
  );
  expect(patchesOf({ tracks })).toEqual(['modal-bass/finger', 'modal-bass/finger', 'violin/arco']);
  expect(tracks.map((track) => [valuesOf(track, 64), valuesOf(track, 7)])).toEqual([
    [[127], []],
    [[127], []],
    [[], [0]],
  ]);
});

test("master volume multiplies each channel's own", () => {
  const { tracks } = read([
    exclusive(0x7f, 0x7f, 4, 1, 0, 32),
    control(7, 127),
    ...held(40, 9),
    exclusive(0x7f, 0x7f, 4, 1, 127, 127),
  ]);
  expect(valuesOf(tracks[0], 7)).toEqual([25, 32, 127]);
});

test('a vibrato of an octave swings the wheel by an octave', () => {
  const depth = [control(101, 0), control(100, 5), control(6, 12), control(1, 127)];
  const [track] = read([program(40), ...depth, ...held(69, 960)]).tracks;
  const wheel = track.events.filter(({ event }) => (event & 0xff) === 0xe0).map(({ event }) => (event >> 16) / 64 - 1);
  const [range] = valuesOf(track, 6);
  expect([Math.min(...wheel) * range, Math.max(...wheel) * range]).toEqual([
    expect.closeTo(-12, 0),
    expect.closeTo(12, 0),
  ]);
});

describe('omissions', () => {
  test.each([
    ['nothing', [program(40), ...held(69, 99)], []],
    ['a chord too large for a violin', [program(40), ...chord([55, 56, 57])], ['2 dropped']],
    ['a note too low', [program(40), ...held(40, 99)], ['1 moved']],
    ['a unison', [program(25), ...chord([60, 60])], ['1 merged']],
    ['a key with no drum', [...held(100, 9, 9), ...held(38, 9, 9)], ['1 silent']],
    ['applause', [program(126), ...held(60, 9), ...held(62, 9)], ['2 dropped']],
    [
      'a bend past the neck',
      [program(25), control(101, 0), control(100, 0), control(6, 24), [0, 0xe0, 127, 127], ...held(76, 99)],
      ['1 limited'],
    ],
  ])('tell of %s', (_, events, counts) => {
    expect(countsOf(read(events))).toEqual(counts);
  });

  test('name instruments and marks, and never a bare number', () => {
    const timeline = read([named('30'), program(30), ...held(20, 99)]);
    expect(summaryOf(omissionsOf(timeline, findPatch), timeline.tracks)[1]).toMatch(
      /^- Track 1 "Distortion guitar": 1 note is out of reach/,
    );
    const marked = timelineOfXml([
      words('dolce') + note('C', 4, notations('<articulations><caesura/></articulations>')),
    ]);
    expect(omissionsOf(marked, findPatch)).toMatchObject([
      { kind: 'mark', count: 2, text: expect.stringMatching(/"dolce", caesura/) },
    ]);
  });
});

const chords = fc.array(fc.uniqueArray(fc.integer({ min: 21, max: 108 }), { minLength: 1, maxLength: 10 }), {
  minLength: 1,
  maxLength: 4,
});
const arranged = (timeline) =>
  arrange(timeline, timeline.tracks, { changes: [], seed: 1, dry: true, findPatch }).arrangement;

/** By the players at their real pace, tick for tick. */
function soundedIn({ strips, tracks, seconds }) {
  return strips.flatMap(({ patch }, index) => {
    const placeOf = fingered(patch, tracks[index].events, 0, seconds);
    const notes = playedNotes(tracks[index].events, seconds);
    return notes.filter(({ start, key }) => patch.parameters.ensemble === 'section' || placeOf(start, key));
  }).length;
}

test('a piano, an organ and a pad keep every note of any chord at its own pitch, also as text', () => {
  const property = fc.property(chords, fc.constantFrom(0, 19, 89), (all, number) => {
    const timeline = read([program(number), ...all.flatMap((keys) => chord(keys, 240))]);
    const text = compile(textOf(timeline));
    expect(countsOf(timeline)).toEqual([`${all.flat().length} stand-in`]);
    expect(soundedIn(arranged(timeline))).toBe(all.flat().length);
    expect([text.diagnostics, countsOf(text.timeline), allNotesIn(text.timeline).length]).toEqual([
      [],
      [],
      all.flat().length,
    ]);
  });
  fc.assert(property, { seed: 22, numRuns: 20 });
});

test('the notes that a player sounds and those that are told as dropped make the notes of the file', () => {
  const property = fc.property(chords, fc.constantFrom(25, 33, 40, 42), (all, number) => {
    const timeline = read([program(number), ...all.flatMap((keys) => chord(keys, 240))]);
    const dropped = omissionsOf(timeline, findPatch).find(({ kind }) => kind === 'dropped')?.count ?? 0;
    expect(soundedIn(arranged(timeline)) + dropped).toBe(all.flat().length);
  });
  fc.assert(property, { seed: 22, numRuns: 40 });
});
