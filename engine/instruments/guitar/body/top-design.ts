// The top that a patch's parameters describe. x runs from the tail to the neck, and the bass strings are at positive y.
import { lerp } from '../../../dsp/scalar';
import { type Metres, MILLIMETRE, PERCENT } from '../../../units';
import type { GuitarValues } from '../parameters';
import type { Microphone, Top } from './body-solution';
import type { Material, PlateDesign, Point, Region } from './plate/design';
import { WOODS } from './woods';

/** Herman's table 3.4, and the relaxations of spruce from his appendix E. */
export const SPRUCE = { density: 350, e1: 10.2e9, e2: 0.6e9, e3: 0.9e9, e4: 2.4e9 };
const BRIDGE_WOOD = { density: 800, e1: 0.96e9, e2: 0.6e9, e3: 10.8e9, e4: 3.24e9 };
const BRACE_WOOD = { density: 400, modulus: 12e9 };
const SPRUCE_LOSSES: Pick<PlateDesign, 'viscousLoss' | 'relaxations'> = {
  viscousLoss: 7,
  relaxations: {
    e1: [
      { r: 8.18e-3, s: 3.2e3 },
      { r: 10e-3, s: 50.2e3 },
    ],
    e3: [
      { r: 16.7e-3, s: 1.1e3 },
      { r: 70e-3, s: 50.2e3 },
    ],
    e4: [
      { r: 15.2e-3, s: 1.75e3 },
      { r: 35e-3, s: 50.2e3 },
    ],
  },
};

/** From here on, x is in body lengths from the tail, and y in half widths of the lower bout. */
export const BOUTS_AT = { lower: 0.27, waist: 0.63, upper: 0.82 };
/** For a top that a score describes. */
export const BRIDGE_AT = 0.34;
type Brace = readonly [from: Point, to: Point, heightShare: number];
const CROSS_BAR: Brace = [[0.85, -1], [0.85, 1], 1.3];
const BRACINGS: Record<GuitarValues['bracing'], readonly Brace[]> = {
  x: [
    CROSS_BAR,
    [[0.76, 0.62], [0.17, -0.9], 1],
    [[0.76, -0.62], [0.17, 0.9], 1],
    [[0.33, -0.42], [0.17, 0.62], 0.6],
    [[0.25, -0.62], [0.08, 0.35], 0.6],
  ],
  fan: [
    CROSS_BAR,
    [[0.57, -1], [0.57, 1], 2.2],
    ...[-2, -1, 0, 1, 2].map((rib): Brace => [[0.55, 0.14 * rib], [0.06, 0.3 * rib], 0.7]),
  ],
  ladder: [CROSS_BAR, [[0.57, -1], [0.57, 1], 1], [[0.44, -1], [0.47, 1], 0.7], [[0.2, -1], [0.2, 1], 0.7]],
};
const BRACE_WIDTH: Metres = 0.007;
const BRIDGE_SIZE: Point = [0.028, 0.16];
const SADDLE = { points: 6, span: 0.056 };
const CURVE_POINTS = 10;
/** Cells along the body. A finer grid moves the modes by a few percent, and takes several times as long. */
const CELLS = 33;

/** The left half, from the tail to the neck: ellipses at the ends, and cosines between the bouts and the waist. */
function halfOutline(values: GuitarValues): Point[] {
  const lower: Point = [BOUTS_AT.lower, 1];
  const waist: Point = [BOUTS_AT.waist, values.waist * PERCENT];
  const upper: Point = [BOUTS_AT.upper, values.upperBout * PERCENT];
  const shares = Array.from({ length: CURVE_POINTS }, (_, index) => index / CURVE_POINTS);
  const wave = (from: Point, to: Point): Point[] =>
    shares.map((share) => [lerp(from[0], to[0], share), lerp(from[1], to[1], Math.sin((share * Math.PI) / 2) ** 2)]);
  const quarters = shares.map((share) => [Math.cos((share * Math.PI) / 2), Math.sin((share * Math.PI) / 2)]);
  return [
    ...quarters.map(([cosine, sine]): Point => [lower[0] * (1 - cosine), sine]),
    ...wave(lower, waist),
    ...wave(waist, upper),
    ...quarters.map(([cosine, sine]): Point => [lerp(upper[0], 1, sine), upper[1] * cosine ** 0.7]),
    [1, 0],
  ];
}

