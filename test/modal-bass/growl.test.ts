// What both basses share beyond their strings: the dig, the swirl, the thump and the amplifier.
import { describe, expect, test } from 'vitest';
import { bandLevel, difference, levelOf, partialNear, slice } from '../support/ears';
import { play } from '../support/play';
import { plainBass as waveguideBass } from '../waveguide-bass/plain-bass';
import { lightPluck, plainBass as modalBass } from './plain-bass';

describe.each([
  ['modal', modalBass],
  ['waveguide', waveguideBass],
])('the %s bass', (_, bass) => {
  const plucked = (changes, stroke) => play(bass(changes), [lightPluck({ string: 1, ...stroke })], { seconds: 0.7 });
  const hard = { tool: 'finger', force: 12, speed: 2, place: 0.13 };

  test('a string that is bent over the last fret clanks as it returns', () => {
    const [clear, bent] = [60, 150].map((pluckDepth) => plucked({ pluckDepth, action: 1.5 }, { ...hard, angle: 1.2 }));
    expect(bandLevel(slice(bent, 0.01, 0.1), 3000)).toBeGreaterThan(bandLevel(slice(clear, 0.01, 0.1), 3000) + 20);
  });

  test('a swing along the body reaches the frets only if it swirls', () => {
    const [plane, swirling] = [0, 4].map((swirl) => plucked({ swirl, action: 1.5 }, { ...hard, angle: 0 }));
    expect(bandLevel(slice(swirling, 0.3), 3000)).toBeGreaterThan(bandLevel(slice(plane, 0.3), 3000) + 20);
  });

  test('the thump lies below the note, and grows in step with the force', () => {
    const [soft, loud] = [0.2, 0.4].map((force) => {
      const [without, thumping] = [0, 100].map((thump) => plucked({ thump }, { string: 3, force }));
      return difference(thumping, without);
    });
    expect(partialNear(soft, 60, 30).frequency).toBeLessThan(70);
    expect(levelOf(loud) - levelOf(soft)).toBeCloseTo(6, 1);
  });

  test('a tone control gives its decibels at its centre, and little three octaves away', () => {
    const [flat, raised] = [0, 9].map((middle) => slice(plucked({ middle }), 0.1));
    const gainAt = (frequency) => partialNear(raised, frequency).level - partialNear(flat, frequency).level;
    expect(gainAt(14 * 55.5)).toBeCloseTo(9, 0);
    expect(gainAt(110)).toBeLessThan(0.6);
  });
});
