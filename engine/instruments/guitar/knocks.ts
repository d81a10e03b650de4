// The hand that knocks on the top.
import { MILLIMETRE } from '../../units';
import type { Knock } from '../guitar-family/gestures';
import type { FamilyValues } from '../guitar-family/parameters';
import type { Knocker } from '../guitar-family/player/guitarist';
import { slownessOf, strengthOf } from '../guitar-family/player/strokes';
import { KNOCK_SPOTS } from './body/top-design';
import type { GuitarValues } from './parameters';

const KNOCK = { forcePerPluck: 1.2, hardTime: 0.0012 };

export class KnockingHand implements Knocker {
  private readonly blow: Knock = { kind: 'knock', x: 0, y: 0, force: 0, time: 0 };

  constructor(private readonly values: GuitarValues) {}

  get takesLowKeys(): boolean {
    return this.values.lowKeys === 'knocks';
  }

  knock(values: FamilyValues, spot: number, velocity: number): Knock {
    const { blow } = this;
    const { along, across } = KNOCK_SPOTS[spot % KNOCK_SPOTS.length];
    blow.x = along * (this.values.bodyLength * MILLIMETRE);
    blow.y = across * (this.values.bodyWidth * MILLIMETRE);
    blow.force = KNOCK.forcePerPluck * values.pluckForce * strengthOf(values, velocity);
    blow.time = KNOCK.hardTime * slownessOf(velocity);
    return blow;
  }
}