/** Bars that run from rim to rim keep their length. */
export function bracesOf({ bracing, braceSpread, braceShift }: GuitarValues): Brace[] {
  const moved = ([x, y]: Point): Point => [x + braceShift * PERCENT, Math.abs(y) === 1 ? y : y * braceSpread * PERCENT];
  return BRACINGS[bracing].map((brace) => (brace === CROSS_BAR ? brace : [moved(brace[0]), moved(brace[1]), brace[2]]));
}

function strip(from: Point, to: Point, width: Metres): Point[] {
  const scale = width / 2 / Math.hypot(to[0] - from[0], to[1] - from[1]);
  const aside = ([x, y]: Point, side: number): Point => [
    x + side * scale * (to[1] - from[1]),
    y - side * scale * (to[0] - from[0]),
  ];
  return [aside(from, 1), aside(to, 1), aside(to, -1), aside(from, -1), aside(from, 1)];
}

/** A brace is stiff along its own grain, whichever way that runs. */
function braceMaterial(from: Point, to: Point, thickness: Metres): Material {
  const along = (to[0] - from[0]) ** 2 / ((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2);
  const mixed = BRACE_WOOD.modulus * along * (1 - along);
  return {
    thickness,
    density: BRACE_WOOD.density,
    e1: SPRUCE.e3 + BRACE_WOOD.modulus * along ** 2,
    e2: SPRUCE.e2 + 2 * mixed,
    e3: SPRUCE.e3 + BRACE_WOOD.modulus * (1 - along) ** 2,
    e4: SPRUCE.e4 + 4 * mixed,
  };
}

/** A pair on each side of a point above the top. */
export function microphonesOver([x, y]: Point, values: GuitarValues): [Microphone, Microphone] {
  const at = (side: number): Microphone => [
    x + (values.micAlong + (side * values.micSpacing) / 2) * MILLIMETRE,
    y + values.micAcross * MILLIMETRE,
    values.micDistance * MILLIMETRE,
  ];
  return [at(-1), at(1)];
}

/** From the middle of the bridge, as shares of the body's length and width. */
export const KNOCK_SPOTS = [
  { along: 0, across: 0 },
  { along: -0.12, across: -0.3 },
  { along: 0.45, across: 0.25 },
];

export function topOf(values: GuitarValues): Top {
  const [length, width] = [values.bodyLength * MILLIMETRE, values.bodyWidth * MILLIMETRE];
  const thickness = values.topThickness * MILLIMETRE;
  const placed = ([x, y]: Point): Point => [(x - values.bridgePosition * PERCENT) * length, (y * width) / 2];
  const wood = WOODS[values.wood];
  const half = halfOutline(values);
  const rim = [
    ...half,
    ...half
      .toReversed()
      .slice(1)
      .map(([x, y]): Point => [x, -y]),
  ].map(placed);
  const hole = Array.from({ length: 2 * CURVE_POINTS + 1 }, (_, index): Point => {
    const [angle, radius] = [(index * Math.PI) / CURVE_POINTS, (values.holeDiameter * MILLIMETRE) / 2];
    return [placed([values.holePosition * PERCENT, 0])[0] + radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const braces = bracesOf(values).map(([start, end, share]): Region => {
    const [from, to] = [placed(start), placed(end)];
    const height = thickness + share * values.braceHeight * MILLIMETRE;
    return { ...braceMaterial(from, to, height), points: strip(from, to, BRACE_WIDTH) };
  });
  const bridge: Region = {
    ...BRIDGE_WOOD,
    thickness: thickness + values.bridgeHeight * MILLIMETRE,
    points: strip([0, -BRIDGE_SIZE[1] / 2], [0, BRIDGE_SIZE[1] / 2], BRIDGE_SIZE[0]),
  };
  return {
    plate: {
      ...SPRUCE,
      ...SPRUCE_LOSSES,
      density: SPRUCE.density * wood.density,
      e1: SPRUCE.e1 * wood.along * (values.grainStiffness / 100),
      e2: SPRUCE.e2 * wood.across,
      e3: SPRUCE.e3 * wood.across * (values.crossStiffness / 100),
      e4: SPRUCE.e4 * wood.twist,
      thickness,
      spacing: length / CELLS,
      edges: [
        { condition: values.rim === 'clamped' ? 'clamped' : 'simply_supported', points: rim },
        { condition: 'free', points: hole },
      ],
      // Where two cross, the taller one counts.
      regions: [bridge, ...braces].sort((first, second) => first.thickness - second.thickness),
    },
    saddle: Array.from({ length: SADDLE.points }, (_, index) => [0, SADDLE.span * (0.5 - index / (SADDLE.points - 1))]),
    knockSpots: KNOCK_SPOTS.map(({ along, across }) => [along * length, across * width]),
  };
}
