// Time as a driver keeps it, on a clock that the tests set.
import { expect, onTestFinished, test, vi } from 'vitest';
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import { HostRecord } from '../../engine/host/records';
import { InputQueue } from '../../engine/host/sequencer/input-queue';
import { StreamClock } from '../../main/audio/stream-clock';
import { timingOf, withLoopback } from '../../main/audio/timing';
import { SilentInputWatch } from '../../main/devices/silent-input';
import { configWith } from '../host/rack';
import { liveEngine } from '../support/live';
import { keyDown } from '../support/play';

const FORMAT = { bufferFrames: 128, rate: 48000 };
const BLOCK_MS = 128 / 48;

/** When a driver that wakes every `periodMs` asks for a block. */
const burstTime = (block, periodMs) => periodMs * Math.ceil((block * BLOCK_MS) / periodMs);

function dropoutsOver(seconds, timeOf) {
  const clock = new StreamClock();
  let dropouts = 0;
  for (let block = 0; block * BLOCK_MS < 1000 * seconds; block++) {
    clock.count({ blockStart: timeOf(block) }, FORMAT);
    dropouts += Number(clock.takeDropout());
  }
  return dropouts;
}

test.for([BLOCK_MS, 10, 30])('a driver that wakes every %d ms has its gaps counted, and nothing else', (periodMs) => {
  // The card's crystal is 200 parts in a million slow, and three wakes in four come late.
  const steady = (block) => 1.0002 * burstTime(block, periodMs) + ((block * 7) % 4);
  expect(dropoutsOver(600, steady)).toBe(0);
  const gaps = (block) => 10 * [1000, 3000, 5000].filter((at) => block >= at).length;
  expect(dropoutsOver(20, (block) => steady(block) + gaps(block))).toBe(3);
});

test.for([10, 30])('notes keep their spacing to the frame when blocks are taken %d ms at a time', (periodMs) => {
  const delayOf = (noteTime) => {
    const { engine, live, render } = liveEngine({ ...FORMAT, outputChannels: 1 }, onTestFinished);
    engine.sender.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, configWith(['modal-bass/pick'])) });
    const clock = new StreamClock();
    for (let block = 0, sent = false; ; block++) {
      const now = burstTime(block, periodMs);
      if (now > noteTime && !sent) live.hear('Keys', keyDown(0, 40)[1], noteTime);
      sent = now > noteTime;
      clock.count({ blockStart: now }, FORMAT);
      const onset = render(clock.blockStart).findIndex((sample) => sample !== 0);
      if (onset >= 0) return 128 * block + onset - 48 * noteTime;
    }
  };
  const delays = [601, 604.5, 609, 617, 628].map(delayOf);
  expect(Math.max(...delays) - Math.min(...delays)).toBeLessThanOrEqual(1);
});

test('a queue that is never empty keeps its order and does not grow', () => {
  const [queue, record] = [new InputQueue(), new HostRecord()];
  queue.reserve();
  const taken = [];
  for (let index = 0; index < 3000; index++) {
    queue.add(record.set(1, 0, 0, index), { now: index }, 0);
    if (index >= 5) taken.push(queue.take().index);
  }
  expect(taken).toEqual(taken.map((_, index) => index));
  expect(queue.records).toHaveLength(512);
});

test('a loopback replaces what the driver says, for that setting only, and holds once the input is shut', () => {
  const output = { bufferFrames: 480, rate: 48000, device: 'Card', blocksInFlight: 3, inputChannels: 0 };
  const told = { ...output, driverLatency: { output: 0.002, input: 0.003 } };
  const duplex = { ...told, blocksInFlight: 2, inputChannels: 2 };
  expect(timingOf(output, [])).toEqual({ latencyMs: 30, outputLatencyMs: 30, latencySource: 'blocks' });
  expect(timingOf(duplex, [])).toEqual({ latencyMs: 25, outputLatencyMs: 22, latencySource: 'driver' });
  const known = withLoopback(withLoopback([], duplex, 99), duplex, 34);
  expect(timingOf(duplex, known)).toEqual({ latencyMs: 34, outputLatencyMs: 27, latencySource: 'loopback' });
  expect(timingOf(told, known)).toEqual({ latencyMs: 37, outputLatencyMs: 37, latencySource: 'loopback' });
  expect(timingOf({ ...told, bufferFrames: 960 }, known).latencySource).toBe('driver');
});

test('an input of pure zeros on macOS is explained once, and a quiet one is not', () => {
  const noticesFor = (driver, peak) => {
    const notify = vi.fn();
    const watch = new SilentInputWatch(notify);
    watch.opened({ driver, inputChannels: 2 }, 0);
    for (let time = 0; time < 9000; time += 33) watch.heard(peak, time);
    return notify.mock.calls.flat();
  };
  expect(noticesFor('Core Audio', 0)).toEqual([expect.stringContaining('Privacy & Security, Microphone')]);
  expect([...noticesFor('Core Audio', 1e-6), ...noticesFor('ALSA', 0)]).toEqual([]);
});
