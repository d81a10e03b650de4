import { lerp } from '../../../dsp/scalar';
import { CENT, MILLISECOND, type Seconds } from '../../../units';
import type { ModelContext, NoteValues } from '../../context';
import type { Model } from '../../instrument';
import { UNMARKED } from '../../note-marks';
import type { BassGesture, Bend, Damp, Rest, Slide, Touch } from '../gestures';
import { type BassValues, hasSlideBar, stopsAnywhere } from '../parameters';
import { fretFor, NO_FRET, partialFor } from './fretting-hand';
import { HandContacts } from './hand-contacts';
import { type Note, NoteList } from './notes';
import { Strokes } from './strokes';

/** The finger leaves a harmonic once the other partials are gone. */
const TOUCH_TIME: Seconds = 0.15;
/** More than a player has fingers to hold down. Past this the finger forgets the oldest. */
export const MAX_COVERED = 16;
/** The value of `rest.amount` while the string has a note. */
const PLAYING = -1;

/** What the two hands are doing on one string. */
export class StringVoice {
  note: Note | undefined;
  /** Notes that were slurred from, oldest first. The finger goes back to one if its key is still down. */
  readonly covered = new NoteList(MAX_COVERED);
  fret = 0;
  /** Since the note began. */
  age: Seconds = 0;
  readonly hands: HandContacts;
  private openKey = 0;
  /** Since the last note ended. */
  private idleTime: Seconds = Infinity;
  private slideFrom = 0;
  private slideTo = 0;
  private vibratoPhase = 0;
  private readonly strokes: Strokes;
  private readonly bend: Bend;
  private readonly damp: Damp;
  private readonly touch: Touch;
  private readonly slide: Slide;
  private readonly rest: Rest;

  constructor(
    private readonly model: Pick<Model<BassGesture>, 'perform'>,
    private readonly context: ModelContext<BassValues>,
    private readonly noteValues: NoteValues<BassValues>,
    readonly string: number,
  ) {
    this.strokes = new Strokes(context, string);
    this.bend = { kind: 'bend', string, interval: 0 };
    this.damp = { kind: 'damp', string, amount: 0 };
    this.touch = { kind: 'touch', string, partial: 0 };
    this.slide = { kind: 'slide', string, fret: 0 };
    this.rest = { kind: 'rest', string, amount: PLAYING };
    this.hands = new HandContacts(model, context, string);
  }

  load(): void {
    this.forget();
    this.strokes.spread.reset();
    this.idleTime = Infinity;
    this.rest.amount = PLAYING;
  }

  /** Takes its place in the tuning. All else that it holds is set again when a note starts. */
  restring(openKeys: readonly number[]): void {
    this.openKey = openKeys[this.string];
    this.strokes.higherStrings = 0;
    for (const other of openKeys) if (other > this.openKey) this.strokes.higherStrings++;
  }

  isHarmonic({ marks }: Note): boolean {
    return this.noteValues.of(marks).articulation === 'harmonic';
  }

  /** Or NO_FRET. */
  fretFor(note: Note): number {
    return fretFor(this.openKey, note.soundingKey, this.isHarmonic(note));
  }

  start(note: Note): void {
    const fret = this.fretFor(note);
    const partial = partialFor(this.openKey, note.soundingKey, this.isHarmonic(note));
    const values = this.noteValues.of(note.marks);
    this.take(note);
    this.covered.clear();
    this.fret = this.slideTo = fret;
    this.vibratoPhase = 0;
    this.followBend(note);
    this.layFingers(note.velocity < values.ghostVelocity || values.articulation === 'ghost');
    this.touchNode(partial);
    const attack = this.strokes.start(values, fret, note.velocity);
    this.model.perform(attack);
    if (attack.kind === 'pluck') this.hands.pluck(attack, this.strokes.spread);
  }

  /** Keeps the present note to come back to, if its key is still down. */
  cover(): void {
    const { covered, note } = this;
    covered.removeReleased();
    // A high harmonic has no fret to come back to.
    if (!note?.held || fretFor(this.openKey, note.soundingKey, false) === NO_FRET) return;
    if (covered.full) covered.remove(0);
    covered.add(note);
  }

  /** Changes the pitch with the fretting hand alone. */
  slurTo(note: Note): void {
    const values = this.noteValues.of(note.marks);
    const fret = note.soundingKey - this.openKey;
    this.take(note);
    this.slideFrom = this.fret;
    this.slideTo = fret;
    this.layFingers(false);
    // An open string has no finger on it to slide.
    if ((values.slur === 'slide' || hasSlideBar(values)) && fret > 0 && this.fret > 0)
      return this.hands.move('slide', Math.round(this.fret), fret);
    this.model.perform(this.strokes.slur(values, fret, note.velocity, fret >= this.fret));
    this.fret = fret;
  }

  release(key: number): void {
    if (this.note?.key === key) this.note.held = false;
    this.covered.release(key);
  }

  mute(): void {
    if (this.note) this.layFingers(true);
    this.forget();
  }

  /** Ends the note as a player does, which is not in silence. */
  lift(): void {
    const velocity = this.note?.velocity ?? 0;
    this.mute();
    this.hands.release(Math.round(this.fret), velocity);
  }

  /** A string with no note would ring in sympathy, so a hand lies on it unless the sustain pedal is down. */
  muteIfIdle(): void {
    const { rest, context } = this;
    const amount = context.controls.sustain ? 0 : 1;
    if (this.note) rest.amount = PLAYING;
    // The finger stays down until its note has gone, or what is left would ring on as the open string.
    if (this.note || this.idleTime < context.values.releaseTime * MILLISECOND || rest.amount === amount) return;
    rest.amount = amount;
    this.model.perform(rest);
  }

  forget(): void {
    this.note = undefined;
    this.covered.clear();
  }

  tick(): void {
    const { values, tickPeriod } = this.context;
    this.idleTime = this.note ? 0 : this.idleTime + tickPeriod;
    if (!this.note) return;
    this.age += tickPeriod;
    this.vibratoPhase += 2 * Math.PI * values.vibratoRate * tickPeriod;
    this.followBend(this.note);
    if (this.fret !== this.slideTo) this.slideOn();
    if (this.touch.partial > 0 && this.age > TOUCH_TIME) this.touchNode(0);
  }

  private take(note: Note): void {
    this.note = note;
    this.age = this.idleTime = 0;
  }

  private layFingers(muting: boolean): void {
    this.damp.amount = muting ? 1 : 0;
    this.model.perform(this.damp);
  }

  private touchNode(partial: number): void {
    this.touch.partial = partial;
    this.model.perform(this.touch);
  }

  private slideOn(): void {
    const { values } = this.context;
    const progress = Math.min(1, this.age / (values.slideTime * MILLISECOND));
    const position = lerp(this.slideFrom, this.slideTo, progress);
    const fret = stopsAnywhere(values) && progress < 1 ? position : Math.round(position);
    if (fret === this.fret) return;
    this.fret = this.slide.fret = fret;
    this.model.perform(this.slide);
  }

  private followBend({ key, marks }: Note): void {
    const { controls, values } = this.context;
    const marked = marks.vibrato;
    const amount = marked === UNMARKED ? Math.max(controls.vibrato, controls.pressureOf(key)) : marked;
    const vibrato = amount * values.vibratoDepth * CENT * Math.sin(this.vibratoPhase);
    this.bend.interval = controls.bendOf(key) + (marks.hasCurve ? marks.curveAt(this) : 0) + vibrato;
    this.model.perform(this.bend);
  }
}
