// What a bassist's hands do to one string around its notes.
import { MAX_DATA } from '../../../midi/messages';
import { fretPosition } from '../../../parts/fretboard';
import { EDGE_TIMES, HandContact, shiftTime } from '../../../parts/hand-noise';
import { type MetresPerSecond, MILLIMETRE, MILLISECOND, type Newtons, type Seconds } from '../../../units';
import type { ModelContext } from '../../context';
import type { Model } from '../../instrument';
import type { BassGesture, Handle, Pluck } from '../gestures';
import { type BassValues, hasSlideBar } from '../parameters';

/** A finger holds a bass string down with this force, and keeps this share of it as it slides or shifts. */
const STOPPING_FORCE: Newtons = 8;
const SHARES = { slide: 0.5, shift: 0.3 };
/** After the hardest note. A player who plays softly also lets go softly. */
const MUTING_SPEED: MetresPerSecond = 0.25;
/** The tip meets the string at this share of the speed at which it leaves. */
const LANDING_SHARE = 0.004;
const SCRAPE_TIMES: Record<Pluck['tool'], Seconds> = { finger: 0.014, pick: 0.007 };
/** How much of a stroke's force drags the tip along the winding. */
const SCRAPE_SHARES: Record<Pluck['tool'], number> = { finger: 0.1, pick: 0.3 };
/** The muting fingers lie this far from the stop, as a share of the string. */
const MUTING_PLACE = 0.85;

export class HandContacts {
  private readonly handle: Handle;
  private readonly contact = new HandContact();

  constructor(
    private readonly model: Pick<Model<BassGesture>, 'perform'>,
    private readonly context: ModelContext<BassValues>,
    string: number,
  ) {
    this.handle = { kind: 'handle', string, place: NaN, contact: this.contact };
  }

  pluck({ tool, place, force, speed }: Pluck, spread: { readonly time: number }): void {
    const { contact } = this;
    this.handle.place = place;
    contact.edgeTime = tool === 'pick' ? EDGE_TIMES.pick : EDGE_TIMES.flesh;
    contact.speed = LANDING_SHARE * speed;
    this.perform('land');
    contact.force = SCRAPE_SHARES[tool] * force;
    contact.time = SCRAPE_TIMES[tool] * spread.time;
    this.perform('scrape');
  }

  /** The other fingers come down on the string as the stopping one lets go. */
  release(fret: number, velocity: number): void {
    const { contact } = this;
    const vigour = (velocity / MAX_DATA) ** 2;
    this.placeAt(fret);
    contact.edgeTime = EDGE_TIMES.flesh;
    contact.speed = vigour * MUTING_SPEED * (1 + this.context.random.signed() / 2);
    this.perform('land');
    contact.force = vigour * STOPPING_FORCE;
    if (fret > 0) this.perform('lift');
  }

  move(how: 'slide' | 'shift', from: number, to: number): void {
    const { contact } = this;
    const { values } = this.context;
    const scaleLength = values.scaleLength * MILLIMETRE;
    this.placeAt(Math.max(from, to));
    contact.edgeTime = hasSlideBar(values) ? EDGE_TIMES.pick : EDGE_TIMES.callus;
    contact.force = SHARES[how] * STOPPING_FORCE;
    contact.distance = fretPosition(scaleLength, from) - fretPosition(scaleLength, to);
    contact.time = how === 'slide' ? values.slideTime * MILLISECOND : shiftTime(contact.distance);
    this.perform('shift');
  }

  private placeAt(fret: number): void {
    this.handle.place = MUTING_PLACE * fretPosition(this.context.values.scaleLength * MILLIMETRE, fret);
  }

  private perform(action: HandContact['action']): void {
    if (this.context.values.handNoise === 0) return;
    this.contact.action = action;
    this.model.perform(this.handle);
  }
}
