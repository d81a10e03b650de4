import { describe, expect, test } from 'vitest';
import { castTrack } from '../../engine/score/model/general-midi';
import { programNamed } from '../../engine/score/model/program-names';
import { importScore } from '../../engine/score/text/compile';
import { factoryPatch } from '../../main/library/factory';
import { noFiles } from '../guitar/scores';
import {
  bandLevel,
  brightnessOf,
  centsBetween,
  centsFromKey,
  decayTimeOf,
  equalTempered,
  levelOf,
  partialNear,
  peakOf,
  pitchOf,
  sharpestCorner,
  slice,
} from '../support/ears';
import { change, controller, gesture, hold, keyDown, keyUp, patchOf, play, wheel } from '../support/play';

const PLAIN = {
  variation: 0,
  handNoise: 0,
  coupling: 0,
  fretRoll: 0,
  pluckPosition: 45,
  pluckForce: 0.5,
  pickup: 'neck',
  pickupBalance: 0,
};
const guitar = (changes) => patchOf('electric-guitar/clean', { ...PLAIN, ...changes });
const late = (changes, events) => slice(play(guitar(changes), events, { seconds: 0.9 }), 0.5);
const expectKey = (sound, key, cents = 3) => expect(Math.abs(centsFromKey(sound, key))).toBeLessThan(cents);
const partialsOf = (changes, key = 45) => {
  const sound = slice(hold(guitar(changes), key, 0.4, 127), 0.02);
  return (partial) => partialNear(sound, partial * equalTempered(key), 30).level;
};
const bendRange = (semitones) => [controller(0, 101, 0), controller(0, 100, 0), controller(0, 6, semitones)];

describe('the pickups', () => {
  test.each([
    ['neck', { neckPickupPosition: 162 }, 4],
    ['middle', { middlePickupPosition: 108 }, 6],
  ])('the %s pickup does not hear the partial that has a node over it', (pickup, place, partial) => {
    const level = partialsOf({ pickup, ...place, pickupDistance: 10 });
    expect(level(partial)).toBeLessThan(Math.min(level(partial - 1), level(partial + 1)) - 18);
  });

  test('two in parallel cancel the partial that moves them in opposite directions', () => {
    // sin(n π a) + sin(n π b) is 0 where n (b - a) is odd.
    const level = partialsOf({ pickup: 'bridge-neck', bridgePickupPosition: 30.4, neckPickupPosition: 160 });
    expect(level(5)).toBeLessThan(level(2) - 22);
  });

  test('the bridge pickup is brighter than the neck one, and a humbucker louder and darker than a single coil', () => {
    const [neck, bridge, humbucker] = [{}, { pickup: 'bridge' }, { pickup: 'bridge', bridgePickup: 'humbucker' }].map(
      (changes) => hold(guitar(changes), 55, 0.3, 127),
    );
    const edgeOf = (sound) => bandLevel(sound, 1000) - bandLevel(sound, 100, 500);
    expect(edgeOf(bridge)).toBeGreaterThan(edgeOf(neck) + 6);
    expect(bandLevel(humbucker, 100, 1000)).toBeGreaterThan(bandLevel(bridge, 100, 1000) + 2);
    expect(bandLevel(humbucker, 4500)).toBeLessThan(bandLevel(bridge, 4500) - 3);
  });

  test('the volume has a square law and costs some treble, and the tone knob takes much more', () => {
    const [open, half, dark] = [{}, { volumeKnob: 50 }, { tone: 0 }].map((changes) =>
      hold(guitar(changes), 64, 0.3, 127),
    );
    const loss = (sound, ...band) => bandLevel(open, ...band) - bandLevel(sound, ...band);
    expect(loss(half, 100, 500)).toBeCloseTo(12, 0);
    expect(loss(half, 5000)).toBeGreaterThan(13);
    expect(loss(dark, 3000)).toBeGreaterThan(20);
    expect(peakOf(hold(guitar({ volumeKnob: 0 }), 64, 0.1))).toBe(0);
  });

  test('the selector makes no click in a note that rings', () => {
    const heard = (pickup, ...events) =>
      slice(play(guitar({ pickup }), [keyDown(0, 45, 60), ...events], { seconds: 0.6 }), 0.49);
    const steady = Math.max(...['neck', 'bridge'].map((pickup) => sharpestCorner(heard(pickup))));
    for (const time of [0.5, 0.503, 0.506])
      expect(sharpestCorner(heard('neck', change(time, 'pickup', 'bridge')))).toBeLessThan(3 * steady);
  });
});

