// What is heard of a bassist's hands between the notes, on either bass.
import { describe, expect, test } from 'vitest';
import { bandLevel, brightnessOf, difference, levelOf, partialNear, peakOf, slice } from '../support/ears';
import { controller, keyDown, note, play } from '../support/play';
import { plainBass as waveguideBass } from '../waveguide-bass/plain-bass';
import { plainBass as modalBass } from './plain-bass';

describe.each([
  ['modal', modalBass],
  ['waveguide', waveguideBass],
])('the %s bass', (_, bass) => {
  /** What the hands add to soft playing. */
  const noiseOf = (events, changes = {}) => {
    const [silent, heard] = [0, changes.handNoise ?? 100].map((handNoise) =>
      play(bass({ action: 6, pitchGlide: 0, ...changes, handNoise }), events, { seconds: 0.7 }),
    );
    return difference(heard, silent);
  };
  const powerOf = (first, changes) => {
    const noise = noiseOf([...note(first, 0, 0.2, 40), keyDown(0.5, 55, 40)], changes);
    return 10 ** (bandLevel(slice(noise, 0.53, 0.6), 1000) / 10);
  };

  test('a shift squeaks, less on flatwounds, and not while the hand stays where it is', () => {
    // The stroke has noises of its own, which are the same whether or not the hand has come from afar.
    const [round, flat] = ['round', 'flat'].map((winding) => [34, 54].map((first) => powerOf(first, { winding })));
    expect(round[0]).toBeGreaterThan(2 * round[1]);
    expect(round[0] - round[1]).toBeGreaterThan(2 * (flat[0] - flat[1]));
  });

  test('a release is heard, well below the note, and one control sets its level', () => {
    const events = note(34, 0, 0.3, 90);
    const [usual, doubled] = [100, 200].map((handNoise) => levelOf(slice(noiseOf(events, { handNoise }), 0.3, 0.36)));
    const held = levelOf(slice(play(bass(), events, { seconds: 0.3 }), 0.2));
    expect(usual - held).toBeGreaterThan(-45);
    expect(usual - held).toBeLessThan(-10);
    expect(doubled - usual).toBeCloseTo(6, 0);
  });

  test('a pick scrapes more brightly than a finger', () => {
    const [finger, pick] = ['finger', 'pick'].map((stroke) =>
      brightnessOf(slice(noiseOf([keyDown(0, 34, 40)], { stroke }), 0, 0.05)),
    );
    expect(pick).toBeGreaterThan(1.2 * finger);
  });

  test('two like strokes differ in tone and not only in level', () => {
    const sound = play(bass({ variation: 60 }), [...note(34, 0, 0.4), keyDown(0.8, 34)], { seconds: 1.2 });
    const gaps = [1, 3, 5, 6, 7].map((partial) => {
      const [first, second] = [0, 0.8].map((at) => partialNear(slice(sound, at, at + 0.35), partial * 58.3).level);
      return first - second;
    });
    expect(Math.max(...gaps) - Math.min(...gaps)).toBeGreaterThan(1.5);
  });
});

test('a metal slide passes through the pitches between the frets, and keeps the string clear of them', () => {
  const slur = [controller(0, 68, 127), keyDown(0, 48, 60), keyDown(0.2, 49, 60)];
  const halfway = (stoppedBy) => {
    const sound = play(waveguideBass({ stoppedBy, slur: 'slide', slideTime: 600 }), slur, { seconds: 0.5 });
    return 12 * Math.log2(partialNear(slice(sound, 0.3, 0.5), 134, 8).frequency / 130.81);
  };
  expect(halfway('finger')).toBeCloseTo(0, 1);
  expect(halfway('slide')).toBeCloseTo(1 / 3, 1);
  const buzzOf = (stoppedBy) => {
    const sound = play(waveguideBass({ stoppedBy, action: 2, pluckAngle: -60 }), [keyDown(0, 55, 110)], {
      seconds: 0.2,
    });
    return bandLevel(sound, 3000) - 20 * Math.log10(peakOf(sound));
  };
  expect(buzzOf('slide')).toBeLessThan(buzzOf('finger') - 10);
});
