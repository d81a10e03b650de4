import { RecordList } from '../../../record-list';
import { CENT, MILLISECOND, PERCENT, type Seconds, type Semitones } from '../../../units';
import type { ModelContext } from '../../context';
import type { Cross } from '../gestures';
import type { ViolinValues } from '../parameters';
import { BowArm } from '../player/bow-arm';
import { Finger } from '../player/finger';
import { LeftHand } from '../player/fingering';
import { Hands, type PlayedModel, type Seat } from '../player/hands';
import { Note } from '../player/note';
import { canSlur } from '../player/strokes';
import { LEGATO_GAP, WIDEST_SLIDE } from '../player/violinist';

/** At full looseness: how far the outermost players of a note are from its pitch, and how late the last one is. */
const WIDEST_DETUNING: Semitones = 10 * CENT;
const LATEST_START: Seconds = 0.06;

/** One player of a section, who has the soloist's hands but takes one note at a time. */
export class SectionPlayer {
  readonly note: Note;
  readonly hands: Hands;
  readonly hand: LeftHand;
  /** From being given a note until that is let go. */
  playing = false;
  /** Since it was last given a note, or let one go. */
  age: Seconds = Infinity;
  private readonly chord = new RecordList(1, () => new Note());
  private readonly finger: Finger;
  private readonly arm: BowArm;
  private readonly crossing: Cross;
  /** Until the note begins, if it has not yet. */
  private wait: Seconds = Infinity;
  private slurred = false;
  /** From -1, the flattest of a note's players, to 1. */
  private place = 0;

  constructor(model: PlayedModel, context: ModelContext<ViolinValues>, seat: Seat) {
    const hands = (this.hands = new Hands(model, context, seat));
    this.note = this.chord.add();
    this.hand = new LeftHand(hands);
    this.finger = new Finger(hands, 0);
    this.arm = new BowArm(hands);
    this.crossing = { kind: 'cross', string: seat.string, to: 0, gain: NaN };
  }

  get busy(): boolean {
    return this.playing || this.finger.busy;
  }

  load(): void {
    this.hands.marks.clear();
    this.finger.load();
    this.arm.load();
    this.reset();
  }

  reset(): void {
    this.playing = false;
    this.age = this.wait = Infinity;
    this.arm.reset();
    this.finger.lift();
    this.hand.goHome();
  }

  /** Whether it has only just let go of a note from which the same string leads to this one. */
  leadsTo({ soundingKey }: Note): boolean {
    const { note } = this;
    const interval = note.interval + soundingKey - note.soundingKey;
    return (
      !this.playing &&
      this.age < LEGATO_GAP &&
      note.partial === 1 &&
      interval >= 0 &&
      Math.abs(interval - note.interval) <= WIDEST_SLIDE &&
      interval !== note.interval
    );
  }

  /** As the `rank`th of so many players. The first is on time, so that the note is. */
  take(given: Note, rank: number, players: number): void {
    const { note, hands, hand, finger, crossing } = this;
    const { values, context } = hands;
    const { string } = note;
    const leads = this.leadsTo(given);
    const looseness = context.values.looseness * PERCENT;
    hands.marks.copy(given.marks);
    hands.follow();
    const joined =
      given.marks.slurred || context.controls.legato || values.stroke === 'legato' || values.portamento > 0;
    note.copy(given);
    note.soundingKey = hand.playableKey(given.soundingKey);
    this.slurred =
      leads && joined && canSlur(values.stroke) && !given.marks.bow && hand.finger(note.soundingKey, string, note);
    if (!this.slurred) {
      this.arm.leave(string);
      hand.goHome();
      hand.choose(this.chord);
    }
    finger.nextSlideTime = this.slurred ? values.portamento * MILLISECOND : 0;
    // They lie evenly about the pitch, and the first is in the middle if one can be.
    this.place = players > 1 ? (2 * ((rank + (players >> 1)) % players)) / (players - 1) - 1 : 0;
    crossing.to = note.string;
    crossing.gain = 1 / Math.sqrt(players);
    this.playing = true;
    this.age = 0;
    this.wait = (looseness * LATEST_START * (rank + 0.5 * context.random.signed())) / players;
    if (rank === 0 || this.slurred || this.wait === 0) this.begin();
  }

  release(): void {
    // However short a note is, all its players play it.
    if (this.wait !== Infinity) this.begin();
    this.playing = false;
    this.age = 0;
    this.finger.release();
    this.arm.leave(this.note.string);
  }

  tick(): void {
    const { tickPeriod } = this.hands.context;
    this.age += tickPeriod;
    this.wait -= tickPeriod;
    if (this.wait <= 0) this.begin();
    this.finger.tick();
    this.arm.tick();
    if (!this.busy) this.reset();
  }

  private begin(): void {
    const { note, finger, arm, slurred, hands } = this;
    this.wait = Infinity;
    arm.start(note.velocity, slurred);
    hands.model.perform(this.crossing);
    finger.detuning = this.place * hands.values.looseness * PERCENT * WIDEST_DETUNING;
    finger.press(note, slurred);
    arm.put(note);
  }
}
