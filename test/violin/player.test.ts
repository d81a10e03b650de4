// What makes the player human, and how controllers reach the bow.
import { expect, test } from 'vitest';
import { Ear } from '../../engine/instruments/violin/player/ear';
import { Random } from '../../engine/random';
import { brightnessOf, centsBetween, equalTempered, levelOf, partialNear, slice } from '../support/ears';
import { controller, hold, keyDown, note, patchOf, play, playing } from '../support/play';
import { bridgeForce } from './bridge-force';

const plain = (changes) => patchOf('violin/arco', { variation: 0, vibrato: 0, swell: 0, loudSwell: 0, ...changes });
const centsIn = (sound, key, from, to) =>
  centsBetween(
    partialNear(slice(sound, from, to), 2 * equalTempered(key), 0.2 * equalTempered(key)).frequency,
    2 * equalTempered(key),
  );
const onChannel = (channel, [time, message]) => [time, message | channel];

/** The bow on each string, at each of some times. */
function bowsAt(patch, events, times) {
  const { model, render, tickFrames } = playing(patch, events);
  let frame = 0;
  return times.map((time) => {
    for (; frame < time * 48000; frame += tickFrames) render(new Float32Array(tickFrames));
    return model().solo.strings.map(({ bow, sideways }) => ({
      speed: bow.speed,
      force: bow.force,
      position: sideways.position,
      frequency: sideways.frequency,
    }));
  });
}
const bowed = (strings) => strings.find(({ force }) => force > 0);

test.each([
  ['velocity', [keyDown(0, 64, 40)]],
  ['breath', [keyDown(0, 64, 120), controller(0.1, 2, 55)]],
  ['expression', [keyDown(0, 64, 120), controller(0.1, 11, 55)]],
])('less %s is a slower, lighter bow further from the bridge, and a darker tone', (_, events) => {
  const [soft, loud] = [events, [keyDown(0, 64, 120)]].map((played) => ({
    ...bowed(bowsAt(plain({}), played, [0.5])[0]),
    sound: slice(play(plain({}), played, { seconds: 0.8 }), 0.4),
  }));
  expect(soft.speed).toBeLessThan(0.4 * loud.speed);
  expect(soft.force).toBeLessThan(0.15 * loud.force);
  expect(soft.position).toBeGreaterThan(1.2 * loud.position);
  expect(Math.log2(brightnessOf(loud.sound) / brightnessOf(soft.sound))).toBeGreaterThan(0.15);
});

test("breath keeps near General MIDI's square law down to silence, and its curve bends that", () => {
  const levelAt = (breath, changes) =>
    levelOf(slice(play(plain(changes), [controller(0, 2, breath), keyDown(0, 64, 110)], { seconds: 0.6 }), 0.3));
  for (const breath of [90, 50, 15])
    expect(Math.abs(levelAt(breath) - levelAt(127) - 40 * Math.log10(breath / 127)), `${breath}`).toBeLessThan(3);
  expect(levelAt(0)).toBeLessThan(-200);
  expect(levelAt(50, { breathCurve: 100 })).toBeGreaterThan(levelAt(50) + 8);
  expect(levelAt(50, { breathCurve: -100 })).toBeLessThan(levelAt(50) - 20);
  expect(levelAt(127, { breathCurve: 100 })).toBe(levelAt(127));
});

test('the timbre curve moves the middle of controller 74, and leaves its ends', () => {
  const placeAt = (value, timbreCurve) =>
    bowed(bowsAt(plain({ timbreCurve }), [controller(0, 74, value), keyDown(0, 64)], [0.02])[0]).position;
  expect(placeAt(85, 100)).toBeLessThan(0.9 * placeAt(85, 0));
  expect(placeAt(127, 100)).toBeCloseTo(placeAt(127, 0), 3);
});

test('under MPE each note has its own controller 74', () => {
  const zone = [controller(0, 101, 0), controller(0, 100, 6), controller(0, 6, 15)];
  const stop = [onChannel(1, keyDown(0, 64)), onChannel(2, keyDown(0, 72))];
  const [before, after] = bowsAt(plain({}), [...zone, ...stop, onChannel(2, controller(0.1, 74, 127))], [0.09, 0.12]);
  expect(after[1].position / before[1].position).toBeCloseTo(1, 1);
  expect(after[2].position / before[2].position).toBeCloseTo(1 / 1.8, 1);
});

