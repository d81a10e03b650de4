// With no sound card, the window plays the sound itself.
import { expect } from '@playwright/test';
import { startWorkstation } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { button, labelled, test } from './fixtures';

/** Keeps what the page gives to Web Audio, on the frames on which it is to be played. */
const EAVESDROP = `
  window.heard = [];
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when) {
    const samples = [...this.buffer.getChannelData(0)];
    heard.push({ frame: when * this.buffer.sampleRate, samples, peak: Math.max(...samples) });
    start.call(this, when);
  };`;

test('the first "Hear it play" says why there is no output, and is heard', async ({ open, folder, onEnd }) => {
  const window = await open((await startWorkstation(folder, {}, onEnd)).address);
  await window.evaluate(EAVESDROP);
  await expect(labelled(window, 'Welcome')).toContainText('No audio output is open');
  const notices = await window.getByRole('status').boundingBox();
  const view = await window.locator('main').boundingBox();
  expect(notices.y).toBeGreaterThanOrEqual(view.y + view.height - 1);

  await button(window, 'Hear it play').click();
  await expect(window.locator('footer')).toContainText(/Latency \d+ ms, estimated/);
  await expect.poll(() => window.evaluate('heard.some(({ peak }) => peak > 0.02)')).toBe(true);
  await button(window, 'Sound in this window').click();
  await expect(window.locator('footer')).not.toContainText('Latency');
});

test('a key comes out of the window at its pitch, in pieces that join', async ({ window }) => {
  await window.evaluate(EAVESDROP);
  await button(window, 'Sound in this window').click();
  await button(window, 'A2').hover();
  await window.mouse.down();
  // All from the first loud piece on. A short one may lie wholly in a trough, and leaving it out would shift the pitch.
  const sounding = 'heard.filter((_, at) => heard.slice(0, at + 1).some(({ peak }) => peak > 0.002))';
  await expect
    .poll(() => window.evaluate(`${sounding}.flatMap(({ samples }) => samples).length`))
    .toBeGreaterThan(120000);
  await window.mouse.up();
  const pieces = await window.evaluate(sounding);
  const samples = Float32Array.from(pieces.flatMap((piece) => piece.samples));
  // After a stall the page drops its backlog, which spoils the pitch of whichever stretch holds the join.
  const cents = Array.from({ length: 7 }, (_, stretch) => 0.3 + 0.3 * stretch)
    .map((from) => centsFromKey(slice({ rate: 48000, samples }, from, from + 0.3), 45))
    .sort((low, high) => low - high);
  expect(Math.abs(cents[3])).toBeLessThan(5);
  const gaps = pieces.slice(1).map(({ frame }, at) => frame - pieces[at].frame - pieces[at].samples.length);
  // A busy machine may deliver a piece late, and the margin then grows.
  expect(gaps.filter((gap) => Math.abs(gap) < 0.001).length).toBeGreaterThan(0.8 * gaps.length);
});
