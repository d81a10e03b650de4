// How the small instruments are played, where that is more than one blow.
import type { Hertz, Seconds } from '../../../units';

/** Loose things that are thrown against a body, and bounce on it until they lie still. */
export interface Rattle {
  readonly particles: number;
  /** They land within this time of a throw. The fastest then bounces for `flight`, and keeps `restitution` of its speed. */
  readonly spread: Seconds;
  readonly flight: Seconds;
  readonly restitution: number;
  /** How often they are thrown, and how soon again. Each time and each strength is the last times these two. */
  readonly throws: number;
  readonly period: Seconds;
  readonly slowing: number;
  readonly fading: number;
}

/** A jet of air or a rubbed stick, which feeds one resonance for as long as it lasts. */
export interface Excitation {
  readonly time: Seconds;
  /** The pitch at its start, in its middle and at its end. */
  readonly from: Hertz;
  readonly through: Hertz;
  readonly to: Hertz;
  /** 0 for a jet, whose wave is round, and near 1 for a stick that grips and slips. */
  readonly slip: number;
  /** How often a pea passes the jet, and how far it chokes it. */
  readonly trill: Hertz;
  readonly choking: number;
  readonly turbulence: number;
}

export interface Motion {
  readonly rattle: Rattle | undefined;
  readonly excitation: Excitation | undefined;
}

function rattle(
  particles: number,
  spread: Seconds,
  flight: Seconds,
  restitution: number,
  repeats = [1, 1, 1, 1],
): Motion {
  const [throws, period, slowing, fading] = repeats;
  return { rattle: { particles, spread, flight, restitution, throws, period, slowing, fading }, excitation: undefined };
}

function excitation(time: Seconds, [from, through, to]: Hertz[], slip: number, trill = 0): Motion {
  const [choking, turbulence] = trill > 0 ? [0.75, 0.12] : [0, 0.04];
  return { rattle: undefined, excitation: { time, from, through, to, slip, trill, choking, turbulence } };
}

export const MOTIONS = {
  /** Several people, whose hands never meet quite together. */
  clap: rattle(12, 0.003, 0.006, 0.7, [4, 0.009, 1.1, 1.05]),
  slap: rattle(12, 0.004, 0.004, 0.55),
  tambourine: rattle(24, 0.012, 0.045, 0.66),
  sleighBells: rattle(32, 0.05, 0.09, 0.7),
  maracas: rattle(48, 0.014, 0.016, 0.55),
  shaker: rattle(48, 0.06, 0.02, 0.55),
  /** The chains are dragged over the ridged drum. */
  cabasa: rattle(48, 0.02, 0.004, 0.5, [5, 0.014, 1, 0.7]),
  /** The ball swings on its rod, and each swing throws the rivets in the box. */
  vibraslap: rattle(8, 0.005, 0.007, 0.5, [44, 0.029, 1, 0.915]),
  /** The stick falls off one ridge after another. */
  shortScrape: rattle(3, 0.001, 0.001, 0.3, [12, 0.0085, 0.96, 1.02]),
  longScrape: rattle(3, 0.001, 0.001, 0.3, [30, 0.021, 0.96, 1.005]),
  push: rattle(6, 0.002, 0.001, 0.4, [50, 0.005, 0.965, 0.99]),
  pull: rattle(6, 0.002, 0.001, 0.4, [50, 0.0009, 1.04, 0.99]),
  castanets: rattle(2, 0.002, 0.004, 0.3, [2, 0.022, 1, 1.2]),
  bellTree: rattle(1, 0.001, 0.01, 0.2, [22, 0.03, 1.03, 0.95]),
  shortBlast: excitation(0.12, [2400, 2560, 2500], 0, 34),
  longBlast: excitation(0.55, [2050, 2200, 2140], 0, 29),
  highRub: excitation(0.16, [520, 760, 700], 0.7),
  lowRub: excitation(0.3, [430, 330, 230], 0.7),
  zap: excitation(0.05, [3200, 700, 180], 0.3),
} satisfies Record<string, Motion>;

export const MOST_PARTICLES = Math.max(...Object.values(MOTIONS).map(({ rattle }) => rattle?.particles ?? 0));
