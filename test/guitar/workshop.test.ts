// The top as the window's workshop shapes and shows it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contains, soundHoleOf } from '../../engine/instruments/guitar/body/plate/outline';
import { bridgeAdmittance, analyseTop } from '../../engine/instruments/guitar/body/top-analysis';
import { GUITAR_PARAMETERS } from '../../engine/instruments/guitar/parameters';
import { topOfPatch } from '../../engine/instruments/guitar/preparation';
import { patchOf } from '../support/play';

const SHAPING = 'bodyLength bodyWidth waist upperBout holePosition holeDiameter bridgePosition braceSpread braceShift';

test('at any corner of its controls, the hole is in the top and the bridge is on wood', () => {
  const ends = (key) => [key, fc.constantFrom(GUITAR_PARAMETERS[key].min, GUITAR_PARAMETERS[key].max)];
  const check = (changes) => {
    const { plate, saddle, knockSpots } = topOfPatch(patchOf('guitar/steel', changes));
    expect(soundHoleOf(plate.edges)).toBeDefined();
    expect(plate.edges[1].points.every((point) => contains([plate.edges[0]], point))).toBe(true);
    expect([...saddle, ...knockSpots].every((point) => contains(plate.edges, point))).toBe(true);
  };
  fc.assert(fc.property(fc.record(Object.fromEntries(SHAPING.split(' ').map(ends))), check), { seed: 1, numRuns: 300 });
});

test("the air splits the top's first mode in two, and the squares of the frequencies keep their sum", () => {
  // That holds for any two coupled oscillators. A stiff back leaves just those two.
  const patch = patchOf('guitar/steel', { backResonance: 400, bodyDamping: 0, braceHeight: 9, bridgeHeight: 7 });
  const analysis = analyseTop(topOfPatch(patch));
  const top = analysis.modes[0].frequency;
  const hertz = Array.from({ length: 400 }, (_, step) => 50 + step / 2);
  const peaksWith = (changes) => {
    const curve = hertz.map((frequency) => bridgeAdmittance(analysis, { ...patch.parameters, ...changes }, frequency));
    return hertz.filter((_, at) => curve[at] > curve[at - 1] && curve[at] > curve[at + 1]);
  };
  expect(Math.abs(peaksWith({ air: 'off' })[0] - top)).toBeLessThan(1.5);
  const [lower, upper] = peaksWith({});
  const { area, hole, modes } = analysis.solution;
  const spring = (1.2 * 343 ** 2) / (area * (patch.parameters.bodyDepth / 1000));
  const helmholtz = (spring * hole.area) / (1.2 * 1.7 * Math.sqrt(hole.area / Math.PI));
  const sum = top ** 2 + (spring * modes[0].volume ** 2 + helmholtz) / (2 * Math.PI) ** 2;
  expect(lower).toBeLessThan(Math.sqrt(helmholtz) / (2 * Math.PI));
  expect(upper).toBeGreaterThan(top);
  expect((lower ** 2 + upper ** 2) / sum).toBeCloseTo(1, 0.7);
});
