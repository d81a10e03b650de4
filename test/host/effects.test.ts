import { expect, test } from 'vitest';
import { Amplifier } from '../../engine/effects/amplifier';
import { Compressor } from '../../engine/effects/compressor';
import { Drive } from '../../engine/effects/drive';
import { Equaliser } from '../../engine/effects/equaliser';
import { Room } from '../../engine/effects/room';
import { STRIP_PARAMETERS } from '../../engine/host/parameters';
import { defaultValues } from '../../engine/patches/parameters';
import { bandLevel, decibels, difference, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { sampled } from '../support/signals';

const RATE = 48000;
const tone = (hertz, height) => (time) => height * Math.sin(2 * Math.PI * hertz * time);

function through(Effect, changes, signal) {
  const effect = new Effect(RATE);
  effect.configure({ ...defaultValues(STRIP_PARAMETERS), ...changes });
  const [left, right] = [sampled(signal, 1), sampled(signal, 1)];
  for (let at = 0; at < RATE; at += 64) effect.process(left.subarray(at), right.subarray(at), 64);
  return { rate: RATE, samples: left };
}

const gainAt = (Effect, changes, hertz, height = 0.001) =>
  partialNear(slice(through(Effect, changes, tone(hertz, height)), 0.5), hertz).level - decibels(height);

test.each([Equaliser, Compressor, Drive, Amplifier])('as it comes, %o changes no sample', (Effect) => {
  expect(peakOf(difference(through(Effect, {}, tone(220, 0.9)), { samples: sampled(tone(220, 0.9), 1) }))).toBe(0);
});

test.each([
  [{ bass: 12 }, { 20: 12, 120: 6, 3000: 0 }],
  [{ treble: -10 }, { 200: 0, 4000: -5, 19000: -10 }],
  [
    { middle: 9, middleFrequency: 2000 },
    { 60: 0, 2000: 9 },
  ],
  [{ lowCut: 200 }, { 50: -24.1, 200: -3, 3000: 0 }],
])('the equaliser at %o has the gains of its analogue prototype', (changes, gains) => {
  for (const [hertz, gain] of Object.entries(gains))
    expect(Math.abs(gainAt(Equaliser, changes, Number(hertz)) - gain), hertz).toBeLessThan(0.4);
});

test('the compressor follows its ratio above the threshold only, and attacks in its time', () => {
  const settings = { ratio: 4, threshold: -24, makeUp: 3, attack: 20 };
  expect([-30, -12, 0].map((level) => gainAt(Compressor, settings, 1000, 10 ** (level / 20)))).toEqual(
    [3, -6, -15].map((gain) => expect.closeTo(gain, 0)),
  );
  const sound = through(Compressor, settings, tone(1000, 0.25));
  expect(decibels(peakOf(slice(sound, 0, 0.004)) / peakOf(slice(sound, 0.3)))).toBeGreaterThan(8);
});

test('drive adds odd harmonics at about the same height, and folds back less than a plain clipper', () => {
  const driven = slice(through(Drive, { drive: 30 }, tone(2500, 0.25)), 0.5);
  const plain = slice(
    { rate: RATE, samples: sampled((time) => tone(2500, 8)(time) / Math.hypot(1, tone(2500, 8)(time)) / 4, 1) },
    0.5,
  );
  expect(Math.abs(decibels(peakOf(driven) / 0.25))).toBeLessThan(1);
  expect(partialNear(driven, 7500).level).toBeGreaterThan(partialNear(driven, 5000).level + 60);
  expect(bandLevel(driven, 20, 2300)).toBeLessThan(bandLevel(plain, 20, 2300) - 15);
});

test('a cabinet loses what lies below its box and above its cone, and larger cones give out sooner', () => {
  const at = (cabinet, hertz) => gainAt(Amplifier, { amp: 100, cabinet }, hertz);
  expect(at('4x10', 20)).toBeLessThan(at('4x10', 200) - 12);
  expect(at('4x10', 12000)).toBeLessThan(at('4x10', 200) - 24);
  expect(at('1x15', 5000)).toBeLessThan(at('4x10', 5000) - 12);
});

test.each([0.4, 1.3, 4])('the room falls by 60 dB in %f s, and its two sides are unalike', (roomTime) => {
  const room = new Room(RATE);
  room.configure({ roomTime, roomTone: 16000 });
  const frames = Math.round(RATE * roomTime);
  const click = new Float32Array(frames).fill(1, 0, 1);
  const [left, right] = [0, 1].map(() => ({ rate: RATE, samples: new Float32Array(frames) }));
  room.render([click, click], [left.samples, right.samples], 0, frames);
  const levelAt = (share) => bandLevel(slice(left, share * roomTime, (share + 0.25) * roomTime), 100, 1500);
  expect(Math.abs(levelAt(0.25) - levelAt(0.75) - 30)).toBeLessThan(2.5);
  expect(Math.abs(levelOf(difference(left, right)) - levelOf(left) - 3)).toBeLessThan(1.5);
});
