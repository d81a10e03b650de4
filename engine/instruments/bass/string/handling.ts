// How a bass string answers the hands, whichever way it is simulated.
import { type StiffString, stretchStiffness } from '../../../parts/stiff-string';
import {
  type DecayRate,
  type Hertz,
  type Metres,
  type Newtons,
  PERCENT,
  type Seconds,
  type Semitones,
} from '../../../units';
import type { BassValues } from '../parameters';

export const BEND_TIME: Seconds = 0.006;
export const WIDEST_BEND: Semitones = 36;
export const BEND_ARRIVED: Semitones = 1e-4;
/** No thumb rests on the string for longer. */
export const LONGEST_STROKE: Seconds = 0.03;
/** A tapping finger takes up the string softly. */
export const FLESH_TIME: Seconds = 8e-4;

/** Soft flesh takes twice as much from a partial at this frequency as from the lowest. */
export const FLESH_CORNER: Hertz = 1000;
/** A fingertip catches on a few turns of the winding at once. */
export const HAND_WIDTH: Metres = 0.003;
export const PALM_REACH: Metres = 0.06;
/** For a partial that has its full swing under a finger on a node, or under the palm. */
export const TOUCH_DECAY: DecayRate = 130;
const PALM_DECAY: DecayRate = 500;

const FURTHEST_SHARE = 0.6;
/** Stretched by its swing, a string gains at most this share of its tension. */
const MOST_STRETCH = 0.12;
/** At this strain, a swing of nearly 2 mm on an open string, the swirl has half of its rate. */
const SWIRL_STRAIN = 5e-6;

/** The plucking hand keeps clear of the fretting hand, however short the string is stopped. */
export function withinReach(string: StiffString, position: Metres): Metres {
  return Math.min(position, FURTHEST_SHARE * string.length);
}

export function palmDecay(values: BassValues): DecayRate {
  return (values.palmMute * PERCENT) ** 2 * PALM_DECAY;
}

/** The tension of a string that its swing has lengthened by `strain`. `glide` is that parameter's value. */
export function stretchedTension(glide: number, string: StiffString, tension: Newtons, strain: number): Newtons {
  const stretch = glide * PERCENT * stretchStiffness(string) * strain;
  return tension + Math.min(stretch, MOST_STRETCH * tension);
}

/** Radians a second. A string that its swing has stretched does not keep to one plane, and so goes on feeding the frets. */
export function swirlRate(swirl: number, strain: number): number {
  return (swirl * strain) / (strain + SWIRL_STRAIN);
}
