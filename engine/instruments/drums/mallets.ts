// What a drum can be struck with.
import { GRAM, type Kilograms, type Metres, MILLIMETRE, type Seconds } from '../../units';

export interface Mallet {
  /** The part of it that the blow stops. */
  readonly mass: Kilograms;
  /** Hertz's constant, in N/m^1.5. A contact that stiffens with depth is why a harder blow is brighter. */
  readonly hardness: number;
  /** Felt packs and a hand tenses, so their hardness itself rises with the speed, to this power. A stick that bends gives more. */
  readonly tensing: number;
  readonly width: Metres;
  /** Bristles land one after another: for about this long, with about this many newtons for each m/s. */
  readonly scatterTime: Seconds;
  readonly scatter: number;
}

export const MALLET_NAMES = ['stick', 'beater', 'mallet', 'brush', 'hand', 'finger', 'tip', 'shank'] as const;
/** The hi-hat's plates also strike each other, under the foot. */
export type MalletName = (typeof MALLET_NAMES)[number] | 'plate';

const SOLID = { scatterTime: 1, scatter: 0 };

export const MALLETS: Readonly<Record<MalletName, Mallet>> = {
  stick: { mass: 20 * GRAM, hardness: 2e8, tensing: 0, width: 3 * MILLIMETRE, ...SOLID },
  beater: { mass: 110 * GRAM, hardness: 2e7, tensing: 0, width: 12 * MILLIMETRE, ...SOLID },
  mallet: { mass: 35 * GRAM, hardness: 1.5e5, tensing: 1, width: 12 * MILLIMETRE, ...SOLID },
  brush: { mass: 3 * GRAM, hardness: 3e5, tensing: 0, width: 4 * MILLIMETRE, scatterTime: 0.03, scatter: 0.25 },
  hand: { mass: 60 * GRAM, hardness: 3e5, tensing: 1.5, width: 20 * MILLIMETRE, ...SOLID },
  finger: { mass: 14 * GRAM, hardness: 4e6, tensing: 1.5, width: 7 * MILLIMETRE, ...SOLID },
  // Against bronze a stick bends, so little of it is stopped at its tip, and its shank gives like a spring.
  tip: { mass: 7.2 * GRAM, hardness: 3.7e9, tensing: 0, width: 2 * MILLIMETRE, ...SOLID },
  shank: { mass: 12 * GRAM, hardness: 5.9e6, tensing: -0.65, width: 10 * MILLIMETRE, ...SOLID },
  plate: { mass: 100 * GRAM, hardness: 8e9, tensing: 0, width: 10 * MILLIMETRE, ...SOLID },
};
