import { expect, test } from 'vitest';
import { ScoreReader } from '../../main/score/reader';
import { centsBetween, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { scratchFolder } from '../support/scratch';
import { lengthsOf, notesIn, startsOf, timelineOf } from './reading';

const [RATE, BLOCK] = [24000, 120];
const OPTIONS = { loop: false, metronome: false, follow: false, muted: [], soloed: [], quantise: 16, countIn: 1 };
const SILENT = -70;

/** A transport on a clock of its own. At this tempo a bar is a second. */
function deck(onEnd) {
  const reader = new ScoreReader(scratchFolder(onEnd));
  const reports = [];
  const transport = new Transport({ rate: RATE, quality: 'live', seed: 1, warn: expect.unreachable }, (report) =>
    reports.push(report),
  );
  const samples = [];
  const sourceOf = (music) => ({ text: `tempo 240\n${music}`, name: 'a.score', path: 'a.score' });
  const now = () => (1000 * samples.length) / RATE;
  return {
    reports,
    transport,
    take: (music, take) => `${sourceOf(music).text}\n${reader.take(sourceOf(music), 'bass', take)}`,
    give(kind, music, options = {}, order = {}) {
      const playback = reader.playback(sourceOf(music), { latency: 0, ...order, options: { ...OPTIONS, ...options } });
      transport.obey({ kind, ...playback });
    },
    hear: (message) => transport.hear(message, now()),
    run(seconds) {
      const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
      for (let block = 0; block < Math.round((seconds * RATE) / BLOCK); block++) {
        transport.render(left, right, BLOCK, now());
        samples.push(...left);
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
  const { give, run, sound } = deck(onTestFinished);
  give('play', 'bass: | r:2 A2 |', { loop: true });
  run(0.25);
  give('replace', 'bass: | r:2 B2 |', { loop: true });
  run(1.75);
  expectKey(sound(0.6, 1), 45);
  expectKey(sound(1.6, 2), 47);
});

test('playing from the cursor starts at its bar, and ends with a report', ({ onTestFinished }) => {
  const { give, run, sound, reports } = deck(onTestFinished);
  give('play', 'bass: | A2:1 | B2:1 |', {}, { from: 'tempo 240\nbass: | A2:1 | B'.length });
  run(3);
  expectKey(sound(0.1, 0.6), 47);
  expect(reports.at(-1)).toEqual({ kind: 'finished' });
});

test('a muted track is silent, and the metronome is heard only when it is on', ({ onTestFinished }) => {
  const { give, run, sound, transport } = deck(onTestFinished);
  transport.obey({ kind: 'mute', names: ['bass'], metronome: false });
  give('play', 'bass: | A2:1 | A2 |');
  run(1);
  transport.obey({ kind: 'mute', names: ['bass'], metronome: true });
  run(1);
  expect([levelOf(sound(0, 1)) < SILENT, levelOf(sound(1, 2)) > -55]).toEqual([true, true]);
});

test('MIDI clock starts the piece and sets its tempo', ({ onTestFinished }) => {
  const { give, run, sound, hear } = deck(onTestFinished);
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
  const { give, run, sound, hear, reports, take } = deck(onTestFinished);
  const music = 'bass: | R |';
  give('play', music, {}, { record: 'bass', latency: 0.1 });
  run(1 + 0.52 + 0.1);
  hear(0x90 | (45 << 8) | (90 << 16));
  run(0.25);
  hear(0x80 | (45 << 8));
  expect([levelOf(sound(0, 0.5)) > -55, levelOf(sound(1.4, 1.6)) < -60]).toEqual([true, true]);
  const events = reports.filter(({ kind }) => kind === 'heard').map(({ time, message }) => ({ time, event: message }));
  const notes = notesIn(timelineOf(take(music, { events, from: 0, to: 1, step })));
  expect([startsOf(notes), lengthsOf(notes)]).toEqual([[start], [length]]);
});