describe('the hands', () => {
  test('seven strings in a drop tuning are in tune', () => {
    for (const key of [33, 40, 64, 80]) expectKey(late({ tuning: 'A1 E2 A2 D3 G3 B3 E4' }, [keyDown(0, key, 70)]), key);
  });

  test.each([4, 12])('a bend of %i semitones arrives', (semitones) => {
    expectKey(late({}, [...bendRange(semitones), keyDown(0, 60), wheel(0.1, 16383)]), 60 + semitones, 5);
  });

  test('a bend of two whole tones glides, and takes no fret on its way', () => {
    const events = Array.from({ length: 101 }, (_, step) => wheel(0.1 + step / 100, 8192 + Math.round(81.91 * step)));
    const sound = play(guitar(), [...bendRange(4), keyDown(0, 60), ...events], { seconds: 1.2 });
    expect(sharpestCorner(slice(sound, 0.6))).toBeLessThan(sharpestCorner(slice(sound, 0.1, 0.3)));
  });

  test('a bar that keeps its tune takes any string down an octave', () => {
    for (const key of [45, 64])
      expectKey(late({ whammySpread: 0 }, [keyDown(0, key), change(0.1, 'whammy', -12)]), key - 12, 12);
  });

  test("under a plain bar the tension falls by each core's stiffness, so the top string falls least", () => {
    const [third, first] = [55, 64].map((key) => late({ whammy: -4 }, [keyDown(0, key)]));
    expectKey(third, 51, 5);
    // At one tension, a plain string's section goes as the inverse square of its frequency.
    const tension = 1 - (1 - 2 ** (-8 / 12)) * 2 ** (-18 / 12);
    expect(Math.abs(centsBetween(pitchOf(first), equalTempered(64) * Math.sqrt(tension)))).toBeLessThan(5);
  });

  test('the palm makes a note short and dull', () => {
    const [open, muted] = [0, 70].map((palmMute) => hold(guitar({ palmMute }), 45, 0.6));
    expect(levelOf(slice(muted, 0.4))).toBeLessThan(levelOf(slice(open, 0.4)) - 8);
    expect(brightnessOf(slice(muted, 0, 0.2))).toBeLessThan(0.7 * brightnessOf(slice(open, 0, 0.2)));
  });

  test.each([
    [190, 3],
    [116, 5],
  ])('a pinch at %i mm from the bridge leaves partial %i of the fretted note', (pluckPosition, partial) => {
    const sound = late({ articulation: 'pinch', pickup: 'bridge', pluckPosition }, [keyDown(0, 57, 127)]);
    const level = (number) => partialNear(sound, 220 * number).level;
    expect(level(partial)).toBeGreaterThan(Math.max(level(1), level(2)) + 20);
  });

  test.each([41, 47, 58, 66, 71, 77, 84])('a bottleneck stops key %i in tune, and lets it ring', (key) => {
    const [slid, fretted] = ['on', 'off'].map((bottleneck) => late({ bottleneck }, [keyDown(0, key)]));
    expectKey(slid, key, 4);
    expect(levelOf(slid)).toBeGreaterThan(levelOf(fretted) - 12);
  });

  test('a bottleneck that lands on a ringing open string adds no energy to it', () => {
    const slur = [controller(0, 68, 127), keyDown(0, 45), keyDown(0.3, 48), keyUp(0.31, 45)];
    const sound = play(guitar({ bottleneck: 'on' }), slur, { seconds: 0.8 });
    expect(peakOf(slice(sound, 0.3))).toBeLessThan(peakOf(slice(sound, 0, 0.3)));
    expectKey(slice(sound, 0.45), 48, 5);
  });

  test('a bottleneck passes through the pitches between the frets', () => {
    const slur = [controller(0, 68, 127), keyDown(0, 66), keyDown(0.2, 67), keyUp(0.21, 66)];
    const sound = play(guitar({ bottleneck: 'on', slideTime: 400 }), slur, { seconds: 1 });
    expectKey(slice(sound, 0.25, 0.35), 66.25, 8);
    expectKey(slice(sound, 0.45, 0.55), 66.75, 8);
    expectKey(slice(sound, 0.65), 67);
  });
});

