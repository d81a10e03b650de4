import { keyFrequency } from '../../../dsp/pitch';
import { lerp } from '../../../dsp/scalar';
import { StrokeSpread } from '../../../parts/stroke-spread';
import { DEGREE, PERCENT, type Seconds } from '../../../units';
import type { Knock, Pluck } from '../gestures';
import { contactOf, Sweep } from './contact-point';
import type { Dynamics } from './dynamics';
import type { Hands } from './hands';
import type { Note } from './note';

/** Of the hardest blow, as shares of the tension, so that the string moves by the same share of its length on any instrument. */
const PLUCK_FORCE = 0.093;
const STRIKE_FORCE = 0.11;
/** How long the string takes to leave the finger or the stick, times the root of its open pitch. */
const PLUCK_TIME: Seconds = 0.005;
const STRIKE_TIME: Seconds = 0.0005;
const STRIKE_POSITION = 0.13;
/** The hand that pulled the string aside had bent the neck and the body too, by this share of its force. */
const KNOCK_SHARE = 0.5;
const KNOCK_TIME: Seconds = 0.0007;

/** The right hand when it plucks, or strikes with the wood of the bow. */
export class Plucker {
  private readonly blow: Required<Pluck> = {
    kind: 'pluck',
    string: 0,
    force: NaN,
    position: NaN,
    time: NaN,
    roll: NaN,
    angle: NaN,
  };
  private readonly knock: Knock = { kind: 'knock', string: 0, force: NaN, time: NaN };
  private readonly sweep: Sweep;
  private readonly spread: StrokeSpread;

  constructor(
    private readonly hands: Hands,
    private readonly dynamics: Dynamics,
  ) {
    this.sweep = new Sweep(hands);
    this.spread = new StrokeSpread(hands.context.random);
  }

  load(): void {
    this.spread.reset();
  }

  pluck({ string, key }: Note): void {
    const { blow, knock, sweep, spread, dynamics, hands } = this;
    const { values, model, openKeys } = hands;
    const withFinger = values.stroke === 'pizzicato';
    // Aftertouch takes the intensity past 1, where a finger is no harder.
    const intensity = Math.min(1, dynamics.intensity);
    const softness = lerp(values.pluckContrast, 1, intensity) / Math.sqrt(keyFrequency(openKeys[string]));
    const position = withFinger ? values.pluckPosition * PERCENT : STRIKE_POSITION;
    const force = (withFinger ? PLUCK_FORCE : STRIKE_FORCE) * values.tension * dynamics.strength;
    sweep.find(key);
    spread.draw(values);
    blow.kind = withFinger ? 'pluck' : 'strike';
    blow.string = knock.string = hands.numberOf(string);
    blow.force = force * spread.force;
    blow.position = position * contactOf(values).position * sweep.value * spread.position;
    blow.time = (withFinger ? PLUCK_TIME * values.pluckSoftness * PERCENT : STRIKE_TIME) * softness * spread.release;
    blow.roll = blow.time * values.flesh * PERCENT * (1 - intensity);
    blow.angle = values.pluckAngle * DEGREE + spread.angle;
    knock.force = KNOCK_SHARE * values.knock * PERCENT * blow.force;
    knock.time = KNOCK_TIME * softness;
    model.perform(blow);
    model.perform(knock);
  }
}
