// How hard, where and with what a bassist starts a note of a given velocity.
import { lerp } from '../../../dsp/scalar';
import { MAX_DATA } from '../../../midi/messages';
import type { Random } from '../../../random';
import { DEGREE, gainOfDecibels, MILLIMETRE, PERCENT } from '../../../units';
import type { Hammer, Pluck, PullOff, Slap } from '../gestures';
import type { BassValues } from '../parameters';

export interface StrokeRequest {
  readonly string: number;
  readonly fret: number;
  readonly velocity: number;
  /** How many strings are tuned higher than this one. */
  readonly higherStrings: number;
  /** Controller 74, from -1 to 1. */
  readonly position: number;
}

/** The most that a stroke varies at random, at full variation. */
const FORCE_JITTER = 0.15;
const POSITION_JITTER = 0.1;
const ANGLE_JITTER = 12 * DEGREE;
/** The position controller divides or multiplies the distance from the bridge by up to this. */
const POSITION_SWEEP = 2.2;
/**
 * A hand that digs in also moves faster. The time to roll off the tip goes as the root of the force over the speed, so
 * with any power above a half, loud notes are let go sooner and are brighter.
 */
const SPEED_EXPONENT = 0.8;
const POP_ANGLE = -80 * DEGREE;
/** A pulled string snaps off the finger. */
const POP_SPEEDUP = 3;
const PULL_OFF_SHARE = 0.5;

/** From the softest stroke's share of full strength up to 1. */
function strengthOf(values: BassValues, velocity: number): number {
  return lerp(gainOfDecibels(-values.dynamicRange), 1, (velocity / MAX_DATA) ** 1.5);
}

export function hammerFor(values: BassValues, string: number, fret: number, velocity: number): Hammer {
  return { kind: 'hammer', string, fret, speed: values.tapSpeed * strengthOf(values, velocity) };
}

export function pullOffFor(values: BassValues, string: number, fret: number, velocity: number): PullOff {
  return { kind: 'pull-off', string, fret, force: PULL_OFF_SHARE * values.pluckForce * strengthOf(values, velocity) };
}

export function strokeFor(values: BassValues, request: StrokeRequest, random: Random): Pluck | Slap | Hammer {
  const { string, fret, velocity } = request;
  const jitter = (most: number): number => random.signed() * most * values.variation * PERCENT;
  const strength = strengthOf(values, velocity) * (1 + jitter(FORCE_JITTER));
  const positionScale = MILLIMETRE * POSITION_SWEEP ** -request.position * (1 + jitter(POSITION_JITTER));
  const speed = values.pluckSpeed * strength ** SPEED_EXPONENT;
  const slapStroke = request.higherStrings < values.poppedStrings ? 'pop' : 'thumb';
  const stroke = values.stroke === 'slap' ? slapStroke : values.stroke;
  switch (stroke) {
    case 'tap':
      return { kind: 'hammer', string, fret, speed: values.tapSpeed * strength };
    case 'thumb':
      return {
        kind: 'slap',
        string,
        fret,
        place: values.slapPosition * positionScale,
        speed: values.slapSpeed * strength,
      };
    case 'pop':
      return {
        kind: 'pluck',
        string,
        fret,
        tool: 'finger',
        place: values.popPosition * positionScale,
        force: values.popForce * strength,
        angle: POP_ANGLE + jitter(ANGLE_JITTER),
        speed: POP_SPEEDUP * speed,
      };
    case 'finger':
    case 'pick':
      return {
        kind: 'pluck',
        string,
        fret,
        tool: stroke,
        place: values.pluckPosition * positionScale,
        force: values.pluckForce * strength,
        angle: values.pluckAngle * DEGREE + jitter(ANGLE_JITTER),
        speed,
      };
  }
}
