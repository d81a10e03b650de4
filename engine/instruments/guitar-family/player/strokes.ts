// How the plucking hand turns a velocity into a gesture.
import { clamp, lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { StrokeSpread } from '../../../parts/stroke-spread';
import { DEGREE, gainOfDecibels, MILLIMETRE, MILLISECOND, PERCENT } from '../../../units';
import type { ModelContext } from '../../context';
import type { Pluck } from '../gestures';
import type { FamilyValues } from '../parameters';

/** Widths in metres, and the time in which the string slips off in the hardest stroke. */
export const STROKES = {
  pick: { width: 0.002, releaseTime: 0.00002, damping1: 300 },
  nail: { width: 0.005, releaseTime: 0.00008, damping1: 600 },
  flesh: { width: 0.014, releaseTime: 0.0005, damping1: 900 },
};
/** The softest blow of a finger takes this many times as long as the hardest. */
const SOFT_BLOW = 3.5;
/** The hand keeps to the bridge's side of the middle of what vibrates. */
const FURTHEST_SHARE = 0.42;
const NEAREST_MILLIMETRES = 15;
/** A stroke strays as far as it would at this share of what vibrates, or further. */
const LEAST_STRAY_SHARE = 0.15;
/** A stroke strays by this share of the player's spread in time, which keeps the slowest of them prompt. */
const DRAW_SPREAD = 0.5;

/** From 0 for the hardest stroke to 1 for the softest. */
function softnessOf(velocity: number): number {
  return 1 - velocity / MAX_DATA;
}

/** From 0 to 1, and small for all but the hardest strokes. */
export function violenceOf(velocity: number): number {
  return (velocity / MAX_DATA) ** 4;
}

/** How many times as long as the hardest a blow takes. */
export function slownessOf(velocity: number): number {
  return SOFT_BLOW ** softnessOf(velocity);
}

export function strengthOf(values: FamilyValues, velocity: number): number {
  return gainOfDecibels(-values.dynamicRange * softnessOf(velocity));
}

export class PluckingHand {
  readonly spread: StrokeSpread;

  constructor(private readonly context: ModelContext<FamilyValues>) {
    this.spread = new StrokeSpread(context.random);
  }

  /**
   * On entry, the pluck's position is the share of the string up to the stop, or to the first node of a harmonic, and its
   * attack time is the note's period.
   */
  shape(pluck: Pluck, values: FamilyValues, velocity: number, wound: boolean): void {
    const { spread } = this;
    const stroke = STROKES[values.stroke];
    spread.draw(values);
    const distance = Math.max(NEAREST_MILLIMETRES, values.pluckPosition + Number(wound) * values.woundOffset);
    const position = (distance / values.scaleLength) * 2 ** -this.context.controls.position;
    const haste = lerp(1, values.hardDraw * PERCENT, violenceOf(velocity));
    const rollTime =
      (values.softRelease * softnessOf(velocity) ** 3 + Number(wound) * values.woundRelease) * MILLISECOND;
    const aim = Math.min(position, FURTHEST_SHARE * pluck.position);
    // A hand strays as far near the bridge as it does further out.
    const stray = (spread.position - 1) * Math.max(aim, LEAST_STRAY_SHARE * pluck.position);
    pluck.position = Math.max(aim / 2, aim + stray);
    pluck.width = (stroke.width * values.pluckWidth * PERCENT) / (values.scaleLength * MILLIMETRE);
    pluck.force = values.pluckForce * strengthOf(values, velocity) * spread.force;
    pluck.angle = clamp(values.pluckAngle * DEGREE + spread.angle, 0, Math.PI / 2);
    pluck.attackTime =
      Math.min(values.drawPeriods * pluck.attackTime, values.drawTime * MILLISECOND) *
      haste *
      lerp(1, spread.time, DRAW_SPREAD);
    pluck.sustainTime = 0;
    pluck.releaseTime = (stroke.releaseTime * values.pluckRelease * PERCENT + rollTime) * spread.release;
    pluck.damping1 = stroke.damping1 * values.pluckDamping * PERCENT;
  }
}
