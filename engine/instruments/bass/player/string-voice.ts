import { lerp } from '../../../dsp/scalar';
import { CENT, MILLISECOND, type Seconds } from '../../../units';
import { type Articulation } from '../../articulation';
import { curveAt, valuesFor } from '../../legacy';
import type { Model, ModelContext } from '../../legacy';
import type { BassGesture, Bend } from '../gestures';
import { type BassValues, isFretless } from '../parameters';
import type { Fingering } from './fretting-hand';
import { hammerFor, pullOffFor, strokeFor } from './strokes';

export interface Note {
  /** The key that was pressed, and the one that sounds after moving into range. */
  readonly key: number;
  readonly soundingKey: number;
  readonly velocity: number;
  readonly articulation?: Articulation;
  held: boolean;
}

/** The finger leaves a harmonic once the other partials are gone. */
const TOUCH_TIME: Seconds = 0.15;

/** A ghost note is quiet because it is muted, not because it is struck softly. This is the velocity of the firmest. */
const FIRMEST_GHOST = 100;

/** What the two hands are doing on one string. */
export class StringVoice {
  note: Note | undefined;
  /** Notes that were slurred from, oldest first. The finger goes back to one if its key is still down. */
  covered: Note[] = [];
  fret = 0;
  /** Since the note began. */
  age: Seconds = 0;
  private touching = false;
  private slideFrom = 0;
  private slideTo = 0;
  private vibratoPhase = 0;
  private readonly bend: Bend;

  constructor(
    private readonly model: Pick<Model<BassGesture>, 'perform'>,
    private readonly context: ModelContext,
    readonly string: number,
    readonly openKey: number,
    private readonly higherStrings: number,
  ) {
    this.bend = { kind: 'bend', string, interval: 0 };
  }

  private get values(): BassValues {
    return this.context.values as BassValues;
  }

  start(note: Note, { fret, partial }: Fingering): void {
    const { model, string, higherStrings } = this;
    const values = valuesFor(this.values, note.articulation);
    const softGhost = note.velocity < values.ghostVelocity;
    const ghost = softGhost || values.articulation === 'ghost';
    const velocity = softGhost ? (FIRMEST_GHOST * note.velocity) / values.ghostVelocity : note.velocity;
    this.take(note);
    this.covered = [];
    this.fret = this.slideTo = fret;
    this.touching = partial > 0;
    this.vibratoPhase = 0;
    this.followBend();
    model.perform({ kind: 'damp', string, amount: ghost ? 1 : 0 });
    model.perform({ kind: 'touch', string, partial });
    const request = { string, fret, velocity, higherStrings, position: this.context.controls.position };
    model.perform(strokeFor(values, request, this.context.random));
  }

  /** Changes the pitch with the fretting hand alone. */
  slurTo(note: Note): void {
    const { model, string } = this;
    const values = valuesFor(this.values, note.articulation);
    const fret = note.soundingKey - this.openKey;
    this.take(note);
    this.slideFrom = this.fret;
    this.slideTo = fret;
    model.perform({ kind: 'damp', string, amount: 0 });
    // An open string has no finger on it to slide.
    if (values.slur === 'slide' && fret > 0 && this.fret > 0) return;
    model.perform((fret >= this.fret ? hammerFor : pullOffFor)(values, string, fret, note.velocity));
    this.fret = fret;
  }

  mute(): void {
    if (this.note) this.model.perform({ kind: 'damp', string: this.string, amount: 1 });
    this.note = undefined;
    this.covered = [];
  }

  tick(): void {
    if (!this.note) return;
    this.age += this.context.tickPeriod;
    this.vibratoPhase += 2 * Math.PI * this.values.vibratoRate * this.context.tickPeriod;
    this.followBend();
    if (this.fret !== this.slideTo) this.slideOn();
    if (this.touching && this.age > TOUCH_TIME) {
      this.touching = false;
      this.model.perform({ kind: 'touch', string: this.string, partial: 0 });
    }
  }

  private take(note: Note): void {
    this.note = note;
    this.age = 0;
  }

  private slideOn(): void {
    const progress = Math.min(1, this.age / (this.values.slideTime * MILLISECOND));
    const position = lerp(this.slideFrom, this.slideTo, progress);
    const fret = isFretless(this.context.values) && progress < 1 ? position : Math.round(position);
    if (fret === this.fret) return;
    this.fret = fret;
    this.model.perform({ kind: 'slide', string: this.string, fret });
  }

  private followBend(): void {
    if (!this.note) return;
    const { controls } = this.context;
    const { key, articulation } = this.note;
    const amount = articulation?.vibrato ?? Math.max(controls.vibrato, controls.pressureOf(key));
    const vibrato = amount * this.values.vibratoDepth * CENT * Math.sin(this.vibratoPhase);
    this.bend.interval = controls.bendOf(key) + curveAt(articulation, this.age) + vibrato;
    this.model.perform(this.bend);
  }
}
