import { expect, test } from 'vitest';
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import { BufferGrowth } from '../../main/audio/buffer-growth';
import { ControlRing } from '../../main/audio/control-ring';
import { blocksFor } from '../../main/audio/drivers/driver';
import { LiveHost } from '../../main/audio/live-host';
import { configWith, turn } from '../host/rack';
import { levelOf } from '../support/ears';
import { keyDown } from '../support/play';

test('the ring hands over every record in order, across its end, and refuses when full', () => {
  const writer = new ControlRing();
  const reader = new ControlRing(writer.memory);
  const taken = [];
  let sent = 0;
  for (let round = 0; round < 3; round++) {
    while (writer.push(1, 2, sent, 0.1)) sent++;
    reader.drain((_kind, _time, first) => taken.push(first));
  }
  expect(sent).toBeGreaterThan(3000);
  expect(taken).toEqual(Array.from({ length: sent }, (_, index) => index));
});

test('the buffer doubles for repeated dropouts, but not for those at the start or for a rare one', () => {
  const growth = new BufferGrowth(128);
  expect([0, 0.1, 0.2, 5, 30, 60, 61].map((time) => growth.afterDropout(time))).toEqual(Array(7).fill(undefined));
  expect(growth.afterDropout(62)).toBe(256);
});

function liveHost() {
  const live = new LiveHost('live', { warn: () => undefined });
  live.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, configWith(['modal-bass/pick'])) }, 0);
  const render = (time) => {
    const format = { bufferFrames: 480, outputChannels: 1, inputChannels: 0 };
    const stream = { format, ...blocksFor(format) };
    live.render(stream, time);
    return stream.output;
  };
  return { live, render };
}

test('a live note sounds one block after it came, to the frame', () => {
  const onsets = [0, 2.5, 7].map((milliseconds) => {
    const { live, render } = liveHost();
    render(1000);
    live.receive('Keys', keyDown(0, 40)[1], 1000 + milliseconds);
    return render(1010).findIndex((sample) => sample !== 0);
  });
  expect(onsets.map((onset) => onset - onsets[0])).toEqual([0, 120, 336]);
});

test('edits of the patch, the strip and the master outlive a change of rate and a recovery', () => {
  const levelAfter = (upset) => {
    const { live, render } = liveHost();
    for (const scope of ['patch', 'strip', 'master']) live.command(turn(0, scope, 'level', -20)[1], 0);
    for (let block = 0; block < 20; block++) render(0);
    upset(live);
    live.receive('Keys', keyDown(0, 40)[1], 0);
    return levelOf({ samples: render(0) });
  };
  const undisturbed = levelAfter(() => undefined);
  expect(undisturbed).toBeLessThan(-65);
  expect(Math.abs(levelAfter((live) => live.suit({ rate: 44100, outputChannels: 1 })) - undisturbed)).toBeLessThan(2);
  expect(levelAfter((live) => live.recover(new Error('a fault')))).toBeCloseTo(undisturbed, 0);
});
