import { expect, test } from 'vitest';
import { Plate } from '../../engine/instruments/guitar/body/plate/modes';
import { circle } from './scores';

/** Herman, section 3.4: D = 1 N m, 1 kg/m² and ν = 0.3. */
const ISOTROPIC = { thickness: 0.001, density: 1000, e1: 12e9, e2: 7.2e9, e3: 12e9, e4: 16.8e9 };
const SPRUCE = { thickness: 0.0029, density: 350, e1: 10.2e9, e2: 0.6e9, e3: 0.9e9, e4: 2.4e9 };
const PLAIN = { regions: [], viscousLoss: 0, relaxations: { e1: [], e3: [], e4: [] } };
const rectangle = (width, height) => [
  [0, 0],
  [width, 0],
  [width, height],
  [0, height],
  [0, 0],
];

const frequenciesOf = (design, count) =>
  new Plate({ ...ISOTROPIC, ...PLAIN, ...design }).modes(count).map(({ elasticFrequency }) => elasticFrequency);

function worstError(design, expected) {
  return Math.max(...frequenciesOf(design, expected.length).map((found, mode) => Math.abs(found / expected[mode] - 1)));
}

/** Tables 3.1 to 3.3: Leissa's values, in rad/s. */
const LEISSA = {
  clamped: [2364.8, 2781.7, 3544.6, 4670.2, 6155.4],
  simply_supported: [1144.87, 1618.62, 2408.18, 3513.58, 4105.76],
  free: [346.29, 528.81, 962.2, 1143.7, 1879.3],
};

test.each(Object.entries(LEISSA))(
  'a %s rectangle is within 1%% of Leissa, however it is turned',
  (condition, table) => {
    const upright = rectangle(0.1, 0.25);
    for (const points of [upright, upright.map(([x, y]) => [0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x])]) {
      expect(worstError({ spacing: 0.005, edges: [{ condition, points }] }, table)).toBeLessThan(0.01);
    }
  },
);

test('halving the grid quarters the error', () => {
  const edges = [{ condition: 'simply_supported', points: rectangle(0.1, 0.25) }];
  const [coarse, middle, fine] = [0.01, 0.005, 0.0025].map((spacing) =>
    worstError({ spacing, edges }, LEISSA.simply_supported),
  );
  expect(coarse / middle).toBeGreaterThan(3.5);
  expect(middle / fine).toBeGreaterThan(3.5);
});

test("a clamped disc has the Bessel functions' modes, twins and all", () => {
  const edges = [{ condition: 'clamped', points: circle(0, 0, 0.1, 96) }];
  const expected = [10.216, 21.26, 21.26, 34.877, 34.877, 39.771].map((value) => value / 0.1 ** 2);
  expect(worstError({ spacing: 0.005, edges }, expected)).toBeLessThan(0.01);
});

test('edges of two kinds make a cantilever', () => {
  const square = rectangle(0.1, 0.1);
  const edges = [
    { condition: 'clamped', points: square.slice(0, 2) },
    { condition: 'free', points: square.slice(1) },
  ];
  expect(worstError({ spacing: 0.005, edges }, [349.2, 852.5, 2143])).toBeLessThan(0.015);
});

test('a region twice as thick doubles the frequencies, and a later region lies over it', () => {
  const edges = [{ condition: 'clamped', points: rectangle(0.1, 0.25) }];
  const thick = { ...ISOTROPIC, thickness: 0.002, points: circle(0, 0, 1) };
  const doubled = LEISSA.clamped.map((value) => 2 * value);
  expect(worstError({ spacing: 0.005, edges, regions: [thick] }, doubled)).toBeLessThan(0.01);
  expect(
    worstError({ spacing: 0.005, edges, regions: [thick, { ...thick, ...ISOTROPIC }] }, LEISSA.clamped),
  ).toBeLessThan(0.01);
});

