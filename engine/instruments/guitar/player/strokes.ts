// How the plucking hand turns a velocity into a gesture.
import { clamp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { DEGREE, gainOfDecibels, MILLIMETRE, PERCENT, type Seconds } from '../../../units';
import type { ModelContext } from '../../context';
import { KNOCK_SPOTS } from '../body/top-design';
import type { Knock, Pluck } from '../gestures';
import type { GuitarValues } from '../parameters';

/** Widths in metres, and the time in which the string slips off in the hardest stroke. */
export const STROKES = {
  pick: { width: 0.002, releaseTime: 0.00002, damping1: 300 },
  nail: { width: 0.005, releaseTime: 0.00008, damping1: 600 },
  flesh: { width: 0.014, releaseTime: 0.0005, damping1: 900 },
};
/** Short enough that a note speaks at once, and long enough to draw the string aside and not strike it. */
export const DRAW_TIME: Seconds = 0.005;
/** A gentle stroke rolls off the string, which takes up to this much longer. */
const SOFT_RELEASE: Seconds = 0.0008;
/** The softest blow of a finger takes this many times as long as the hardest. */
const SOFT_BLOW = 3.5;
/** The hand keeps to the bridge's side of the middle of what vibrates. */
const FURTHEST_SHARE = 0.42;
/** With `variation` at its top. */
const JITTER = { decibels: 3, position: 0.15, angle: 12 * DEGREE, release: 0.3 };
const KNOCK = { forcePerPluck: 1.2, hardTime: 0.0012 };

/** From 0 for the hardest stroke to 1 for the softest. */
function softnessOf(velocity: number): number {
  return 1 - velocity / MAX_DATA;
}

/** How many times as long as the hardest a blow takes. */
export function slownessOf(velocity: number): number {
  return SOFT_BLOW ** softnessOf(velocity);
}

export function strengthOf(values: GuitarValues, velocity: number): number {
  return gainOfDecibels(-values.dynamicRange * softnessOf(velocity));
}

export class PluckingHand {
  private readonly blow: Knock = { kind: 'knock', x: 0, y: 0, force: 0, time: 0 };
  /** How far the next stroke strays in each respect, as shares of the most. */
  private readonly strays = new Float64Array(4);

  constructor(private readonly context: ModelContext<GuitarValues>) {}

  /** On entry, the pluck's position is the share of the string up to the stop, or to the first node of a harmonic. */
  shape(pluck: Pluck, values: GuitarValues, velocity: number): void {
    const { strays } = this;
    const { controls, random } = this.context;
    const stroke = STROKES[values.stroke];
    for (let respect = 0; respect < strays.length; respect++) strays[respect] = random.signed();
    const jitter = values.variation;
    const position = (values.pluckPosition / values.scaleLength) * 2 ** -controls.position;
    const slipTime = stroke.releaseTime * values.pluckRelease * PERCENT + SOFT_RELEASE * softnessOf(velocity) ** 3;
    pluck.position =
      Math.min(position, FURTHEST_SHARE * pluck.position) * (1 + JITTER.position * jitter * PERCENT * strays[0]);
    pluck.width = (stroke.width * values.pluckWidth * PERCENT) / (values.scaleLength * MILLIMETRE);
    pluck.force =
      values.pluckForce * strengthOf(values, velocity) * gainOfDecibels(JITTER.decibels * jitter * PERCENT * strays[1]);
    pluck.angle = clamp(values.pluckAngle * DEGREE + JITTER.angle * jitter * PERCENT * strays[2], 0, Math.PI / 2);
    pluck.attackTime = DRAW_TIME;
    pluck.sustainTime = 0;
    pluck.releaseTime = slipTime * (1 + JITTER.release * jitter * PERCENT * strays[3]);
    pluck.damping1 = stroke.damping1 * values.pluckDamping * PERCENT;
  }

  /** `spot` counts round the places that can be knocked. */
  knock(values: GuitarValues, spot: number, velocity: number): Knock {
    const { blow } = this;
    const { along, across } = KNOCK_SPOTS[spot % KNOCK_SPOTS.length];
    blow.x = along * (values.bodyLength * MILLIMETRE);
    blow.y = across * (values.bodyWidth * MILLIMETRE);
    blow.force = KNOCK.forcePerPluck * values.pluckForce * strengthOf(values, velocity);
    blow.time = KNOCK.hardTime * slownessOf(velocity);
    return blow;
  }
}
