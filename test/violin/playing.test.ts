import { expect, test } from 'vitest';
import {
  bandLevel,
  brightnessOf,
  centsBetween,
  centsFromKey,
  equalTempered,
  levelOf,
  partialNear,
  peakOf,
  slice,
} from '../support/ears';
import { aftertouch, controller, hold, keyDown, keyUp, note, patchOf, play, playing } from '../support/play';
import { bridgeForce } from './bridge-force';
import { traitsOf } from './traits';

const plain = (changes) => patchOf('violin/arco', { variation: 0, vibrato: 0, sympathy: 0, ...changes });
const levelAt = (sound, time, length = 0.02) => levelOf(slice(sound, time, time + length));
const envelope = (sound, from, to, step = 0.01) =>
  Array.from({ length: Math.round((to - from) / step) }, (_, index) => levelAt(sound, from + index * step, step));
const strengthOf = (force, key, from, to) => partialNear(slice(force, from, to), equalTempered(key)).level;
const centsAt = (force, key, time, reach = 0.08) =>
  centsBetween(
    partialNear(slice(force, time - 0.02, time + 0.02), equalTempered(key), reach * equalTempered(key)).frequency,
    equalTempered(key),
  );

/** How far the fundamentals fall where one note gives way to the next. */
function dipBetween(changes, overlap, second = 73) {
  const force = bridgeForce(plain(changes), [...note(71, 0, 0.4 + overlap), ...note(second, 0.4, 0.4)], 0.8);
  const levels = Array.from({ length: 24 }, (_, index) =>
    bandLevel(slice(force, 0.36 + index * 0.005, 0.37 + index * 0.005), 350, 750),
  );
  expect(Math.abs(centsAt(force, second, 0.7))).toBeLessThan(5);
  return levels[0] - Math.min(...levels);
}

test('détaché turns the bow between notes, while overlapping notes and legato stay in one', () => {
  expect(dipBetween({}, 0)).toBeGreaterThan(8);
  expect(dipBetween({}, 0.05)).toBeLessThan(5);
  expect(dipBetween({ stroke: 'legato' }, 0)).toBeLessThan(5);
});

test('portato pulses each note in one bow', () => {
  expect(dipBetween({ stroke: 'portato' }, 0, 71)).toBeGreaterThan(2);
});

test('staccato and martelé stop dead however long the key is held, and martelé bites', () => {
  const [staccato, martele, detache] = ['staccato', 'martele', 'detache'].map((stroke) =>
    hold(plain({ stroke }), 64, 0.6),
  );
  expect(levelAt(staccato, 0.25)).toBeLessThan(levelAt(staccato, 0.05) - 25);
  expect(levelAt(martele, 0.4)).toBeLessThan(levelAt(martele, 0.05) - 25);
  expect(levelAt(martele, 0.02)).toBeGreaterThan(levelAt(detache, 0.02) + 6);
  expect(levelAt(martele, 0.02, 0.05)).toBeGreaterThan(levelAt(martele, 0.11, 0.05) + 2);
});

test('spiccato leaves the string, which rings on', () => {
  const [spiccato, staccato] = ['spiccato', 'staccato'].map((stroke) => hold(plain({ stroke }), 55, 0.6));
  expect(levelAt(spiccato, 0.5)).toBeLessThan(levelAt(spiccato, 0.06) - 6);
  expect(levelAt(spiccato, 0.3)).toBeGreaterThan(levelAt(staccato, 0.3) + 10);
});

test('a ricochet bounces several times in one throw, ever sooner and lower', () => {
  const { model, render, tickFrames } = playing(plain({ stroke: 'ricochet' }), [keyDown(0, 71)]);
  const forces = Array.from({ length: 500 }, () => {
    render(new Float32Array(tickFrames));
    return model().solo.strings.reduce((sum, { bow }) => sum + bow.wantedForce, 0);
  });
  const landings = forces.flatMap((force, tick) => (force > 0 && !forces[tick - 1] ? [tick] : []));
  const heightOf = (bounce) => Math.max(...forces.slice(landings[bounce], landings[bounce + 1]));
  expect(landings.length).toBe(5);
  expect(landings[4] - landings[3]).toBeLessThan(0.9 * (landings[2] - landings[1]));
  expect(heightOf(4)).toBeLessThan(0.8 * heightOf(1));
  const sound = hold(plain({ stroke: 'ricochet' }), 71, 0.3);
  expect(Math.abs(traitsOf('violin/arco').centsFrom(sound, 71))).toBeLessThan(15);
});

