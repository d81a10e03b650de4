// Figures of the guitars' strings, pickups and bodies.
import { keyFrequency, keyName } from '../../engine/dsp/pitch';
import { clamp } from '../../engine/dsp/scalar';
import { GuitarControls } from '../../engine/instruments/electric-guitar/controls';
import type { ElectricValues } from '../../engine/instruments/electric-guitar/parameters';
import { Selector } from '../../engine/instruments/electric-guitar/selector';
import type { FamilyValues } from '../../engine/instruments/guitar-family/parameters';
import { frictionAt } from '../../engine/instruments/guitar-family/string/friction';
import {
  blankString,
  designString,
  lossAtEnds,
  type StringDesign,
} from '../../engine/instruments/guitar-family/string/string-design';
import { bridgeAdmittance } from '../../engine/instruments/guitar/body/top-analysis';
import { microphonesOver, topOf } from '../../engine/instruments/guitar/body/top-design';
import type { GuitarValues } from '../../engine/instruments/guitar/parameters';
import { wavenumberAt } from '../../engine/parts/stiff-string';
import { decibelsOfGain, MILLIMETRE } from '../../engine/units';
import { CIRCUIT_RATE, circuitResponse, pickupComb } from '../figures/electronics';
import {
  along,
  box,
  circle,
  decibels,
  type Figure,
  path,
  type Point,
  shape,
  type Shape,
  type Surroundings,
} from '../figures/figure';
import { type DecayCurve, decays, neckProfile, outerKeys } from '../figures/strings';

/** Only for the drawing. The model's strings meet nothing but the frets. */
const FRET_HEIGHT = 0.001;

export function openString(values: FamilyValues, key = outerKeys(values.tuning)[0]): StringDesign {
  return designString(values, key, blankString());
}

function decayOf(values: FamilyValues, key: number, name = keyName(key), plane: 'up' | 'across' = 'up'): DecayCurve {
  const string = openString(values, key);
  const { b1, b2 } = string[plane];
  const rateAt = (frequency: number): number =>
    (b1 + lossAtEnds(string, string.length) + b2 * wavenumberAt(string, frequency) ** 2) / 2 +
    Math.PI * frequency * string.lossFactor * frictionAt(frequency);
  return { name, lowest: keyFrequency(key), rateAt };
}

export function ringTimes(values: FamilyValues, { measured }: Surroundings): Figure {
  return decays(
    outerKeys(values.tuning).map((key) => decayOf(values, key)),
    measured,
  );
}

export function planes(values: FamilyValues, { measured }: Surroundings): Figure {
  const [key] = outerKeys(values.tuning);
  return decays([decayOf(values, key, 'Towards the top'), decayOf(values, key, 'Along it', 'across')], measured);
}

export function neck(values: FamilyValues): Figure {
  const [scaleLength, action, relief, nutHeight] = [
    values.scaleLength,
    values.action,
    values.relief,
    values.nutHeight,
  ].map((size) => size * MILLIMETRE);
  return neckProfile({ scaleLength, action, relief, nutHeight, fretHeight: FRET_HEIGHT }, values.frets);
}

function selectorOf(values: ElectricValues): Selector {
  const selector = new Selector();
  selector.follow(values);
  return selector;
}

export function comb(values: ElectricValues): Figure {
  const { count, positions, gains } = selectorOf(values);
  const width = values.pickupWidth * MILLIMETRE;
  const coils = Array.from({ length: count }, (_, coil) => ({ position: positions[coil], gain: gains[coil], width }));
  return pickupComb(values.scaleLength * MILLIMETRE, coils);
}

export function circuit(values: ElectricValues): Figure {
  const controls = new GuitarControls(CIRCUIT_RATE);
  const output = new Float32Array(1);
  controls.tune(values, selectorOf(values));
  controls.rest();
  return circuitResponse((emf) => {
    controls.process(Float64Array.of(emf), output, 1);
    return output[0];
  });
}

export function admittance(values: GuitarValues, { top }: Surroundings): Figure {
  const x = { from: 60, to: 1000, logarithmic: true, ticks: [100, 200, 500], unit: 'Hz' };
  return {
    title: 'Bridge admittance',
    note: top ? 'of top, air and back' : 'is being solved',
    x,
    y: decibels(-65, -5, -60, -40, -20),
    shapes: top
      ? [
          shape(
            'area',
            'cool',
            along(x, (frequency) => decibelsOfGain(bridgeAdmittance(top, values, frequency))),
          ),
        ]
      : [],
  };
}

/** In millimetres from the bridge towards the neck, and towards the bass side. */
function topShapes(values: GuitarValues): Shape[] {
  const { edges, regions } = topOf(values).plate;
  const drawn = ({ points }: { points: readonly Point[] }): Point[] =>
    points.map(([x, y]) => [x / MILLIMETRE, y / MILLIMETRE]);
  const [rim, hole] = edges.map(drawn);
  // A brace is designed overlong, and ends at the rim.
  const trimmed = ([x, y]: Point): Point => {
    const [, edge] = rim.reduce((best, point) => (Math.abs(point[0] - x) < Math.abs(best[0] - x) ? point : best));
    return [x, clamp(y, -Math.abs(edge), Math.abs(edge))];
  };
  return [
    shape('solid', 'wood', rim),
    shape('line', 'metal', [...hole, hole[0]]),
    ...regions.map((region) => shape('solid', 'accent', drawn(region).map(trimmed))),
  ];
}

export function bracing(values: GuitarValues): Figure {
  return {
    title: 'The top',
    note: 'with its braces',
    x: { from: 440, to: -250 },
    y: { from: 225, to: -225 },
    toScale: true,
    shapes: topShapes(values),
  };
}

function microphonesOf(values: GuitarValues): number[][] {
  return microphonesOver([0, 0], values).map((place) => place.map((metres) => metres / MILLIMETRE));
}

export function microphonesInFront(values: GuitarValues): Figure {
  const places = microphonesOf(values).map(([x, y]): Point => [x, y]);
  const reach = Math.max(240, Math.abs(values.micAcross) + 40);
  return {
    title: 'Microphones',
    note: 'from the front',
    x: { from: 820, to: -620 },
    y: { from: reach, to: -reach },
    toScale: true,
    shapes: [
      ...topShapes(values).slice(0, 2),
      shape('solid', 'wood', box(values.scaleLength, -25, 250, 25)),
      shape('dots', 'accent', places),
    ],
  };
}

export function microphonesAbove(values: GuitarValues): Figure {
  const ends = topShapes(values)[0].points.map(([x]) => x);
  const [tail, heel] = [Math.min(...ends), Math.max(...ends)];
  return {
    title: 'Microphones',
    note: 'from above',
    x: { from: 820, to: -620 },
    y: { from: Math.max(600, values.micDistance + 130), to: -170 },
    toScale: true,
    shapes: [
      shape('solid', 'wood', box(tail, -values.bodyDepth, heel, 0)),
      shape('solid', 'wood', box(heel, -20, values.scaleLength + 150, 5)),
      ...microphonesOf(values).flatMap(([x, , away]) => [
        shape('solid', 'accent', circle([x, away], 24)),
        shape('line', 'accent', path(x, away, x, away + 110)),
      ]),
    ],
  };
}
