import type { BassGesture } from '../bass/gestures';

/** Leaves a string that is not being played open, under a hand that lies on it from 0, clear, to 1. */
export interface Rest {
  kind: 'rest';
  string: number;
  amount: number;
}

export type WaveguideGesture = BassGesture | Rest;
