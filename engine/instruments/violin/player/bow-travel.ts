import { lerp } from '../../../dsp/scalar';
import { DEGREE, type MetresPerSecond, MILLIMETRE, PERCENT, type Radians, type Seconds } from '../../../units';
import type { Hands } from './hands';
import { smoothStep, Wander } from './wander';

export const DOWN = 1;
export const UP = -1;
/** A stroke starts with at least this share of the hair ahead of it. The player retakes the bow for that. */
const LEAST_ROOM = 0.7;
/** The bow slows for this long before it turns, to this share of its speed. */
const TURN_TIME: Seconds = 0.04;
const TURN_SPEED = 0.5;
/** From the middle of the bow to the frog, where the arm's weight bears straight down, and the reverse to the tip. */
const FROG_WEIGHT = 0.12;
/** The hair is this much softer halfway along than near its ends. */
const MIDDLE_GIVE = 0.3;
/** The arm swings in an arc, so the bow drifts to the fingerboard towards the tip. */
const TIP_DRIFT = 0.04;
/** A down-bow is pulled and an up-bow pushed, so the arm leans differently. */
const DOWN_BOW_WEIGHT = 0.05;
const DOWN_BOW_ANGLE: Radians = 3 * DEGREE;

/** At full variation: how far the arm wanders through a stroke, and how far one stroke is from the next. */
const SPEED_WANDER = 0.25;
const FORCE_WANDER = 0.3;
const PLACE_WANDER = 0.12;
const ANGLE_WANDER: Radians = 15 * DEGREE;
const FORCE_SCATTER = 0.3;
const PLACE_SCATTER = 0.2;
const ANGLE_SCATTER: Radians = 25 * DEGREE;

/** The bow's way from frog to tip and back, and what that and an unsteady arm do to it. */
export class BowTravel {
  direction = UP;
  /** Over the string, which the arm sets. */
  speed: MetresPerSecond = 0;
  /** What the speed, the force, the distance from the bridge and the hair's firmness are multiplied by just now. */
  speedFactor = 1;
  forceFactor = 1;
  placeFactor = 1;
  hairFactor = 1;
  angle: Radians = 0;
  /** From 0 at the frog to 1 at the tip. */
  private along = 0;
  private slowing: Seconds = 0;
  private readonly scatter = { force: 0, place: 0, angle: 0 };
  private readonly wanders: readonly Wander[];

  constructor(private readonly hands: Hands) {
    const { random, tickPeriod } = hands.context;
    this.wanders = [4.7, 4.3, 3.1, 3.7].map((rate) => new Wander(random, rate, tickPeriod));
  }

  load(): void {
    for (const wander of this.wanders) wander.reset();
    this.scatter.force = this.scatter.place = this.scatter.angle = this.speed = 0;
    this.rest();
  }

  /** The next stroke is a down-bow from the frog. */
  rest(): void {
    this.direction = UP;
    this.along = this.slowing = 0;
  }

  start(direction: number): void {
    const { scatter } = this;
    const { random } = this.hands.context;
    this.direction = direction;
    this.along = direction === DOWN ? Math.min(this.along, 1 - LEAST_ROOM) : Math.max(this.along, LEAST_ROOM);
    this.slowing = 0;
    scatter.force = random.signed();
    scatter.place = random.signed();
    scatter.angle = random.signed();
    this.find();
  }

  /** Says whether the hair has run out, so that the bow must turn. */
  tick(): boolean {
    const { values, context } = this.hands;
    for (const wander of this.wanders) wander.tick();
    this.along += (this.speed * context.tickPeriod) / (values.bowLength * MILLIMETRE);
    if (this.direction === DOWN ? this.along >= 1 : this.along <= 0) this.slowing += context.tickPeriod;
    this.find();
    return this.slowing >= TURN_TIME;
  }

  turn(): void {
    this.direction = -this.direction;
    this.slowing = 0;
    this.find();
  }

  private find(): void {
    const { scatter, wanders, direction } = this;
    const variation = this.hands.values.variation * PERCENT;
    const toTip = Math.max(-1, Math.min(1, 2 * this.along - 1));
    const unsteadyForce = 1 + variation * (FORCE_WANDER * wanders[1].value + FORCE_SCATTER * scatter.force);
    const unsteadyPlace = 1 + variation * (PLACE_WANDER * wanders[2].value + PLACE_SCATTER * scatter.place);
    this.speedFactor =
      (1 + variation * SPEED_WANDER * wanders[0].value) * lerp(1, TURN_SPEED, smoothStep(this.slowing / TURN_TIME));
    this.forceFactor = unsteadyForce * (1 - FROG_WEIGHT * toTip + DOWN_BOW_WEIGHT * direction);
    this.placeFactor = unsteadyPlace * (1 + TIP_DRIFT * toTip);
    this.hairFactor = 1 + MIDDLE_GIVE * (toTip ** 2 - 0.5);
    this.angle =
      DOWN_BOW_ANGLE * direction + variation * (ANGLE_WANDER * wanders[3].value + ANGLE_SCATTER * scatter.angle);
  }
}
