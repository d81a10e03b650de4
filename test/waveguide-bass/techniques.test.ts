import { describe, expect, test } from 'vitest';
import {
  bandLevel,
  brightnessOf,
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
import { controller, gesture, hold, keyDown, keyUp, note, play } from '../support/play';
import { ALONE, bareModel, lightPluck, plainBass } from './plain-bass';

const LEGATO = controller(0, 68, 127);

describe('the faults that Nika 2017 reports', () => {
  test.each([1, 5, 12, 19, 24])(
    'a note at fret %i has its fundamental, rings like an open one, and does not buzz',
    (fret) => {
      const frequency = equalTempered(28 + fret);
      const [open, stopped] = [0, fret].map((each) =>
        play(plainBass(ALONE), [lightPluck({ fret: each, force: 1 })], { seconds: 1.4 }),
      );
      expect(Math.abs(centsFromKey(stopped, 28 + fret))).toBeLessThan(1);
      expect(partialNear(stopped, frequency).level).toBeGreaterThan(partialNear(open, 41.2).level - 3);
      expect(decayTimeOf(stopped, frequency, 0.1, 1)).toBeGreaterThan(12);
      const { model, run } = bareModel(plainBass());
      model.perform(lightPluck({ fret, force: 1 })[1].gesture);
      run(0.3);
      expect(model.strings[0].string.contacts.takeImpulses()).toEqual([]);
    },
  );

  test.each([0.3, 0.307, 2])('a finger that lifts after %f s makes no jump, and lets no energy loose', (time) => {
    const lift = gesture(time, { kind: 'slide', string: 0, fret: 0 });
    const sound = play(plainBass(), [lightPluck({ fret: 5, force: 1, tool: 'finger', speed: 2 }), lift], {
      seconds: time + 0.1,
    });
    const [before, after] = [slice(sound, time - 0.1, time), slice(sound, time - 0.001)];
    expect(peakOf(after)).toBeLessThan(1.2 * peakOf(before));
    expect(levelOf(after)).toBeLessThan(levelOf(before));
  });

  test('a hard note is released with no click, though muting lets the end of the string give way', () => {
    const held = hold(plainBass(), 35, 0.6, 110);
    const released = play(plainBass(), note(35, 0, 0.4, 110), { seconds: 0.6 });
    expect(sharpestCorner(slice(released, 0.399))).toBeLessThan(1.1 * sharpestCorner(slice(held, 0.399)));
  });
});

describe('the fretting hand', () => {
  test.each([
    ['hammer-on', 'hammer', 30, 32],
    ['pull-off', 'hammer', 32, 30],
    ['slide', 'slide', 29, 36],
  ])('a %s changes the pitch with no new pluck', (_, slur, from, to) => {
    const sound = play(
      plainBass({ slur, pitchGlide: 0 }),
      [LEGATO, keyDown(0, from, 70), keyDown(0.4, to, 70), keyUp(0.41, from)],
      { seconds: 1.3 },
    );
    expect(Math.abs(centsFromKey(slice(sound, 0.6), to))).toBeLessThan(3);
    expect(Math.abs(levelOf(slice(sound, 0.55, 0.75)) - levelOf(slice(sound, 0.2, 0.4)))).toBeLessThan(8);
  });

  test('a tap starts a silent string', () => {
    const sound = hold(plainBass({ stroke: 'tap' }), 47, 0.8);
    expect(Math.abs(centsFromKey(slice(sound, 0.2), 47))).toBeLessThan(3);
    expect(levelOf(sound)).toBeGreaterThan(-45);
  });

  test('a slide steps from fret to fret, and with no frets it passes between them', () => {
    const [fretted, fretless] = ['fretted', 'fretless'].map((fingerboard) => {
      const events = [LEGATO, keyDown(0, 57, 50), keyDown(0.2, 58, 50)];
      return play(plainBass({ fingerboard, slur: 'slide', slideTime: 600 }), events, { seconds: 1.2 });
    });
    expect(Math.abs(centsFromKey(slice(fretted, 0.34, 0.46), 57))).toBeLessThan(3);
    expect(Math.abs(centsFromKey(slice(fretless, 0.34, 0.46), 57) - 33)).toBeLessThan(5);
    expect(Math.abs(centsFromKey(slice(fretless, 0.85), 58))).toBeLessThan(3);
  });

  test('the modulation wheel swings the pitch to both sides', () => {
    const sound = play(plainBass({ vibratoRate: 2, vibratoDepth: 50 }), [controller(0, 1, 127), keyDown(0, 60, 50)], {
      seconds: 0.5,
    });
    expect(centsFromKey(slice(sound, 0.08, 0.18), 60)).toBeGreaterThan(40);
    expect(centsFromKey(slice(sound, 0.33, 0.43), 60)).toBeLessThan(-40);
  });

  test.each([2, 3, 4])('a finger on a node leaves harmonic %i', (partial) => {
    const sound = play(plainBass(), [gesture(0, { kind: 'touch', string: 0, partial }), lightPluck()], { seconds: 1 });
    expect(pitchOf(slice(sound, 0.3)) / equalTempered(28)).toBeCloseTo(partial, 1);
    expect(decayTimeOf(sound, partial * 41.2, 0.2, 0.7)).toBeGreaterThan(3);
  });

  test('a ghost note is a thump, and the palm shortens and darkens a note', () => {
    const [plain, ghost, palm] = [{}, { articulation: 'ghost' }, { palmMute: 70 }].map((changes) =>
      hold(plainBass(changes), 33, 0.6),
    );
    expect(peakOf(ghost)).toBeGreaterThan(0.5 * peakOf(plain));
    expect(levelOf(slice(ghost, 0.2))).toBeLessThan(levelOf(slice(plain, 0.2)) - 60);
    expect(levelOf(slice(palm, 0.4))).toBeLessThan(levelOf(slice(plain, 0.4)) - 10);
    expect(brightnessOf(slice(palm, 0.1))).toBeLessThan(0.6 * brightnessOf(slice(plain, 0.1)));
    expect(Math.abs(centsFromKey(slice(palm, 0.1), 33))).toBeLessThan(5);
  });
});

test('a wider pick is darker', () => {
  const [narrow, wide] = [1, 20].map((pickWidth) => play(plainBass({ pickWidth }), [lightPluck()], { seconds: 0.2 }));
  expect(bandLevel(wide, 2500)).toBeLessThan(bandLevel(narrow, 2500) - 4);
});

describe('pickups', () => {
  const hear = (changes, string = 0) =>
    play(plainBass({ ...ALONE, stiffness: 100, blend: 0, ...changes }), [lightPluck({ string, place: 0.03 })], {
      seconds: 0.5,
    });
  const dip = (sound, pitch, partial) =>
    partialNear(sound, partial * pitch).level - partialNear(sound, (partial - 2) * pitch).level;

  test('a pickup on a node misses that partial, and the halves of a split coil lie to either side of its place', () => {
    expect(dip(hear({ neckPickupPosition: 144 }), 41.2, 6)).toBeLessThan(-25);
    expect(dip(hear({ neckPickupPosition: 130, neckCoil: 'split' }), 41.2, 6)).toBeLessThan(-25);
    expect(dip(hear({ neckPickupPosition: 158, neckCoil: 'split' }, 3), 98, 6)).toBeLessThan(-25);
  });

  test("a humbucker's coils cancel the partial whose half wave lies between them", () => {
    const [single, humbucking] = ['single', 'humbucking'].map((neckCoil) => hear({ neckCoil }));
    expect(bandLevel(humbucking, 1800, 1980)).toBeLessThan(bandLevel(single, 1800, 1980) - 15);
    expect(bandLevel(humbucking, 30, 200)).toBeCloseTo(bandLevel(single, 30, 200), 0);
  });

  test('the piezo hears every partial, at about the level of the magnets', () => {
    const [magnets, piezo] = [0, 100].map((share) => hear({ piezo: share, neckPickupPosition: 144 }));
    expect(dip(piezo, 41.2, 6)).toBeGreaterThan(-3);
    expect(Math.abs(levelOf(piezo) - levelOf(magnets))).toBeLessThan(6);
  });
});
