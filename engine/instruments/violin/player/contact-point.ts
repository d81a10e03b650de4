// Where the right hand meets the string.
import { PERCENT } from '../../../units';
import type { ViolinValues } from '../parameters';
import { type Hands, STEEPEST_CURVE } from './hands';

export interface Contact {
  readonly position: number;
  readonly speed: number;
  readonly force: number;
  readonly margin: number;
}

/**
 * What each point of contact multiplies the bow's distance from the bridge, its speed and its force by, and how many
 * times the least force the help insists on. Sul ponticello is glassy because it is played below that force.
 */
const ORDINARY: Contact = { position: 1, speed: 1, force: 1, margin: 2.8 };
const PONTICELLO: Contact = { position: 0.25, speed: 0.5, force: 0.12, margin: 0.8 };
const TASTO: Contact = { position: 1.9, speed: 1.3, force: 0.4, margin: 2.8 };
/** The position controller divides or multiplies the distance by up to this. */
const POSITION_SWEEP = 1.8;

export function contactOf({ contact }: ViolinValues): Contact {
  return contact === 'ordinary' ? ORDINARY : contact === 'tasto' ? TASTO : PONTICELLO;
}

/** What a note's controller 74 multiplies the distance from the bridge by. */
export class Sweep {
  value = 1;

  constructor(private readonly hands: Hands) {}

  find(key: number): void {
    const { values, context } = this.hands;
    const position = context.controls.positionOf(key);
    const exponent = STEEPEST_CURVE ** (-values.timbreCurve * PERCENT);
    this.value = position === 0 ? 1 : POSITION_SWEEP ** (-Math.sign(position) * Math.abs(position) ** exponent);
  }
}
