// A knob that is turned under a ringing note redoes only part of either bass. That part must be all that it affects.
import { describe, expect, test } from 'vitest';
import { plainBass as waveguideBass } from '../waveguide-bass/plain-bass';
import { bandLevel, decayTimeOf, equalTempered, levelOf, slice } from '../support/ears';
import { change, play } from '../support/play';
import { lightPluck, plainBass as modalBass } from './plain-bass';

const E1 = equalTempered(28);

describe.each([
  ['modal', modalBass],
  ['waveguide', (changes) => waveguideBass({ coupling: 0, ...changes })],
])('the %s bass', (_, bass) => {
  /** With the value turned to just after the pluck, with it from the start, and without it. */
  const takes = (key, value, seconds, pluck = {}) =>
    [[{}, change(0.01, key, value)], [{ [key]: value }], [{}]].map(([changes, ...events]) =>
      play(bass(changes), [lightPluck(pluck), ...events], { seconds }),
    );

  test.each([
    ['level', -12],
    ['bass', 12],
    ['tone', 0],
    ['blend', 100],
    ['pickupDistance', 12],
    ['neckPickupPosition', 60],
    ['bridgePickupPosition', 130],
  ])('sounds with %s turned in mid-note as it does with it set before', (key, value) => {
    const [turned, set, untouched] = takes(key, value, 0.5).map((sound) => {
      const late = slice(sound, 0.25);
      return [bandLevel(late, 30, 100), bandLevel(late, 1000, 2000)];
    });
    const apart = (levels) => Math.max(...levels.map((level, band) => Math.abs(level - set[band])));
    expect(apart(untouched)).toBeGreaterThan(1);
    expect(apart(turned)).toBeLessThan(0.2);
  });

  test.each([
    ['sustain', 2, 1],
    ['windingLoss', 0.5, 5],
    ['palmMute', 12, 5],
  ])('decays with %s turned in mid-note as it does with it set before', (key, value, partial) => {
    const [turned, set, untouched] = takes(key, value, 1.2).map((sound) => decayTimeOf(sound, partial * E1, 0.2, 0.9));
    expect(untouched / set).toBeGreaterThan(2);
    expect(turned / set).toBeCloseTo(1, 1);
  });

  test('a ringing string meets a neck that is lowered into its swing', () => {
    const [lowered, , untouched] = takes('action', 0.8, 0.5, { force: 2.5, tool: 'finger', speed: 1, place: 0.2 });
    expect(levelOf(slice(lowered, 0.3))).not.toBeCloseTo(levelOf(slice(untouched, 0.3)), 1);
  });
});
