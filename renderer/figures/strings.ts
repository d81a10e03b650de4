// Figures of a string, of its neck, and of how it is plucked.
import { keyName } from '../../engine/dsp/pitch';
import { fretPosition, gapAt, type NeckSetup } from '../../engine/parts/fretboard';
import { partialFrequency, type StiffString } from '../../engine/parts/stiff-string';
import { keysOfTuning } from '../../engine/patches/parameters';
import { type DecayRate, decayRateOf, decibelsOfGain, DEGREE, GRAM, type Hertz, MILLIMETRE } from '../../engine/units';
import {
  along,
  belowPeak,
  box,
  circle,
  decibels,
  type Figure,
  HERTZ,
  path,
  type Point,
  pointsOf,
  RING_TIME,
  shape,
} from './figure';

const PARTIALS = 24;
const PARTIAL_AXIS = { from: 0.3, to: PARTIALS + 0.7, ticks: [1, 5, 10, 15, 20] };
const CENTS_PER_OCTAVE = 1200;

export interface DecayCurve {
  readonly name: string;
  readonly lowest: Hertz;
  readonly rateAt: (frequency: Hertz) => DecayRate;
}

export function ringTimeOf(rate: DecayRate): number {
  return decayRateOf(1) / rate;
}

export function outerKeys(tuning: string): [lowest: number, highest: number] {
  const keys = keysOfTuning(tuning);
  return [Math.min(...keys), Math.max(...keys)];
}

/** A string at rest under a force, with the nut to the left. `position` is in millimetres from the bridge. */
export function drawnAside({ length, tension }: StiffString, position: number, force: number, tallest: number): Figure {
  const whole = length / MILLIMETRE;
  const aside = (force * position * (1 - position / whole)) / tension;
  return {
    title: 'The lowest string',
    note: 'held aside by the hardest stroke',
    x: { from: 1.02 * whole, to: -0.02 * whole, ticks: [0, 200, 400, 600], unit: 'mm' },
    y: { from: -0.05 * tallest, to: tallest, ticks: [0, tallest / 2, tallest], unit: 'mm' },
    shapes: [
      shape('area', 'accent', path(whole, 0, position, aside, 0, 0)),
      shape('dots', 'accent', path(position, aside)),
    ],
  };
}

/** `share` is the place of the stroke along the string. */
export function pluckedPartials(share: number): Figure {
  const levels = pointsOf(PARTIALS, (index) => {
    const partial = index + 1;
    return [partial, decibelsOfGain(Math.abs(Math.sin(partial * Math.PI * share)) / partial)];
  });
  return {
    title: 'Partials',
    note: 'that a sharp pluck at this place gives',
    x: PARTIAL_AXIS,
    y: decibels(-48, 3, -40, -20, 0),
    shapes: [shape('stems', 'cool', belowPeak(levels))],
  };
}

/** Angles are in degrees, from along the top to down towards it. */
export function strokeAngle(usual: number, hardest = usual): Figure {
  const arrow = (degrees: number): Point[] => {
    const at = (reach: number, turn = 0): Point => [
      reach * Math.cos((degrees + turn) * DEGREE),
      -reach * Math.sin((degrees + turn) * DEGREE),
    ];
    return [at(0), at(10), at(7.8, 9), at(10), at(7.8, -9)];
  };
  return {
    title: 'The stroke',
    note: 'seen along the string',
    x: { from: -24, to: 24 },
    y: { from: -14, to: usual < 0 ? 11 : 5 },
    toScale: true,
    shapes: [
      shape('solid', 'wood', box(-24, -14, 24, -11)),
      shape('line', 'cool', hardest === usual ? [] : arrow(hardest), hardest === usual ? undefined : 'Hardest'),
      shape('line', 'accent', arrow(usual)),
      ...[-16, 0, 16].map((x) => shape('solid', x === 0 ? 'accent' : 'metal', circle([x, 0], 1.3))),
    ],
  };
}

export function decays(curves: readonly DecayCurve[], measured: boolean): Figure {
  return {
    title: 'Ring time',
    note: measured ? 'where no measured table reaches' : 'of each partial, to -60 dB',
    x: HERTZ,
    y: RING_TIME,
    shapes: curves.map(({ name, lowest, rateAt }, index) => {
      const points = along({ ...HERTZ, from: lowest }, (frequency) => ringTimeOf(rateAt(frequency)));
      return index === 0 ? shape('area', 'accent', points, name) : shape('line', 'cool', points, name);
    }),
  };
}

export function stretch(tuning: string, stringOf: (key: number) => StiffString, widest: number): Figure {
  return {
    title: 'Sharpness',
    note: 'of each partial, from stiffness',
    x: PARTIAL_AXIS,
    y: { from: 0, to: 1.2 * widest, ticks: [0, widest / 2, widest], unit: 'cents' },
    shapes: outerKeys(tuning).map((key, index) => {
      const string = stringOf(key);
      const centsOf = (partial: number): number =>
        CENTS_PER_OCTAVE * Math.log2(partialFrequency(string, partial) / (partial * partialFrequency(string, 1)));
      return shape(
        'line',
        index === 0 ? 'accent' : 'cool',
        along({ from: 1, to: PARTIALS }, centsOf, PARTIALS),
        keyName(key),
      );
    }),
  };
}

export function gauges(tuning: string, stringOf: (key: number) => StiffString): Figure {
  const keys = keysOfTuning(tuning);
  const masses = keys.map((key) => stringOf(key).massPerLength / GRAM);
  const unit = 0.36 / Math.sqrt(Math.max(...masses));
  return {
    title: 'The set of strings',
    note: 'in grams a metre',
    x: { from: -0.6, to: keys.length - 0.4 },
    y: { from: -0.8, to: 0.8 },
    toScale: true,
    shapes: masses.map((mass, string) => shape('solid', 'metal', circle([string, 0], unit * Math.sqrt(mass)))),
    labels: keys.flatMap((key, string) => [
      [keyName(key), [string, 0.55]] as const,
      [masses[string].toPrecision(2), [string, -0.75], 'accent'] as const,
    ]),
  };
}

export function neckProfile(setup: NeckSetup, frets: number): Figure {
  const below = (fret: number, depth = 0): Point => {
    const position = fretPosition(setup.scaleLength, fret);
    return [position / MILLIMETRE, -(gapAt(setup, 0, position) + depth) / MILLIMETRE];
  };
  const whole = setup.scaleLength / MILLIMETRE;
  const board = pointsOf(frets + 2, (fret) => below(Math.min(fret, frets + 0.5), setup.fretHeight));
  const crowns = pointsOf(frets, (index) => below(index + 1));
  return {
    title: 'The neck',
    note: 'from the side, under an open string',
    x: { from: 1.01 * whole, to: 0.18 * whole },
    y: { from: -10, to: 1, ticks: [-8, -4, 0], unit: 'mm' },
    shapes: [
      shape('solid', 'wood', [...board, [board[frets + 1][0], -12], [whole, -12]]),
      ...crowns.map((crown, index) => shape('line', 'metal', [board[index + 1], crown])),
      shape('solid', 'metal', box(whole, board[0][1], 1.01 * whole, 0.2)),
      shape('line', 'accent', path(whole, 0, 0, 0)),
    ],
  };
}
