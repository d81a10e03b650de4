// Every built-in command and its parameters. Units are SI. The defaults are those of Herman's example.
import { EDGE_CONDITIONS } from '../../../instruments/guitar/body/plate/design';
import { MAX_FRETS, MAX_NODES } from '../../../instruments/guitar-family/kernel/layout';
import { GUITAR_PARAMETERS } from '../../../instruments/guitar/parameters';
import { MAX_SECONDS } from '../../model/timeline';
import { type Field, type Fields, number, oneOf, optional, or, points, time, whole, word } from '../syntax/fields';

/** What the top's outputVolume is when it plays at the level of the factory guitars. */
export const USUAL_TOP_VOLUME = 0.003;

const modulus = number(1e5, 1e13, 'Pa');
const material = {
  height: optional(number(1e-5, 0.2, 'm')),
  density: optional(number(10, 30000, 'kg/m³')),
  e1: optional(modulus),
  e2: optional(number(-1e13, 1e13, 'Pa')),
  e3: optional(modulus),
  e4: optional(modulus),
};
const relaxations: Record<string, Field<number | undefined>> = Object.fromEntries(
  [1, 3, 4].flatMap((modulus) =>
    [1, 2].flatMap((term) => [
      [`damping${modulus}.r${term}`, optional(number(0, 2))],
      [`damping${modulus}.s${term}`, optional(number(0, 1e9, 'rad/s'))],
    ]),
  ),
);
const coordinate = number(-5, 5, 'm');
const coupling = number(-100, 100);

/** These describe the instrument, wherever they stand in the file. */
export const BUILDING = {
  guitar_string: {
    name: word,
    nNodes: optional(whole(MAX_FRETS + 2, MAX_NODES, 'The grid needs a node on each fret; 300 is fine.')),
    length: or(number(0.1, 3, 'm'), 0.65),
    tension: number(1, 5000, 'N'),
    linearDensity: number(1e-5, 0.5, 'kg/m'),
    damping1y: or(number(0, 2000, '1/s'), 0.5),
    damping2y: or(number(0, 2, 'm²/s'), 0.0008),
    damping1z: or(number(0, 2000, '1/s'), 0.5),
    damping2z: or(number(0, 2, 'm²/s'), 0.0008),
    stiffness: or(number(0, 1, 'N m²'), 0),
    stretchStiffness: or(number(0, 1e6, 'N'), 0),
    outputVolume: or(number(-1000, 1000), 2),
  },
  sound_board: {
    ...material,
    ...relaxations,
    damping: or(number(0, 10000, '1/s'), 7),
    deltaSpatial: or(number(0.0002, 0.5, 'm', 'A grid of 0.01 suits a guitar.'), 0.01),
    outputVolume: or(number(-1000, 1000), USUAL_TOP_VOLUME),
  },
  sound_board_boundary: { condition: or(oneOf(EDGE_CONDITIONS), 'clamped'), segments: points },
  sound_board_area: { ...material, segments: points },
  attach_string: {
    string: word,
    x: coordinate,
    y: coordinate,
    parallelCoupling: or(coupling, 0.25),
    perpendicularCoupling: or(coupling, 1),
  },
  sound_board_impulse_response: { file: word },
  set: Object.fromEntries(Object.keys(GUITAR_PARAMETERS).map((key) => [key, optional(word)])),
} satisfies Record<string, Fields>;

const duration = time(0, MAX_SECONDS);
const share = number(0, 1, '', "It is a share of the string's length, from the bridge.");
const fret = whole(0, MAX_FRETS);
const drag = number(0, 1e9, '1/s');
const smoothing = or(number(0, 1e9, 'm²/s'), 0);

/** These happen at the current time, and may have a time prefix. */
export const PLAYING = {
  pluck: {
    string: word,
    position: or(share, 0.17),
    width: optional(share),
    attackTime: or(duration, 0.01),
    sustainTime: or(duration, 0.01),
    releaseTime: optional(duration),
    force: or(number(-200, 200, 'N'), 2),
    angle: or(number(-180, 180, 'degrees'), 0),
    damping: optional(drag),
    stroke: optional(oneOf(GUITAR_PARAMETERS.stroke.options)),
  },
  addFretting: {
    string: word,
    fret,
    attackTime: or(duration, 0.04),
    damping1: or(drag, 100000),
    damping2: smoothing,
    force: or(number(0, 500, 'N'), 8),
  },
  removeFretting: {
    string: word,
    fret,
    releaseTime: or(duration, 0.03),
    damping1: or(drag, 100000),
    damping2: smoothing,
  },
  slideFretting: { string: word, fret: whole(1, MAX_FRETS), targetFret: whole(1, MAX_FRETS), time: or(duration, 0.1) },
  addDamping: {
    string: word,
    position: or(share, 0.15),
    width: or(share, 0.05),
    attackTime: or(duration, 0.01),
    sustainTime: or(duration, 0.2),
    releaseTime: or(duration, 0.01),
    damping1: optional(drag),
    damping2: smoothing,
  },
  bend: { string: word, semitones: number(-12, 3), time: or(duration, 0.1) },
  vibrato: { string: word, depth: or(number(0, 1, 'semitones'), 0.2), rate: or(number(0.1, 20, 'Hz'), 5.5) },
  knock: {
    x: or(coordinate, 0),
    y: or(coordinate, 0),
    force: or(number(-500, 500, 'N'), 3),
    time: or(time(0, 0.1), 0.002),
  },
} satisfies Record<string, Fields>;

export const SPAN_OF_TIME = time(-MAX_SECONDS, MAX_SECONDS);

/** These move the clock, and take their value straight after their name. */
export const TIMING = {
  bpm: { value: number(1, 10000) },
  advance: { value: SPAN_OF_TIME },
} satisfies Record<string, Fields>;
