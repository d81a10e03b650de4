import { expect, test } from 'vitest';
import { Host } from '../../engine/host/host';
import { EMPTY_MIXER } from '../../engine/host/mixer/edits';
import { planOf, soloArrangement } from '../../engine/host/offline/arrangement';
import { reportReader } from '../../engine/host/reports';
import { METRONOME_STRIP } from '../../engine/score/perform/metronome';
import { ScoreReader } from '../../main/score/reader';
import { configWith, perform, registered, turn } from '../host/rack';
import { centsBetween, difference, equalTempered, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { keyDown, patchOf, wheel } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { lengthsOf, notesIn, startsOf, timelineOf } from './reading';

const [RATE, BLOCK] = [24000, 120];
const OPTIONS = { loop: false, metronome: false, follow: false, quantise: 16, countIn: 1 };
const SILENT = -70;

const PERFORMER = 99;

/** A host with a bass track, the metronome and a performer's bass. At this tempo a bar is a second. */
function transport(onEnd) {
  const reader = new ScoreReader(scratchFolder(onEnd));
  const [track, click, performer] = configWith(['modal-bass/finger', 'drums/kit', 'modal-bass/finger']).strips;
  const strips = [
    { ...track, id: 1, group: 'score' },
    { ...click, id: METRONOME_STRIP, group: 'metronome' },
    { ...performer, id: PERFORMER },
  ];
  const [finished, played, samples] = [[], [], []];
  const listener = {
    warn: expect.unreachable,
    report: reportReader((kind, first, position) => {
      if (kind === 'finished') finished.push(first);
      if (kind === 'played') played.push({ ...first, time: position });
    }),
  };
  const host = new Host({ rate: RATE, quality: 'live', ...listener }, { ...EMPTY_MIXER, strips });
  host.command({ kind: 'record', on: true }, 0);
  const sourceOf = (music) => ({ text: `tempo 240\n${music}`, name: 'a.score', path: 'a.score' });
  return {
    finished,
    played,
    command: (command) => host.command(command, 0),
    take(music, { latency, ...take }) {
      const parts = [
        { patch: performer.patch, played: played.map((each) => ({ ...each, time: each.time - latency })) },
      ];
      return `${sourceOf(music).text}\n${reader.take(sourceOf(music), { track: 'bass', parts, ...take })}`;
    },
    give(kind, music, options = {}, request = {}) {
      const asked = { latency: 0, ...request, options: { ...OPTIONS, ...options } };
      const { plan } = reader.playback(sourceOf(music), asked, EMPTY_MIXER);
      host.command({ kind, what: 'song', plan: { ...plan, id: 7 } }, 0);
    },
    hear: (message) => host.receive('Keys', message, 0),
    run(seconds) {
      for (let block = 0; block < Math.round((seconds * RATE) / BLOCK); block++) {
        const outputs = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
        host.render(outputs, BLOCK);
        samples.push(...outputs[0]);
      }
    },
    sound: (from, to) => slice({ rate: RATE, samples: Float64Array.from(samples) }, from, to),
  };
}

function expectKey(sound, key) {
  expect(levelOf(sound)).toBeGreaterThan(-50);
  const { frequency } = partialNear(sound, equalTempered(key), 0.2 * equalTempered(key));
  expect(Math.abs(centsBetween(frequency, equalTempered(key)))).toBeLessThan(20);
}

test('an edit during a loop is heard on the next pass', ({ onTestFinished }) => {
  const { give, run, sound } = transport(onTestFinished);
  give('play', 'bass: | r:2 A2 |', { loop: true });
  run(0.25);
  give('replace', 'bass: | r:2 B2 |', { loop: true });
  run(1.75);
  expectKey(sound(0.6, 1), 45);
  expectKey(sound(1.6, 2), 47);
});

test('an edit is heard from the next bar, and a note that is tied into it sounds on or ends', ({ onTestFinished }) => {
  const { give, run, sound } = transport(onTestFinished);
  give('play', 'bass: | A2:1~ | A2:2 C3 | r D3~ | D3:1 | R |');
  run(0.25);
  give('replace', 'bass: | A2:1~ | A2:2 B2 | r D3~ | D3:1 | R |');
  run(2.5);
  give('replace', 'bass: | A2:1~ | A2:2 B2 | r:1 | R*2 |');
  run(1.25);
  expectKey(sound(1.1, 1.45), 45);
  expectKey(sound(1.6, 2), 47);
  expect(levelOf(sound(3.7, 4))).toBeLessThan(levelOf(sound(2.6, 2.9)) - 30);
});

test('MIDI plays an armed track in place of the set', ({ onTestFinished }) => {
  const { hear, run, command, played } = transport(onTestFinished);
  for (const strip of [1, undefined]) {
    command({ kind: 'arm', strip });
    run(0.01);
    hear(keyDown(0, strip ? 40 : 45)[1]);
    run(0.05);
  }
  expect(played.filter(({ event }) => (event & 0xf0) === 0x90).map(({ strip }) => strip)).toEqual([1, PERFORMER]);
});

test('playing from the cursor starts at its bar, and ends with a report', ({ onTestFinished }) => {
  const { give, run, sound, finished } = transport(onTestFinished);
  give('play', 'bass: | A2:1 | B2:1 |', {}, { from: 'tempo 240\nbass: | A2:1 | B'.length });
  run(3);
  expectKey(sound(0.1, 0.6), 47);
  expect(finished).toEqual([7]);
});

test('a muted track is silent, and the metronome is heard only when it is on', ({ onTestFinished }) => {
  const { give, run, sound, command } = transport(onTestFinished);
  command(turn(0, 'strip', 'mute', 'on', 1)[1]);
  give('play', 'bass: | A2:1 | A2 |');
  run(1);
  command({ kind: 'metronome', on: true });
  run(1);
  expect([levelOf(sound(0, 1)) < SILENT, levelOf(sound(1, 2)) > -55]).toEqual([true, true]);
});

test('a start in the middle has the controllers, the parameters and the mix that hold there', ({ onTestFinished }) => {
  const [late, stated] = [
    ['bass: | tone=10 mix.level=-12 master.level=-6 r:1 | A2:1 |', '| A'],
    ['bass: | r:1 | tone=10 mix.level=-12 master.level=-6 A2:1 |', '| t'],
  ].map(([music, from]) => {
    const { give, run, sound } = transport(onTestFinished);
    give('play', music, {}, { from: `tempo 240\n${music}`.indexOf(from) + from.length });
    run(0.5);
    return sound(0, 0.5);
  });
  expect(levelOf(stated)).toBeGreaterThan(-60);
  expect(peakOf(difference(late, stated))).toBe(0);
});

test('a seek finds registered parameters from a snapshot, however often the piece repeats them', () => {
  const repeated = Array.from({ length: 500 }, (_, bar) => [
    ...registered(bar, 0, 1 + (bar % 12)),
    ...registered(bar, 2, 66),
  ]);
  const timed = [...repeated.flat(), wheel(499, 16383), keyDown(499.5, 30, 60)];
  const arrangement = soloArrangement(
    patchOf('modal-bass/finger'),
    timed.map(([time, event]) => ({ time, event })),
    501,
    1,
  );
  const plan = { ...planOf(arrangement), from: 499.5 };
  const { checkpoints } = plan.sequence.events;
  expect(checkpoints.at(-1) - checkpoints.at(-2)).toBeLessThan(12);
  // The last bend range is 8 semitones, and the coarse tuning is 2.
  expectKey(slice(perform(arrangement, [[0, { kind: 'play', what: 'song', plan }]], 1), 0.4), 40);
});

test('MIDI clock starts the piece and sets its tempo', ({ onTestFinished }) => {
  const { give, run, sound, hear } = transport(onTestFinished);
  give('play', 'bass: | r:2 A2 |', { follow: true });
  run(1);
  hear(0xfa);
  // 125 beats a minute, so the third beat comes after 0.96 s.
  for (let pulse = 0; pulse < 72; pulse++) {
    hear(0xf8);
    run(0.02);
  }
  expect(levelOf(sound(0, 1.955))).toBeLessThan(SILENT);
  expect(levelOf(sound(1.96, 1.99))).toBeGreaterThan(-50);
});

test.for([
  [0.25, 0.5, 0.25],
  [undefined, 0.52, 0.25],
])('a take follows the count-in, less the latency, on a grid of %s', ([step, start, length], { onTestFinished }) => {
  const { give, run, sound, hear, take } = transport(onTestFinished);
  const music = 'bass: | R |';
  give('play', music, {}, { record: 'bass', latency: 0.1 });
  run(1 + 0.52 + 0.1);
  hear(0x90 | (45 << 8) | (90 << 16));
  run(0.25);
  hear(0x80 | (45 << 8));
  run(0.005);
  expect([levelOf(sound(0, 0.5)) > -55, levelOf(sound(1.4, 1.6)) < -60]).toEqual([true, true]);
  const notes = notesIn(timelineOf(take(music, { latency: 0.1, from: 0, to: 1, step })));
  expect([startsOf(notes), lengthsOf(notes)]).toEqual([[start], [length]]);
});