test("col legno has the stick's own modes, which stay where they are from note to note", () => {
  // The seventh mode of a free bar whose first is at 60 Hz.
  const stickAt = (stroke, key) =>
    partialNear(slice(hold(plain({ stroke, brilliance: -18 }), key, 0.04), 0), 1500, 30).level;
  for (const key of [69, 76]) expect(stickAt('col-legno', key)).toBeGreaterThan(stickAt('pizzicato', key) + 10);
});

test('tremolo beats at its rate', () => {
  const levels = envelope(hold(plain({ stroke: 'tremolo', tremoloRate: 11 }), 71, 2.2), 0.2, 2.2, 0.004);
  const mean = levels.reduce((sum, level) => sum + level) / levels.length;
  expect(
    partialNear({ rate: 250, samples: Float64Array.from(levels, (level) => level - mean) }, 12, 8).frequency,
  ).toBeCloseTo(11, 0);
});

test('pizzicato and col legno are loudest at once, and the stick is the thinner', () => {
  const [plucked, struck] = ['pizzicato', 'col-legno'].map((stroke) => hold(plain({ stroke }), 62, 0.6));
  for (const sound of [plucked, struck]) expect(levelAt(sound, 0.5)).toBeLessThan(levelAt(sound, 0.01) - 10);
  expect(brightnessOf(slice(struck, 0, 0.1))).toBeGreaterThan(1.5 * brightnessOf(slice(plucked, 0, 0.1)));
});

test('sul ponticello is brighter than the ordinary place, and sul tasto duller', () => {
  const [ponticello, ordinary, tasto] = ['ponticello', 'ordinary', 'tasto'].map((contact) =>
    brightnessOf(slice(hold(plain({ contact }), 64, 0.7), 0.3)),
  );
  expect(ponticello).toBeGreaterThan(1.05 * ordinary);
  expect(tasto).toBeLessThan(0.9 * ordinary);
});

test('a double stop sounds both notes, also when the second comes later', () => {
  for (const late of [0, 0.01, 0.3]) {
    const force = bridgeForce(plain({}), [keyDown(0, 64), keyDown(late, 72)], 0.9);
    expect(Math.abs(strengthOf(force, 64, 0.5) - strengthOf(force, 72, 0.5)), `after ${late} s`).toBeLessThan(6);
  }
});

test.each([[[55, 64, 73]], [[55, 64, 73, 81]]])(
  'the chord %j is broken upwards, and its top two notes are held',
  (keys) => {
    const force = bridgeForce(
      plain({}),
      keys.map((key) => keyDown(0, key)),
      2,
    );
    const [top, bottom] = [keys.at(-1), keys[0]];
    expect(strengthOf(force, top, 0, 0.09)).toBeLessThan(strengthOf(force, bottom, 0, 0.09) - 12);
    for (const key of keys.slice(-2))
      expect(strengthOf(force, key, 1.6)).toBeGreaterThan(strengthOf(force, bottom, 1.6) + 20);
  },
);

test.each(['detache', 'staccato', 'martele', 'spiccato'])(
  'the top of a short %s chord is played, and ends',
  (stroke) => {
    const force = bridgeForce(
      plain({ stroke }),
      [57, 64, 73, 80].flatMap((key) => note(key, 0, 0.06)),
      1.5,
    );
    expect(strengthOf(force, 80, 0.02, 0.2)).toBeGreaterThan(strengthOf(force, 57, 0, 0.1) - 15);
    expect(strengthOf(force, 80, 1.3)).toBeLessThan(-80);
  },
);

test('a held key that a chord had no string for sounds when there is one', () => {
  const force = bridgeForce(plain({}), [keyDown(0, 57), ...note(60, 0, 0.3)], 0.8);
  expect(Math.abs(centsAt(force, 57, 0.7))).toBeLessThan(10);
});

