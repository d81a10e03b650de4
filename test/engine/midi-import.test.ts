import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../engine/errors';
import { importMidi } from '../../engine/score/import/midi-import';
import { castTrack } from '../../engine/score/model/general-midi';
import { chunk, header, held, midiFile, named, program, tempo, track } from '../support/midi-files';

const bytesOf = (message) => [message & 0xff, (message >> 8) & 0xff, message >> 16];
const eventsOf = ({ events }) => events.map(({ time, event }) => [Number(time.toFixed(6)), ...bytesOf(event)]);
const oneNote = [
  [0, 0x90, 40, 90],
  [1, 0x80, 40, 64],
];

test('a tempo on one track times the others', () => {
  const { tracks, seconds } = importMidi(midiFile([[tempo(0, 1000000), tempo(480, 250000)], held(40, 960)]));
  expect(eventsOf(tracks[0]).at(-1)).toEqual([1.25, 0x80, 40, 64]);
  expect(seconds).toBe(1.25);
});

test('a file timed in film frames ignores the tempo', () => {
  const twentyFiveFramesOfFortyTicks = 0xe728;
  const { tracks } = importMidi(
    midiFile([[tempo(0, 100), ...held(40, 1000)]], { division: twentyFiveFramesOfFortyTicks }),
  );
  expect(eventsOf(tracks[0])).toEqual(oneNote);
});

test('the tracks of format 2 follow one another', () => {
  const { tracks } = importMidi(midiFile([held(40, 960), held(45, 960)], { format: 2 }));
  expect(eventsOf(tracks[1])[0]).toEqual([1, 0x90, 45, 90]);
});

test('each channel of format 0 is a track, and its program chooses the patch', () => {
  const events = [
    named('Band'),
    program(34, 0),
    program(36, 1),
    program(73, 2),
    ...[0, 1, 2, 9].flatMap((channel) => held(40, 10, channel)),
  ];
  const { tracks } = importMidi(midiFile([events], { format: 0 }));
  expect(tracks.map(({ name }) => name)).toEqual([1, 2, 3, 10].map((channel) => `Band (channel ${channel})`));
  expect(tracks.slice(0, 2).map(castTrack)).toEqual([
    { patch: 'modal-bass/pick', exact: true },
    { patch: 'modal-bass/slap', exact: true },
  ]);
  expect(castTrack(tracks[2]).exact).toBe(false);
  expect(castTrack(tracks[3])).toEqual({ patch: 'drums/kit', exact: true });
});

test('a program with no model stays in its family, and never falls to the drums', () => {
  const [synthBass, stringEnsemble, timpani] = [39, 48, 47].map((number) => castTrack({ program: number }).patch);
  expect([synthBass, stringEnsemble, timpani]).toEqual([
    expect.stringMatching(/-bass\//),
    'violin/section',
    'drums/timpani',
  ]);
});

test('running status, and a note-on of velocity 0, end a note', () => {
  const { tracks } = importMidi(
    midiFile([
      [
        [0, 0x90, 40, 90],
        [960, 40, 0],
      ],
    ]),
  );
  expect(tracks[0].notes).toBe(1);
  expect(eventsOf(tracks[0]).at(-1).slice(0, 3)).toEqual([1, 0x80, 40]);
});

test('controllers kept on a track of their own reach the notes of their channel', () => {
  const { tracks } = importMidi(
    midiFile([
      [
        [0, 0xb0, 7, 50],
        [0, 0xe0, 1, 127],
        [0, 0xb1, 7, 1],
      ],
      held(40, 960),
    ]),
  );
  expect(eventsOf(tracks[0])).toEqual([[0, 0xb0, 7, 50], [0, 0xe0, 1, 127], ...oneNote]);
});

test("a note's late release does not cut the next one on its key", () => {
  const { tracks } = importMidi(
    midiFile([
      [
        [0, 0x90, 40, 90],
        [480, 0x90, 40, 90],
        [10, 0x80, 40, 64],
        [470, 0x80, 40, 64],
      ],
    ]),
  );
  expect(eventsOf(tracks[0]).filter(([, status]) => status === 0x80)).toEqual([[1, 0x80, 40, 64]]);
});

test.each([
  ['an unknown chunk', Buffer.concat([header(1, 1), chunk('XFIH', [1, 2, 3]), track(held(40, 960))])],
  ['padding at the end', Buffer.concat([midiFile([held(40, 960)]), Buffer.alloc(77, 0x1a)])],
  ['a RIFF wrapper', Buffer.concat([Buffer.from('RIFF\0\0\0\0RMIDdata\0\0\0\0'), midiFile([held(40, 960)])])],
])('%s is passed over', (_name, bytes) => {
  expect(eventsOf(importMidi(bytes).tracks[0])).toEqual(oneNote);
});

test.each([
  ['UTF-8', Buffer.from('Basse à 5')],
  ['Windows-1252', Buffer.from('Basse à 5\0', 'latin1')],
])('a track name in %s keeps its letters', (_name, name) => {
  expect(importMidi(midiFile([[named(name), ...held(40, 1)]])).tracks[0].name).toBe('Basse à 5');
});

test.each([
  [/cut short in track 2/, midiFile([held(40, 1), held(41, 1)]).subarray(0, -3)],
  [/cut short in its header/, header(1, 1).subarray(0, 11)],
  [/division of zero/, midiFile([held(40, 1)], { division: 0 })],
  [/lasts 78 hours/, midiFile([held(40, 0x0fffffff)])],
  [/129 parts/, midiFile(Array(129).fill(held(40, 1)))],
])('a refusal says %s', (cause, bytes) => {
  expect(() => importMidi(bytes)).toThrow(cause);
});

test('a file with damaged bytes is either read or refused in words', () => {
  const sound = midiFile([
    [named('Bass'), tempo(0, 400000), program(33), ...held(40, 200), [0, 0xf0, 2, 1, 0xf7], [0, 0xe0, 0, 70]],
    held(45, 9),
  ]);
  const damage = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.property(damage, (changes) => {
    const bytes = Buffer.from(sound);
    for (const [index, value] of changes) bytes[index] = value;
    let timeline;
    try {
      timeline = importMidi(bytes);
    } catch (error) {
      return error instanceof InputError;
    }
    return [timeline.seconds, ...timeline.tracks.flatMap(({ events }) => events.map(({ time }) => time))].every(
      (time) => time >= 0 && time < 1e5,
    );
  });
  fc.assert(property, { seed: 1983, numRuns: 3000 });
});
