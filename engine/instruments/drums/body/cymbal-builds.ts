// How each cymbal differs from the others of its family. All are fitted to recordings, but for the splash.

export interface CymbalBuild {
  /** How many modes it has when played live. The studio has a third more. */
  readonly modes: number;
  /** Against its family's values of the same names. */
  readonly size: number;
  readonly weight: number;
  readonly lowest: number;
  readonly thinness: number;
  readonly decay: number;
  readonly trebleLoss: number;
  /** How well the modes below `thinness` are still heard from close by, and how much better the first of the dome's. */
  readonly nearField: number;
  readonly domePeak: number;
  /** The same for the slow modes of the edge. */
  readonly edgeModes: number;
  /** How much louder its few loud and brief modes are, which are the ping of a stick. */
  readonly ping: number;
  /** Above this, in Hz, the hammered and lathed surface is heard less and less. */
  readonly top: number;
  /** 1/s at which one joule makes the modes trade, with `wash` at 100, and how far down their partners may lie. */
  readonly cascade: number;
  readonly reach: number;
  /** The share by which one joule raises the squares of the frequencies. */
  readonly stiffening: number;
  /** The share of each mode's shape that is new at a stroke, at full variation. */
  readonly turning: number;
  /** In decibels. */
  readonly level: number;
  /** For a plate that is heard mostly from close by: its level falls by this power of `thinness`, as stored patches expect. */
  readonly thinning?: { readonly from: number; readonly power: number };
}

export const CYMBAL_BUILDS = {
  crash: {
    modes: 768,
    size: 1,
    weight: 1,
    lowest: 1.85,
    thinness: 1,
    decay: 0.866,
    trebleLoss: 2.81,
    nearField: 0.0358,
    domePeak: 3.43,
    edgeModes: 0.133,
    ping: 0,
    top: 6850,
    cascade: 55.6,
    reach: 0.983,
    stiffening: 0.01,
    turning: 0.6,
    level: 6,
  },
  secondCrash: {
    modes: 768,
    size: 1.06,
    weight: 1.2,
    lowest: 1.69,
    thinness: 1.68,
    decay: 0.84,
    trebleLoss: 5.05,
    nearField: 0.0163,
    domePeak: 5.08,
    edgeModes: 0.252,
    ping: 0,
    top: 6570,
    cascade: 40.7,
    reach: 0.959,
    stiffening: 0.01,
    turning: 0.6,
    level: 10.3,
  },
  china: {
    modes: 768,
    size: 1,
    weight: 1,
    lowest: 4.71,
    thinness: 0.922,
    decay: 0.643,
    trebleLoss: 8,
    nearField: 0.0287,
    domePeak: 5.51,
    edgeModes: 0.0561,
    ping: 0,
    top: 8770,
    cascade: 26,
    reach: 1,
    stiffening: 0.01,
    turning: 0.6,
    level: 12.8,
  },
  ride: {
    modes: 768,
    size: 1,
    weight: 1,
    lowest: 1.42,
    thinness: 2.99,
    decay: 1.3,
    trebleLoss: 5.2,
    nearField: 0.0577,
    domePeak: 0.987,
    edgeModes: 1.01,
    ping: 6,
    top: 8230,
    cascade: 55.6,
    reach: 0.748,
    stiffening: 0.036,
    turning: 0.6,
    level: 7.4,
  },
  hiHat: {
    modes: 384,
    size: 1,
    weight: 1,
    lowest: 0.688,
    thinness: 1.9,
    decay: 1.65,
    trebleLoss: 2.87,
    nearField: 0.0707,
    domePeak: 0.957,
    edgeModes: 0.0713,
    ping: 1.13,
    top: 13700,
    cascade: 2.73,
    reach: 0.706,
    stiffening: 0.066,
    turning: 1.1,
    level: 0.3,
    thinning: { from: 8000, power: 0.6 },
  },
  splash: {
    modes: 384,
    size: 0.56,
    weight: 0.24,
    lowest: 1.7,
    thinness: 1,
    decay: 0.4,
    trebleLoss: 5,
    nearField: 0.0358,
    domePeak: 1.5,
    edgeModes: 0.05,
    ping: 0,
    top: 9500,
    cascade: 40,
    reach: 0.932,
    stiffening: 0.01,
    turning: 0.6,
    level: 9.4,
  },
} satisfies Record<string, CymbalBuild>;