test('a soft note does not duck the loud one that it joins, and the pedal does not hold one that was overlapped', () => {
  const joined = bridgeForce(plain({}), [keyDown(0, 64, 120), keyDown(0.4, 71, 20)], 1);
  expect(strengthOf(joined, 64, 0.7)).toBeGreaterThan(strengthOf(joined, 64, 0.2, 0.4) - 2);
  const pedalled = bridgeForce(plain({}), [controller(0, 64, 127), ...note(64, 0, 0.45), ...note(72, 0.4, 0.1)], 1.5);
  expect(strengthOf(pedalled, 64, 1.2)).toBeLessThan(strengthOf(pedalled, 72, 1.2) - 40);
});

test('sul ponticello keeps its pitch and stays audible up to the top', () => {
  for (let key = 55; key <= 100; key += 3) {
    const [glassy, ordinary] = ['ponticello', 'ordinary'].map((contact) =>
      slice(hold(plain({ contact }), key, 0.6), 0.3),
    );
    expect(Math.abs(traitsOf('violin/arco').centsFrom(glassy, key)), `key ${key}`).toBeLessThan(10);
    expect(levelOf(glassy), `key ${key}`).toBeGreaterThan(levelOf(ordinary) - 16);
  }
});

test('lifting a key goes back to one that is still held, which makes a trill', () => {
  const force = bridgeForce(plain({}), [keyDown(0, 71), keyDown(0.2, 73), keyUp(0.3, 73)], 0.5);
  expect(Math.abs(centsAt(force, 73, 0.26))).toBeLessThan(8);
  expect(Math.abs(centsAt(force, 71, 0.36))).toBeLessThan(8);
});

test('the trill parameter alternates with the note above', () => {
  const force = bridgeForce(plain({ trill: 'tone', trillRate: 5 }), [keyDown(0, 71)], 0.7);
  [71, 73, 71, 73].forEach((key, index) => expect(Math.abs(centsAt(force, key, 0.25 + 0.1 * index))).toBeLessThan(10));
});

test('portamento passes through the pitches between', () => {
  const force = bridgeForce(plain({ portamento: 400 }), [...note(71, 0, 0.35), keyDown(0.3, 75)], 0.9);
  expect(Math.abs(centsAt(force, 73, 0.5))).toBeLessThan(20);
  expect(Math.abs(centsAt(force, 75, 0.8))).toBeLessThan(5);
});

test.each([67, 74, 79, 72, 83, 90, 100])('key %i sounds as a harmonic, with nothing below it', (key) => {
  const force = slice(bridgeForce(plain({ harmonics: 'on' }), [keyDown(0, key, 80)], 0.9), 0.4);
  const mean = force.samples.reduce((sum, sample) => sum + sample) / force.samples.length;
  expect(Math.abs(centsFromKey({ ...force, samples: force.samples.map((sample) => sample - mean) }, key))).toBeLessThan(
    4,
  );
});

test('vibrato starts late, and no two swings are alike', () => {
  const sound = play(plain({ vibrato: 100, vibratoDelay: 300 }), [keyDown(0, 83)], { seconds: 2.4 });
  const cents = Array.from({ length: 230 }, (_, index) => centsAt(sound, 83, 0.05 + index / 100, 0.04));
  expect(Math.max(...cents.slice(8, 24).map(Math.abs))).toBeLessThan(3);
  const crests = cents.filter(
    (value, index) => index > 55 && value > 10 && value > cents[index - 1] && value >= cents[index + 1],
  );
  expect(crests.length).toBeGreaterThanOrEqual(9);
  expect(Math.max(...crests) - Math.min(...crests)).toBeGreaterThan(3);
  expect(Math.max(...crests)).toBeLessThan(45);
});

test('aftertouch takes a pluck no further than a hard finger, however soft a gentle one is', () => {
  const peakWith = (...events) =>
    peakOf(play(patchOf('violin/upright'), [...events, keyDown(0, 49, 127)], { seconds: 0.2 }));
  const ratio = peakWith(aftertouch(0, 127)) / peakWith();
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(2);
});

test('pressure swells a note, and breath softens both its level and its tone', () => {
  const late = (...events) => slice(play(plain({}), [keyDown(0, 64, 70), ...events], { seconds: 0.9 }), 0.6);
  expect(levelOf(late(aftertouch(0.3, 127)))).toBeGreaterThan(levelOf(late()) + 5);
  expect(levelOf(late(controller(0.3, 2, 30)))).toBeLessThan(levelOf(late()) - 15);
  expect(brightnessOf(late(controller(0.3, 2, 30)))).toBeLessThan(0.97 * brightnessOf(late()));
});
