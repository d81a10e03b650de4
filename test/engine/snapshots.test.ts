// What the models show of themselves, against what physics says that they should be doing.
import { expect, test } from 'vitest';
import * as at from '../../engine/instruments/snapshot';
import { Strobe } from '../../renderer/strings/strobe';
import { gesture, keyDown, patchOf, playing } from '../support/play';

const RATE = 48000;
const BLOCK = 480;

/** A snapshot after every hundredth of a second, and the sound. */
function watch(patch, events, blocks, looks = true) {
  const { model, render } = playing(patch, events, RATE);
  const sound = new Float32Array(blocks * BLOCK);
  const snapshots = Array.from({ length: blocks }, (_, block) => {
    const snapshot = new Float32Array(at.SNAPSHOT_LENGTH);
    render(sound.subarray(block * BLOCK, (block + 1) * BLOCK));
    if (looks) model().show(snapshot);
    return snapshot;
  });
  return { snapshots, sound };
}

function strobeOf(snapshot, string) {
  const strobe = new Strobe();
  strobe.take(snapshot, string);
  return strobe;
}

const CLEAR_OF_FRETS = { scaleLength: 840, pluckPosition: 280, pluckForce: 2, pluckAngle: 45, variation: 0 };
const BARE_GUITAR = patchOf('guitar/steel', { body: 'none' });

test.for([
  patchOf('modal-bass/slap'),
  patchOf('waveguide-bass/slap'),
  BARE_GUITAR,
  patchOf('violin/cello'),
  patchOf('drums/kit'),
])('looking at $name changes no sample', (patch) => {
  const [seen, unseen] = [true, false].map((looks) => watch(patch, [keyDown(0, 45, 120)], 12, looks));
  expect(seen.snapshots[5].some((value) => value !== 0)).toBe(true);
  expect(seen.sound).toEqual(unseen.sound);
});

test.for([
  [patchOf('modal-bass/finger', CLEAR_OF_FRETS), 33],
  [patchOf('waveguide-bass/finger', CLEAR_OF_FRETS), 33],
  [patchOf('guitar/steel', { body: 'none', scaleLength: 645, pluckPosition: 215, variation: 0 }), 45],
])('string %$, plucked at a third, shows a triangle that holds still under the strobe', ([patch, key]) => {
  const strobes = watch(patch, [keyDown(0, key, 60)], 12)
    .snapshots.slice(5)
    .map((snapshot) => strobeOf(snapshot, 1));
  for (const { amplitudes } of strobes) {
    // A triangle's partials go as sin(k pi / 3) / k².
    expect(amplitudes[3] / amplitudes[1]).toBeCloseTo(1 / 4, 1);
    expect(amplitudes[2] / amplitudes[0]).toBeLessThan(0.04);
    expect(amplitudes[0] / strobes[0].amplitudes[0]).toBeCloseTo(1, 0.7);
  }
  const [first, ...later] = strobes.map((strobe) => [...strobe.shapeAt(0)].map((place) => place / strobe.swing));
  for (const shape of later)
    expect(Math.max(...shape.map((place, point) => Math.abs(place - first[point])))).toBeLessThan(0.1);
});

test("a bowed string shows Helmholtz's corner, at the amplitude that the bow's speed and place give", () => {
  const patch = patchOf('violin/arco', { vibrato: 0, variation: 0 });
  const strobe = strobeOf(
    watch(patch, [[0, { kind: 'note', key: 69, velocity: 100, articulation: { string: 2 } }]], 60).snapshots.at(-1),
    2,
  );
  const { amplitudes, record } = strobe;
  const first = Math.abs(record[at.BOW_SPEED]) / (Math.PI ** 2 * 440 * record[at.BOW_POSITION]);
  expect(amplitudes[0] / first).toBeCloseTo(1, 0.5);
  expect((4 * amplitudes[1]) / amplitudes[0]).toBeCloseTo(1, 0.5);
  expect((9 * amplitudes[2]) / amplitudes[0]).toBeCloseTo(1, 0.5);
});

test.for(['modal-bass', 'waveguide-bass'])(
  '%s shows contacts for a slap, and none for a soft note on a high action',
  (id) => {
    const hits = (patch, velocity) =>
      watch(patch, [keyDown(0, 28, velocity)], 5).snapshots.reduce((bits, snapshot) => bits | snapshot[at.CONTACTS], 0);
    // The thumb lands at the end of the neck.
    expect(hits(patchOf(`${id}/slap`, { action: 2, slapSpeed: 4, slapPosition: 220 }), 120) >> 20).toBeGreaterThan(0);
    expect(hits(patchOf(`${id}/finger`, { action: 6, nutHeight: 1 }), 30)).toBe(0);
  },
);

test('a head struck in its middle shows no mode with a nodal diameter', () => {
  const lopsided = (position) => {
    const strike = gesture(0, { kind: 'strike', drum: 0, mallet: 'stick', position, speed: 2 });
    const modes = watch(patchOf('drums/kit'), [strike], 2).snapshots[1].subarray(at.AMPLITUDES, at.ANGLES);
    // Eight zeros of J0 lie below the highest that is modelled exactly.
    return Math.hypot(...modes.subarray(8)) / Math.hypot(...modes.subarray(0, 8));
  };
  expect(lopsided(0)).toBe(0);
  expect(lopsided(0.6)).toBeGreaterThan(0.3);
});