/** Herman's way: finite differences in space and time, with the relaxations as inner variables. Gives velocities. */
function stepHingedPlate(
  { thickness, density, e1, e2, e3, e4, viscousLoss, relaxations },
  [columns, rows],
  spacing,
  [i0, j0],
  period,
  steps,
) {
  const stride = rows + 1;
  const field = () => new Float64Array((columns + 1) * stride);
  const [displacement, speed, alongX, alongY, twist] = [field(), field(), field(), field(), field()];
  const relaxing = (terms) => {
    const laws = terms.map(({ r, s }) => ({ r, share: 1 - Math.exp(-s * period), relaxed: field() }));
    return (at, strain) => {
      let stress = strain;
      for (const { r, share, relaxed } of laws) {
        const change = share * (strain - relaxed[at]);
        stress += r * (strain - relaxed[at] - change / 2);
        relaxed[at] += change;
      }
      return stress;
    };
  };
  const [first, third, fourth] = [relaxations.e1, relaxations.e3, relaxations.e4].map(relaxing);
  const push = (period * thickness ** 2) / (12 * density * spacing ** 4);
  const struck = i0 * stride + j0;
  speed[struck] = 1 / (density * thickness * spacing ** 2);
  return Float64Array.from({ length: steps }, () => {
    const velocity = speed[struck];
    for (let at = 0; at < displacement.length; at++) displacement[at] += period * speed[at];
    for (let i = 0; i < columns; i++) {
      for (let j = 0, at = i * stride; j < rows; j++, at++) {
        twist[at] =
          e4 *
          fourth(
            at,
            displacement[at + stride + 1] - displacement[at + stride] - displacement[at + 1] + displacement[at],
          );
        if (i === 0 || j === 0) continue;
        const xx = displacement[at - stride] - 2 * displacement[at] + displacement[at + stride];
        const yy = displacement[at - 1] - 2 * displacement[at] + displacement[at + 1];
        alongX[at] = e1 * first(at, xx) + (e2 * yy) / 2;
        alongY[at] = e3 * third(at, yy) + (e2 * xx) / 2;
      }
    }
    for (let i = 1; i < columns; i++) {
      for (let j = 1, at = i * stride + 1; j < rows; j++, at++) {
        const bending =
          alongX[at - stride] - 2 * alongX[at] + alongX[at + stride] + alongY[at - 1] - 2 * alongY[at] + alongY[at + 1];
        const twisting = twist[at] - twist[at - stride] - twist[at - 1] + twist[at - stride - 1];
        speed[at] -= push * (bending + twisting) + period * viscousLoss * speed[at];
      }
    }
    return velocity;
  });
}

test("the modal plate's admittance is that of the same plate stepped in time", () => {
  const relaxations = { e1: [{ r: 0.1, s: 3200 }], e3: [{ r: 0.2, s: 1100 }], e4: [{ r: 0.15, s: 1750 }] };
  const design = { ...SPRUCE, ...PLAIN, viscousLoss: 160, relaxations, spacing: 0.02 / 3 };
  const plate = new Plate({ ...design, edges: [{ condition: 'simply_supported', points: rectangle(0.32, 0.2) }] });
  const probe = plate.probeAt([0.12, 0.08]);
  const modes = plate.modes(240);
  const period = 3e-6;
  const velocities = stepHingedPlate(design, [48, 30], 0.02 / 3, [18, 12], period, 24000);
  const gaps = [];
  for (let frequency = 60; frequency < 700; frequency *= 1.04) {
    const angular = 2 * Math.PI * frequency;
    const stepped = [Math.cos, Math.sin].map((wave) =>
      velocities.reduce((sum, velocity, step) => sum + velocity * wave(angular * (step + 0.5) * period) * period, 0),
    );
    const modal = [0, 0];
    for (const mode of modes) {
      const [elastic, viscous] = [mode.angularFrequency ** 2 - angular ** 2, 2 * mode.decay * angular];
      const size = (angular * probe(mode) ** 2) / (elastic ** 2 + viscous ** 2);
      modal[0] += size * viscous;
      modal[1] += size * elastic;
    }
    gaps.push(Math.abs(20 * Math.log10(Math.hypot(...modal) / Math.hypot(...stepped))));
  }
  expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(0.4);
  // The widest gaps are in the valleys, where the two grids' small shifts of frequency count most.
  expect(Math.max(...gaps)).toBeLessThan(2.5);
});
