// One host plays everything, so a stream and a render cannot differ.
import { expect, onTestFinished, test } from 'vitest';
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import { renderBlocks } from '../../engine/host/offline/render';
import { configOfSet } from '../../engine/host/sets/set-file';
import { arrangeMessages } from '../../engine/score/on-set';
import { difference, levelOf, peakOf } from '../support/ears';
import { liveEngine } from '../support/live';
import { controller, note, wheel } from '../support/play';
import { equalScale, on, setWith } from './rack';

const RATE = 48000;
const FRAMES = 1.5 * RATE;
const SET = setWith(
  [
    ['modal-bass/slap', { highestKey: 47, channel: 1, ratio: 4, drive: 6, amp: 80, room: 10, keySwitches: 12 }],
    ['guitar/steel', { lowestKey: 48, channel: 1, transpose: 5, pan: -40, room: 30 }],
    ['violin/cello', { channel: 2, treble: -4, room: 60 }],
    ['waveguide-bass/pick', { channel: 2, transpose: -12, level: -6 }],
    ['drums/kit', { channel: 10, ratio: 3, room: 20 }],
  ],
  { master: { level: 9, roomTime: 2.2, referencePitch: 432 }, scale: equalScale(12) },
);
/** On whole frames. */
const EVENTS = [
  ...note(14, 0.001, 0.01),
  ...note(33, 0.013, 0.4, 120),
  ...[52, 55, 59].flatMap((key) => note(key, 0.211, 0.6)),
  wheel(0.5, 12000),
  ...on(2, controller(0.02, 11, 90), ...note(50, 0.107, 0.7), controller(0.4, 10, 20)),
  ...on(10, ...note(36, 0, 0.01, 127), ...note(49, 0.333, 0.01), ...note(38, 0.75, 0.01)),
].sort(([first], [second]) => first - second);

function live(bufferFrames) {
  const { engine, live: host, render } = liveEngine({ bufferFrames, outputChannels: 2 }, onTestFinished);
  const milliseconds = (frame) => (1000 * frame) / RATE;
  // What comes during one block sounds in the next, so the first block is silent and is left out.
  engine.sender.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, configOfSet(SET, 1)) });
  render(0);
  const samples = [];
  for (let start = 0; start < FRAMES; start += bufferFrames) {
    for (const [time, message] of EVENTS) {
      const frame = Math.round(time * RATE);
      if (frame >= start && frame < start + bufferFrames) host.hear('Keys', message, milliseconds(frame + 0.5));
    }
    samples.push(...render(milliseconds(start + bufferFrames)));
  }
  return { samples: samples.slice(0, 2 * FRAMES) };
}

function offline() {
  const events = EVENTS.map(([time, event]) => ({ time, event }));
  const { arrangement } = arrangeMessages(SET, events, 1, 1);
  const samples = [];
  const options = { rate: RATE, quality: 'live', blockFrames: 1000, warn: expect.unreachable };
  for (const { channels, frames } of renderBlocks(arrangement, options)) {
    for (let frame = 0; frame < frames; frame++) samples.push(channels[0][frame], channels[1][frame]);
    if (samples.length >= 2 * FRAMES) break;
  }
  return { samples: samples.slice(0, 2 * FRAMES) };
}

test('the same notes on the same set give the same samples live and offline', () => {
  const rendered = offline();
  expect(levelOf(rendered)).toBeGreaterThan(-25);
  for (const bufferFrames of [128, 512]) expect(peakOf(difference(live(bufferFrames), rendered))).toBe(0);
});