test('a down-bow lightens towards the tip, and an up-bow gains weight towards the frog', () => {
  const growthOf = (bow) => {
    const events = [[0, { kind: 'note', key: 64, velocity: 110, articulation: { bow } }]];
    const [early, late] = bowsAt(plain({ bowLength: 400 }), events, [0.2, 0.7]).map(bowed);
    return late.force / early.force;
  };
  expect(growthOf('down')).toBeLessThan(0.95);
  expect(growthOf('up')).toBeGreaterThan(1.05);
});

test('the ear takes over a tenth of a second to answer a flat note, and never gets it quite right', () => {
  const ear = new Ear(new Random(1), 1 / 750);
  ear.frequency = 440;
  ear.forget();
  const cents = Array.from({ length: 1500 }, () => {
    const heard = -20 + 100 * ear.correction;
    ear.listen({ slips: 1, slipTime: 1 / (440 * 2 ** (heard / 1200)) });
    return heard;
  });
  expect(cents[90]).toBe(-20);
  const settled = cents.slice(400).map(Math.abs);
  expect(Math.max(...settled)).toBeLessThan(2);
  expect(Math.max(...settled)).toBeGreaterThan(0.3);
});

test('the ear moves a finger, and leaves an open string alone', () => {
  const lengthsOf = (key) =>
    new Set(bowsAt(plain({}), [keyDown(0, key, 127)], [0.05, 0.3, 0.6]).map((strings) => strings[0].frequency));
  expect([lengthsOf(55).size, lengthsOf(57).size]).toEqual([1, 3]);
});

test('with no vibrato, pitch and partials still waver, and two like strokes differ', () => {
  const spread = (values) => Math.max(...values) - Math.min(...values);
  const steps = Array.from({ length: 20 }, (_, step) => 0.4 + step / 20);
  const strayOf = (variation, seed) => {
    const sound = hold(plain({ variation }), 66, 1.5, 90, { seed });
    const levelOfPartial = (partial, from, to) =>
      partialNear(slice(sound, from, to), partial * equalTempered(66)).level;
    return {
      cents: spread(steps.map((time) => centsIn(sound, 66, time, time + 0.05))),
      decibels: spread(steps.map((time) => levelOfPartial(3, time, time + 0.05))),
      partials: [1, 2, 3, 4, 5, 6, 7, 8].map((partial) => levelOfPartial(partial, 0.4, 1.4)),
    };
  };
  const [first, second, steady] = [strayOf(75, 1), strayOf(75, 2), strayOf(0, 1)];
  expect(first.cents).toBeGreaterThan(Math.max(3, 1.5 * steady.cents));
  expect(first.cents).toBeLessThan(15);
  expect(first.decibels).toBeGreaterThan(1.5);
  expect(spread(first.partials.map((level, index) => level - second.partials[index]))).toBeGreaterThan(2);
});

test('a shift is heard to slide, and a step within the hand is not', () => {
  const centsOnTheWay = (to) => {
    const onE = (time, key) => [time, { kind: 'note', key, velocity: 90, articulation: { string: 3 } }];
    const force = bridgeForce(plain({}), [onE(0, 78), onE(0.3, to)], 0.4);
    return centsBetween(
      partialNear(slice(force, 0.315, 0.33), equalTempered(to), 0.45 * equalTempered(to)).frequency,
      equalTempered(to),
    );
  };
  expect(Math.abs(centsOnTheWay(81))).toBeLessThan(25);
  expect(centsOnTheWay(89)).toBeLessThan(-150);
});

test('in a slur across strings, the bow is on both for a moment', () => {
  const [crossing, later] = bowsAt(plain({ overlap: 'slur' }), [...note(66, 0, 0.31), keyDown(0.3, 73)], [0.32, 0.45]);
  expect(crossing.map(({ force }) => force > 0)).toEqual([false, true, true, false]);
  expect(later.map(({ force }) => force > 0)).toEqual([false, false, true, false]);
});

test('the swell belongs to the phrase, and not to each of its notes', () => {
  const events = [...note(64, 0, 0.9), keyDown(0.9, 64)];
  const [first, second] = bowsAt(plain({ swell: 12, loudSwell: 12 }), events, [0.15, 1.05]).map((strings) =>
    Math.abs(bowed(strings).speed),
  );
  expect(first).toBeLessThan(0.6 * second);
});
