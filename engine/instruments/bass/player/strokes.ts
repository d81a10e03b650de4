// How hard, where and with what a bassist starts a note of a given velocity.
import { lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import { StrokeSpread } from '../../../parts/stroke-spread';
import { DEGREE, gainOfDecibels, MILLIMETRE } from '../../../units';
import type { ModelContext } from '../../context';
import type { Attack, Hammer, Pluck, PullOff, Slap } from '../gestures';
import type { BassValues } from '../parameters';

/** A stroke's strength rises as this power of its velocity. */
export const VELOCITY_POWER = 1.5;

/** The position controller divides or multiplies the distance from the bridge by up to this. */
const POSITION_SWEEP = 2.2;
/**
 * A hand that digs in also moves faster. The time to roll off the tip goes as the root of the force over the speed, so
 * with any power above a half, loud notes are let go sooner and are brighter.
 */
const SPEED_EXPONENT = 0.8;
/** A player changes the stroke itself only for the last few decibels. */
const HARD_ANGLE_EXPONENT = 4;
const STRAIGHT_DOWN = 90;
const POP_DEGREES = -80;
/** A pulled string snaps off the finger. */
const POP_SPEEDUP = 3;
const PULL_OFF_SHARE = 0.5;

/** A ghost note is quiet because it is muted, not because it is struck softly. This is the velocity of the firmest. */
const FIRMEST_GHOST = 100;

/** The attacks on one string. Each is a record that holds until the next. */
export class Strokes {
  /** How many strings are tuned higher than this one. */
  higherStrings = 0;
  readonly spread: StrokeSpread;
  private readonly pluck: Pluck;
  private readonly slap: Slap;
  private readonly hammer: Hammer;
  private readonly pullOff: PullOff;
  /** Of the stroke in hand: its share of full strength, and the metres in each millimetre of its stated position. */
  private strength = 1;
  private positionScale = MILLIMETRE;

  constructor(
    private readonly context: ModelContext<BassValues>,
    string: number,
  ) {
    this.spread = new StrokeSpread(context.random);
    this.pluck = { kind: 'pluck', string, fret: 0, tool: 'finger', place: 0, force: 0, angle: 0, speed: 0 };
    this.slap = { kind: 'slap', string, fret: 0, place: 0, speed: 0 };
    this.hammer = { kind: 'hammer', string, fret: 0, speed: 0 };
    this.pullOff = { kind: 'pull-off', string, fret: 0, force: 0 };
  }

  start(values: BassValues, fret: number, velocity: number): Attack {
    this.weigh(values, velocity, velocity < values.ghostVelocity);
    this.stray(values);
    const slapStroke = this.higherStrings < values.poppedStrings ? 'pop' : 'thumb';
    const stroke = values.stroke === 'slap' ? slapStroke : values.stroke;
    if (stroke === 'tap') return this.hammerAt(values, fret);
    return stroke === 'thumb' ? this.slapAt(values, fret) : this.pluckAt(values, fret, stroke);
  }

  /** A hammer-on if it `rises`, or else a pull-off. */
  slur(values: BassValues, fret: number, velocity: number, rises: boolean): Attack {
    this.weigh(values, velocity, false);
    if (rises) return this.hammerAt(values, fret);
    this.pullOff.fret = fret;
    this.pullOff.force = PULL_OFF_SHARE * values.pluckForce * this.strength;
    return this.pullOff;
  }

  private weigh(values: BassValues, velocity: number, softGhost: boolean): void {
    const meant = softGhost ? (FIRMEST_GHOST * velocity) / values.ghostVelocity : velocity;
    this.strength = lerp(gainOfDecibels(-values.dynamicRange), 1, (meant / MAX_DATA) ** VELOCITY_POWER);
  }

  private stray(values: BassValues): void {
    const { spread } = this;
    spread.draw(values);
    this.strength *= spread.force;
    this.positionScale = MILLIMETRE * POSITION_SWEEP ** -this.context.controls.position * spread.position;
  }

  private hammerAt(values: BassValues, fret: number): Hammer {
    this.hammer.fret = fret;
    this.hammer.speed = values.tapSpeed * this.strength;
    return this.hammer;
  }

  private slapAt(values: BassValues, fret: number): Slap {
    this.slap.fret = fret;
    this.slap.place = values.slapPosition * this.positionScale;
    this.slap.speed = values.slapSpeed * this.strength;
    return this.slap;
  }

  private pluckAt(values: BassValues, fret: number, stroke: 'finger' | 'pick' | 'pop'): Pluck {
    const { pluck, strength } = this;
    const { pluckPosition, pluckForce, pluckAngle, pluckSpeed, popPosition, popForce } = values;
    const pop = stroke === 'pop';
    pluck.fret = fret;
    pluck.tool = pop ? 'finger' : stroke;
    pluck.place = (pop ? popPosition : pluckPosition) * this.positionScale;
    pluck.force = (pop ? popForce : pluckForce) * strength;
    const turn = values.hardAngle * Math.min(1, strength) ** HARD_ANGLE_EXPONENT;
    pluck.angle = (pop ? POP_DEGREES : Math.min(STRAIGHT_DOWN, pluckAngle + turn)) * DEGREE + this.spread.angle;
    pluck.speed = (pluckSpeed * strength ** SPEED_EXPONENT * (pop ? POP_SPEEDUP : 1)) / this.spread.release;
    return pluck;
  }
}
