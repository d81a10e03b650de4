import { describe, expect, test } from 'vitest';
import { bandLevel, difference, levelOf, peakOf, slice } from '../support/ears';
import { hold, keyDown, note, patchOf, play } from '../support/play';

describe.each(['guitar/steel', 'electric-guitar/clean'])('the hands on %s', (id) => {
  /** All that the control adds, and the sound without it. */
  function noiseOf(events, changes = {}, handNoise = 100) {
    const [silent, heard] = [0, handNoise].map((level) =>
      play(patchOf(id, { variation: 0, ...changes, handNoise: level }), events, { seconds: 0.7 }),
    );
    return { noise: difference(heard, silent), sound: silent };
  }
  /** The next note is so soft that its own stroke adds nothing. */
  const squeakOf = (first, second) => {
    const { noise } = noiseOf([...note(first, 0, 0.3), keyDown(0.4, second, 1)], { dynamicRange: 48 });
    return bandLevel(slice(noise, 0.42, 0.52), 700);
  };

  test('a shift squeaks on a wound string, far less on a plain one, and not if the hand stays', () => {
    const shifted = squeakOf(43, 76);
    expect(shifted).toBeGreaterThan(squeakOf(66, 76) + 10);
    expect(shifted).toBeGreaterThan(squeakOf(43, 67) + 20);
  });

  test('a stroke and a release are heard, well below the note, and nothing is in between', () => {
    const { noise, sound } = noiseOf(note(47, 0, 0.4));
    const loudness = levelOf(slice(sound, 0, 0.1));
    for (const from of [0, 0.4]) {
      expect(levelOf(slice(noise, from, from + 0.05))).toBeGreaterThan(loudness - 50);
      expect(levelOf(slice(noise, from, from + 0.05))).toBeLessThan(loudness - 15);
    }
    expect(levelOf(slice(noise, 0.3, 0.39))).toBeLessThan(levelOf(slice(noise, 0, 0.09)));
  });

  test('one control sets their level', () => {
    const [usual, double] = [100, 200].map((level) => levelOf(noiseOf(note(47, 0, 0.3, 50), {}, level).noise));
    expect(double - usual).toBeCloseTo(6, 0);
  });

  test('no two strokes are alike, and a softer one is rounder', () => {
    const [first, second] = [1, 2].map((seed) => hold(patchOf(id), 52, 0.3, 90, { seed }));
    expect(peakOf(difference(first, second))).toBeGreaterThan(0.05 * peakOf(first));
    const [soft, hard] = [30, 120].map((velocity) => hold(patchOf(id), 64, 0.3, velocity));
    const edgeOf = (sound) => bandLevel(sound, 3000) - bandLevel(sound, 100, 1000);
    expect(edgeOf(soft)).toBeLessThan(edgeOf(hard) - 6);
  });
});
