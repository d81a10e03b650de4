import { expect, onTestFinished, test } from 'vitest';
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import { planOf, soloArrangement } from '../../engine/host/offline/arrangement';
import { HostRecord } from '../../engine/host/records';
import { BufferGrowth } from '../../main/audio/buffer-growth';
import { newRingMemory, RingReader, RingWriter } from '../../main/audio/record-ring';
import { configWith, turn } from '../host/rack';
import { levelOf } from '../support/ears';
import { liveEngine } from '../support/live';
import { keyDown, patchOf } from '../support/play';

test('a ring hands over every record in order, only once it is published, and loses none when it is full', () => {
  const memory = newRingMemory();
  const [writer, reader, record] = [new RingWriter(memory), new RingReader(memory), new HostRecord()];
  const sent = Array.from({ length: 40000 }, (_, index) => index);
  for (const index of sent) writer.write(record.set(1, 2, 3, index));
  expect(reader.take()).toBeUndefined();
  const taken = [];
  for (let done = false; !done;) {
    done = writer.publish();
    for (let next; (next = reader.take());) taken.push(next.index);
  }
  expect(taken).toEqual(sent);
});

test('the buffer doubles for repeated dropouts, but not for those at the start or for a rare one', () => {
  const growth = new BufferGrowth(128);
  expect([0, 0.1, 0.2, 5, 30, 60, 61].map((time) => growth.afterDropout(time))).toEqual(Array(7).fill(undefined));
  expect(growth.afterDropout(62)).toBe(256);
});

function liveBass() {
  const parts = liveEngine({ bufferFrames: 480, outputChannels: 1 }, onTestFinished);
  parts.engine.sender.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, configWith(['modal-bass/pick'])) });
  parts.render(1000);
  return parts;
}

test('a live note sounds one block after it came, to the frame', () => {
  const onsets = [0, 2.5, 7].map((milliseconds) => {
    const { live, render } = liveBass();
    live.hear('Keys', keyDown(0, 40)[1], 1000 + milliseconds);
    return render(1010).findIndex((sample) => sample !== 0);
  });
  expect(onsets.map((onset) => onset - onsets[0])).toEqual([0, 120, 336]);
});

test('edits of the patch, the strip and the master outlive a change of rate and a recovery', () => {
  const levelAfter = (upset) => {
    const { engine, live, render } = liveBass();
    for (const scope of ['patch', 'strip', 'master']) engine.sender.command(turn(0, scope, 'level', -20)[1]);
    render();
    upset(live);
    for (let block = 0; block < 20; block++) render();
    live.hear('Keys', keyDown(0, 40)[1], 0);
    return levelOf({ samples: render() });
  };
  const undisturbed = levelAfter(() => undefined);
  expect(undisturbed).toBeLessThan(-65);
  expect(Math.abs(levelAfter((live) => live.suit({ rate: 44100, outputChannels: 1 })) - undisturbed)).toBeLessThan(2);
  expect(levelAfter((live) => live.recover(new Error('a fault')))).toBeCloseTo(undisturbed, 0);
});

test('a song that a restart cuts off, or overtakes on its way, is reported as finished', () => {
  const { engine, live, render } = liveBass();
  const finished = [];
  const play = (id) =>
    engine.sender.command({
      kind: 'play',
      what: 'song',
      plan: planOf(soloArrangement(patchOf('modal-bass/pick'), [], 9, 1), id),
    });
  engine.on('finished', (id) => finished.push(id));
  play(1);
  render();
  play(2);
  live.suit({ rate: 44100, outputChannels: 1 });
  render();
  expect(finished).toEqual([1, 2]);
});

test('a score that outgrows the reserve has its models built between blocks, and none in the middle of one', () => {
  const { engine, live, render } = liveBass();
  const [strip] = configWith(['modal-bass/pick']).strips;
  const strips = Array.from({ length: 40 }, (_, track) => ({ ...strip, id: 1 + track, group: 'score' }));
  engine.sender.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, { ...EMPTY_MIXER, strips }) });
  const { mixer } = live.host;
  const counts = new Set(Array.from({ length: 80 }, () => render() && mixer.strips.length));
  expect([...counts]).toEqual([1, 41]);
  expect([mixer.stripPool, ...mixer.context.instances].map(({ misses }) => misses)).toEqual([0, 0, 0, 0, 0, 0, 0]);
});
