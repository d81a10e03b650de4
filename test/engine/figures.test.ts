// The figures of the window's parameter tabs, against textbook values and the sound itself.
import { expect, test } from 'vitest';
import { INSTRUMENTS } from '../../engine/instruments/registry';
import { defaultValues } from '../../engine/patches/parameters';
import { FACTORY_PATCHES } from '../../main/library/factory';
import { BASS_GROUPS } from '../../renderer/bass/groups';
import { DRUM_GROUPS } from '../../renderer/drums/groups';
import { piecesOf, placeOn } from '../../renderer/drums/layout';
import { groupsOf } from '../../renderer/figures/groups';
import { ELECTRIC_GROUPS, GUITAR_GROUPS } from '../../renderer/guitar/groups';
import { VIOLIN_GROUPS } from '../../renderer/violin/groups';
import { equalTempered, partialNear, slice } from '../support/ears';
import { configWith, perform } from '../host/rack';
import { keyDown, patchOf } from '../support/play';

const GROUPINGS = {
  'modal-bass': BASS_GROUPS,
  'waveguide-bass': BASS_GROUPS,
  guitar: GUITAR_GROUPS,
  'electric-guitar': ELECTRIC_GROUPS,
  violin: VIOLIN_GROUPS,
  drums: DRUM_GROUPS,
};
const PLAIN = { measured: false };

function figure(patch, section, name, index = 0) {
  const group = GROUPINGS[patch.instrument][section].find((other) => other.name === name);
  return group.drawings[index](patch.parameters, PLAIN).shapes;
}

function nearest({ points }, x) {
  return points.reduce((best, point) => (Math.abs(point[0] - x) < Math.abs(best[0] - x) ? point : best))[1];
}

test.each(INSTRUMENTS)(
  '$name: every control is in one small group, whose figure it can draw at any setting',
  ({ id, sections, parameters }) => {
    const groups = sections.flatMap((section) => groupsOf(section, GROUPINGS[id]));
    expect(groups.flatMap(({ keys }) => keys).sort()).toEqual(Object.keys(parameters).sort());
    expect(groups.filter(({ keys }) => keys.length > 5)).toEqual([]);
    const factory = [...FACTORY_PATCHES.values()].filter(({ instrument }) => instrument === id);
    for (const { name, keys, drawings } of groups) {
      const extremes = keys.flatMap((key) => {
        const { min, max, options = min === undefined ? [] : [min, max] } = parameters[key];
        return options.map((value) => ({ ...defaultValues(parameters), [key]: value }));
      });
      for (const draw of drawings) {
        const pointsFor = (values) => String(draw(values, PLAIN).shapes.map(({ points }) => points));
        const drawn = extremes.map(pointsFor);
        expect([...drawn, ...factory.map((patch) => pointsFor(patch.parameters))].join(), name).not.toContain('NaN');
        // The admittance is empty until a top is solved.
        if (draw === drawings[0] && drawn[0] !== '') expect(new Set(drawn).size, name).toBeGreaterThan(1);
      }
    }
  },
);

test('a pluck at a fifth of the string has no fifth partial, and a pickup at an eighth misses the eighth', () => {
  const patch = patchOf('modal-bass/finger', {
    scaleLength: 800,
    pluckPosition: 160,
    neckPickupPosition: 100,
    blend: 0,
  });
  const [plucked] = figure(patch, 'Finger and pick', 'Place', 1);
  const [heard] = figure(patch, 'Pickups', 'Places');
  expect([nearest(plucked, 5), nearest(heard, 8)].every((level) => level < -100)).toBe(true);
  expect(nearest(heard, 4)).toBeCloseTo(0, 0);
});

test("a bare membrane's modes have the ratios of Bessel's zeros", () => {
  const patch = patchOf('drums/kit', { tomPitch: 100, tomAirLoad: 0, tomStiffness: 0.1 });
  const lowest = figure(patch, 'Toms', 'Tuning')[0]
    .points.map(([frequency]) => frequency)
    .sort((one, other) => one - other);
  expect(lowest.slice(0, 4).map(Math.round)).toEqual([100, 159, 214, 230]);
});

test("a pickup's circuit is flat at the bottom, and peaks at its resonance", () => {
  const patch = patchOf('electric-guitar/clean', {
    pickup: 'neck',
    neckPickup: 'single',
    pickupResonance: 3000,
    pickupPeak: 6,
    tone: 100,
    volumeKnob: 100,
    bassCut: 10,
  });
  const [response] = figure(patch, 'Circuit', 'Circuit');
  const [peak] = response.points.reduce((best, point) => (point[1] > best[1] ? point : best));
  expect(Math.abs(Math.log2(peak / 3000))).toBeLessThan(0.1);
  expect(Math.abs(nearest(response, 200))).toBeLessThan(1);
});

test("the ring time that is drawn for a bass string's partial is the one that is heard", () => {
  const patch = patchOf('modal-bass/finger', {
    sustain: 8,
    windingLoss: 0.1,
    coupling: 0,
    swirl: 0,
    sidewaysSustain: 100,
    sidewaysDetune: 0,
    action: 6,
  });
  const sound = perform(configWith([['modal-bass/finger', {}, patch.parameters]]), [keyDown(0, 28, 50)], 2.2);
  const frequency = 4 * equalTempered(28);
  const [early, late] = [0.5, 1.5].map((from) => partialNear(slice(sound, from, from + 0.6), frequency).level);
  const heard = 60 / (early - late);
  expect(Math.abs(nearest(figure(patch, 'Strings', 'Sustain')[0], frequency) / heard - 1)).toBeLessThan(0.1);
});

test('a touch on the rim of a tilted drum is at its full radius', () => {
  const tom = piecesOf(patchOf('drums/kit')).find(({ label }) => label === 'Tom 6');
  const turn = (tom.tilt * Math.PI) / 180;
  const { x, y } = placeOn(tom, { x: tom.x + tom.radius * Math.cos(turn), y: tom.y + tom.radius * Math.sin(turn) });
  expect([x, y]).toEqual([expect.closeTo(1), expect.closeTo(0)]);
});
