// The contacts of the hands with one string that are not notes. parts/hand-noise.ts turns them into forces.
import { intervalRatio } from '../../../dsp/pitch';
import { EDGE_TIMES, shiftTime } from '../../../parts/hand-noise';
import { type Metres, type MetresPerSecond, MILLIMETRE, MILLISECOND, type Newtons, type Seconds } from '../../../units';
import { Contact, type GuitarGesture, type Mute, type Pluck } from '../gestures';
import type { FamilyValues } from '../parameters';
import { violenceOf } from './strokes';

/** For each newton of the stroke: a firmer stroke comes in faster, and so does the hand that stops it. */
const LANDING_SPEED: MetresPerSecond = 0.012;
const MUTING_SPEED: MetresPerSecond = 0.012;
/** After the hardest stroke, if that has at least this force. */
const FOLLOWING_FORCE: Newtons = 1.5;
const FOLLOWING_SPEED: MetresPerSecond = 0.9;
/** What arrives there is harder than a fingertip, and softer than a nail. */
const KNUCKLE_TIME: Seconds = 6e-5;
/** A player who lets the free strings ring only grazes them. */
const CAREFUL_SHARE = 0.2;
/** A hand that is slower than this stops short of the next string. */
const SLOWEST_FOLLOWING: MetresPerSecond = 0.04;
/** A finger that only shifts rests on the string with this force. One that carries a note presses harder. */
const SHIFTING_FORCE: Newtons = 2;
const SLIDING_FORCE: Newtons = 2.5;
/** In a longer shift the fingers leave the strings. */
const LONGEST_DRAG: Metres = 0.05;
/** The stroke with which a finger holds its fret at the full `fingerForce`. It relaxes in softer playing. */
const FIRM_STROKE: Newtons = 4;
/** A fingertip overhangs the string that sounds by this share of the scale. */
const OVERHANG = 0.02;

export class Handling {
  /** Of the last stroke. */
  private force: Newtons = 0;
  private readonly contact: Contact;

  constructor(
    private readonly model: { perform(gesture: GuitarGesture): void },
    private readonly values: FamilyValues,
    string: number,
  ) {
    this.contact = new Contact(string);
  }

  /** The pick or finger lands on the string, and scrapes over it until it slips off. */
  stroke(pluck: Pluck, { stroke, drawTime }: FamilyValues): void {
    const { contact } = this;
    contact.position = pluck.position;
    contact.edgeTime = stroke === 'pick' ? EDGE_TIMES.pick : stroke === 'nail' ? EDGE_TIMES.nail : EDGE_TIMES.flesh;
    contact.force = this.force = pluck.force;
    contact.speed = LANDING_SPEED * pluck.force;
    contact.time = drawTime * MILLISECOND;
    this.play('land');
    this.play('scrape');
  }

  /** A firm stroke on the next string carries the hand on to this one. */
  followThrough({ position, force }: Pluck, velocity: number): void {
    const { contact } = this;
    contact.position = position;
    contact.edgeTime = KNUCKLE_TIME;
    const care = this.values.openStrings === 'ring' ? CAREFUL_SHARE : 1;
    contact.speed = care * FOLLOWING_SPEED * Math.min(1, force / FOLLOWING_FORCE) * violenceOf(velocity);
    if (contact.speed > SLOWEST_FOLLOWING) this.play('land');
  }

  mute({ position }: Mute): void {
    const { contact } = this;
    contact.position = position;
    contact.edgeTime = EDGE_TIMES.flesh;
    contact.speed = MUTING_SPEED * this.force;
    this.play('land');
  }

  lift(fret: number): void {
    const { contact } = this;
    contact.position = intervalRatio(-fret) - OVERHANG;
    contact.edgeTime = EDGE_TIMES.callus;
    contact.force = this.values.fingerForce * Math.min(1, this.force / FIRM_STROKE);
    this.play('lift');
  }

  /** The hand moves along the neck between two notes. */
  shift(from: number, to: number): void {
    const { contact } = this;
    this.span(from, to);
    contact.edgeTime = EDGE_TIMES.callus;
    contact.force = SHIFTING_FORCE * Math.sqrt(this.force / FIRM_STROKE);
    contact.time = shiftTime(contact.distance);
    contact.distance = Math.min(Math.abs(contact.distance), LONGEST_DRAG);
    this.play('shift');
  }

  /** A finger or a slide carries a note along. */
  slide(from: number, to: number, { slideTime, bottleneck }: FamilyValues): void {
    const { contact } = this;
    this.span(from, to);
    contact.edgeTime = bottleneck === 'on' ? EDGE_TIMES.pick : EDGE_TIMES.callus;
    contact.force = SLIDING_FORCE * Math.sqrt(this.force / FIRM_STROKE);
    contact.time = slideTime * MILLISECOND;
    this.play('shift');
  }

  private span(from: number, to: number): void {
    this.contact.position = intervalRatio(-Math.max(from, to)) - OVERHANG;
    this.contact.distance = (intervalRatio(-from) - intervalRatio(-to)) * this.values.scaleLength * MILLIMETRE;
  }

  private play(action: Contact['action']): void {
    this.contact.action = action;
    this.model.perform(this.contact);
  }
}