test('the neck makes a dead spot where a fundamental meets one of its modes, and the spot moves with them', () => {
  const pluck = {
    kind: 'pluck',
    string: 1,
    position: 0.2,
    width: 0.005,
    force: 0.3,
    angle: Math.PI / 2,
    damping1: 0,
    damping2: 0,
  };
  const settle = { kind: 'settle', string: 1, fret: 5, force: 10, damping1: 50000, damping2: 0 };
  const events = [gesture(0, settle), gesture(0, { ...pluck, attackTime: 0.005, sustainTime: 0, releaseTime: 0 })];
  const sustain = (neckResonance) =>
    decayTimeOf(play(guitar({ coupling: 100, neckResonance }), events, { seconds: 1.1 }), 146.8, 0.1, 0.7);
  // The second bending mode lies at 2.9 times the first.
  expect(sustain(146.8 / 2.9)).toBeLessThan(sustain(75) / 2);
});

test("General MIDI's six electric programs, and parts that name one, are cast exactly", () => {
  const names = ['jazz', 'clean', 'muted', 'crunch', 'lead', 'harmonics'];
  names.forEach((name, index) =>
    expect(castTrack({ program: 26 + index })).toEqual({ patch: `electric-guitar/${name}`, exact: true }),
  );
  const parts = ['Electric Guitar', 'E-Gitarre', 'Guitare électrique', 'Distortion Guitar', 'Guitar'];
  expect(parts.map(programNamed)).toEqual([27, 27, 27, 29, 25]);
});

test("a score's marks reach it", () => {
  const heard = (notes) => {
    const [{ events }] = importScore('test.score', `electric-guitar: | ${notes} |`, noFiles, factoryPatch).tracks;
    const timed = events.map(({ time, event }) => [time, event]);
    return play(guitar(), timed, { seconds: 1.4 });
  };
  expectKey(slice(heard('A3:1!dive'), 0.95), 45, 15);
  expect(centsFromKey(slice(heard('A3:1!scoop'), 0.01, 0.07), 57)).toBeLessThan(-70);
  expect(brightnessOf(heard('A3:1!bridge'))).toBeGreaterThan(1.2 * brightnessOf(heard('A3:1')));
  expect(pitchOf(slice(heard('A3:1!pinch'), 0.3))).toBeGreaterThan(3 * 220);
});

test.each([32000, 44100, 96000])('at %i Hz no neck and no friction lets a held chord grow', (rate) => {
  const lasting = {
    woundSustain: 30,
    plainSustain: 30,
    woundBrilliance: 8,
    plainBrilliance: 20,
    endLoss: 0,
    coupling: 100,
    hollow: 100,
  };
  const chord = [40, 45, 50, 55, 59, 64].map((key) => keyDown(0, key, 127));
  for (const friction of [0, 0.6]) {
    const sound = play(guitar({ ...lasting, woundFriction: friction, plainFriction: friction }), chord, {
      seconds: 2,
      rate,
    });
    for (const band of [[50, 2000], [2000, 8000], [8000]])
      expect(bandLevel(slice(sound, 1.5), ...band)).toBeLessThan(bandLevel(slice(sound, 0.05, 0.55), ...band));
  }
});
