// What can be done to a drum. Drums count as in DRUMS.
import type { DecayRate, MetresPerSecond, Semitones } from '../../units';
import type { MalletName } from './mallets';
import type { Motion } from './percussion/motions';

export interface Strike {
  kind: 'strike';
  drum: number;
  mallet: MalletName;
  /** From 0 in the middle to 1 at the rim. */
  position: number;
  speed: MetresPerSecond;
  /** In place of the mallet, on one of the small instruments. */
  motion?: Motion;
}

/** A hand, a pedal or a tuning key, which stays until it is moved. */
export interface Hold {
  kind: 'hold';
  drum: number;
  damping: DecayRate;
  bend: Semitones;
}

export type DrumGesture = Strike | Hold;
