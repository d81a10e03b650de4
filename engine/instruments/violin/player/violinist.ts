import { keyName } from '../../../dsp/pitch';
import { MILLISECOND, type Seconds, type Semitones } from '../../../units';
import type { Articulation } from '../../articulation';
import type { Place } from '../../fingering';
import type { Model, ModelContext, Player } from '../../legacy';
import type { ViolinGesture } from '../gestures';
import { STRING_COUNT } from '../kernel/layout';
import { openKeysOf, type ViolinValues } from '../parameters';
import { BowArm } from './bow-arm';
import { Finger } from './finger';
import { type Fingering, fingeringOn, LeftHand, playableKey, playableRange } from './fingering';
import { canSlur } from './strokes';

interface Note {
  /** The key that was pressed, and the one that sounds after moving into range. */
  readonly key: number;
  readonly soundingKey: number;
  readonly velocity: number;
  readonly articulation: Articulation | undefined;
  held: boolean;
}

interface Placed {
  readonly note: Note;
  readonly fingering: Fingering;
  /** A later note has joined it, so the pedal does not hold it. */
  readonly overtaken?: boolean;
}

/** Notes this close together are one chord. */
const CHORD_TIME: Seconds = 0.03;
/** In the legato and portato strokes, a note that follows within this time stays in the same bow. */
const LEGATO_GAP: Seconds = 0.06;
const SHORTEST_TOP: Seconds = 0.07;
/** In a short stroke, or at speed, the bottom of a chord gets this share of the time. */
const QUICK_BREAK = 0.3;
const HURRIED: Seconds = 0.25;
const REST_TIME: Seconds = 1.5;
/** A smaller step from a held note is a slur, never a double stop. */
const NARROWEST_DOUBLE_STOP: Semitones = 3;
const WIDEST_SLIDE: Semitones = 12;
/** Even without portamento, a finger that moves to another position is heard to travel. */
const SHIFT_TIME: Seconds = 0.03;

function velocityOf(chord: readonly Placed[]): number {
  return Math.max(...chord.map(({ note }) => note.velocity));
}

/** Plays keys as a string player would: slurs what overlaps, bows two strings at most, and breaks larger chords. */
export class Violinist implements Player {
  /** The parameters as the latest note's articulation changes them. There is one bow, so both hands share them. */
  private readonly values: ViolinValues;
  private articulation: Articulation | undefined;
  private readonly fingers: readonly Finger[];
  private readonly hand = new LeftHand();
  private readonly arm: BowArm;
  private readonly openKeys: number[] = [];
  private tuning = '';
  private waiting: Note[] = [];
  /** Lowest first. */
  private playing: Placed[] = [];
  /** Notes that were slurred from, oldest first. The player goes back to one if its key is still down. */
  private covered: Note[] = [];
  private breaking = false;
  private breakTime: Seconds = 0;
  private sinceBreak: Seconds = Infinity;
  private sinceNote: Seconds = Infinity;
  private sinceSound: Seconds = Infinity;
  private warnedOfRange = false;

  constructor(
    model: Pick<Model<ViolinGesture>, 'perform'>,
    private readonly context: ModelContext,
  ) {
    this.values = { ...context.values } as ViolinValues;
    const hands = { ...context, values: this.values };
    this.fingers = Array.from({ length: STRING_COUNT }, (_, string) => new Finger(model, hands, string));
    this.arm = new BowArm(model, hands, this.openKeys);
    this.reconfigure();
  }

  private get harmonics(): boolean {
    return this.values.harmonics === 'on';
  }

  private get plucking(): boolean {
    return this.values.stroke === 'pizzicato' || this.values.stroke === 'col-legno';
  }

  placeOf(key: number): Place | undefined {
    const fingering = this.playing.find(({ note }) => note.key === key)?.fingering;
    return fingering && { string: fingering.string, fret: fingering.interval };
  }

  reconfigure(): void {
    Object.assign(this.values, this.context.values, this.articulation?.parameters);
    if (this.values.tuning === this.tuning) return;
    this.reset();
    this.tuning = this.values.tuning;
    this.openKeys.splice(0, Infinity, ...openKeysOf(this.values));
  }

  noteOn(key: number, velocity: number, articulation?: Articulation): void {
    if (articulation?.handsOff) {
      this.keepOnly(this.playing.filter(({ fingering }) => fingering.string !== articulation.string));
      this.fingers.find((_, string) => string === articulation.string)?.lift();
      if (this.playing.length === 0) this.arm.reset();
      return;
    }
    const changes = articulation?.parameters ?? this.articulation?.parameters;
    this.articulation = articulation;
    if (changes) this.reconfigure();
    const wanted = this.context.controls.notes.keyOf(key);
    const soundingKey = playableKey(this.openKeys, wanted, this.harmonics);
    if (soundingKey !== wanted) this.warnOfRange(wanted);
    this.noteOff(key);
    this.waiting = [
      ...this.waiting.filter((note) => note.soundingKey !== soundingKey),
      { key, soundingKey, velocity, articulation, held: true },
    ];
  }

  noteOff(key: number): void {
    for (const note of [...this.waiting, ...this.covered, ...this.playing.map((placed) => placed.note)]) {
      if (note.key === key) note.held = false;
    }
  }

  releaseAll(): void {
    this.waiting = [];
    this.covered = [];
    this.keepOnly([]);
  }

  reset(): void {
    this.releaseAll();
    this.arm.reset();
    for (const finger of this.fingers) finger.lift();
    this.hand.goHome();
    this.sinceNote = this.sinceSound = this.sinceBreak = Infinity;
  }

  controlsChanged(): void {
    if (!this.context.controls.sustain && this.waiting.length === 0) this.letGo();
  }

  act(): void {
    this.covered = this.covered.filter((note) => note.held);
    if (this.waiting.length > 0) this.startNotes(this.waiting);
    this.waiting = [];
    this.letGo();
  }

  tick(): void {
    const step = this.context.tickPeriod;
    this.sinceNote += step;
    this.sinceSound = this.playing.length > 0 ? 0 : this.sinceSound + step;
    if (this.sinceSound > REST_TIME) this.hand.goHome();
    if (this.breaking && this.sinceNote > this.breakTime) this.bowTopOfChord();
    const owesRelease = this.sinceBreak < SHORTEST_TOP;
    this.sinceBreak += step;
    if (owesRelease && this.sinceBreak >= SHORTEST_TOP) this.letGo();
    for (const finger of this.fingers) finger.tick();
    this.arm.tick();
  }

  private letGo(): void {
    const held = this.playing.filter(({ note }) => note.held);
    if (held.length === this.playing.length) return;
    // However short a chord is, its top is the tune, and is played.
    if (this.breaking) this.bowTopOfChord();
    if (this.sinceBreak < SHORTEST_TOP) return;
    const earlier = held.length === 0 ? this.covered.findLast((note) => note.held) : undefined;
    if (earlier) {
      this.covered = this.covered.filter((note) => note !== earlier);
      this.play([earlier], true);
    } else {
      const pedal = this.context.controls.sustain;
      this.keepOnly(this.playing.filter(({ note, overtaken }) => note.held || (pedal && !overtaken)));
    }
  }

  private startNotes(notes: readonly Note[]): void {
    const { values, playing } = this;
    const held = playing.filter(
      ({ note }) => note.held && !notes.some(({ soundingKey }) => soundingKey === note.soundingKey),
    );
    if (this.sinceNote < CHORD_TIME && held.length > 0 && !this.context.controls.legato) {
      this.play([...held.map(({ note }) => note), ...notes], true);
      return;
    }
    const short = values.shortStroke * MILLISECOND;
    this.breakTime = Math.min(canSlur(values.stroke) ? short : QUICK_BREAK * short, QUICK_BREAK * this.sinceNote);
    this.hand.hurried = this.sinceNote < HURRIED || this.plucking;
    const repeats = playing.some(({ note }) => note.soundingKey === notes[0].soundingKey);
    const joined =
      this.articulation?.slurred === true ||
      this.context.controls.legato ||
      values.stroke === 'legato' ||
      values.stroke === 'portato';
    const follows =
      held.length > 0 || (joined && this.sinceSound < LEGATO_GAP && (!repeats || values.stroke === 'portato'));
    const slurred = follows && canSlur(values.stroke) && !this.articulation?.bow && notes.length <= 2;
    const kept = notes.length === 1 ? this.doubleStopWith(held, notes[0]) : undefined;
    if (kept) {
      this.place(kept, slurred);
    } else {
      if (slurred) this.covered.push(...held.map(({ note }) => note));
      this.play(notes, slurred);
    }
  }

  /** A held note and the new one, if the hand can take that on a neighbouring string without leaving its place. */
  private doubleStopWith(held: readonly Placed[], note: Note): Placed[] | undefined {
    if (this.values.overlap === 'slur' || this.context.controls.legato || this.values.portamento > 0) return undefined;
    for (const other of held.toReversed()) {
      const apart = note.soundingKey - other.note.soundingKey;
      const string = other.fingering.string + Math.sign(apart);
      if (Math.abs(apart) < NARROWEST_DOUBLE_STOP || string < 0 || string >= STRING_COUNT) continue;
      if ((note.articulation?.string ?? string) !== string) continue;
      const fingering = fingeringOn(this.openKeys, string, note.soundingKey, this.harmonics);
      if (!fingering || Math.abs(this.hand.shiftFor(fingering.interval)) > 1) continue;
      const earlier = { ...other, overtaken: true };
      return apart > 0 ? [earlier, { note, fingering }] : [{ note, fingering }, earlier];
    }
    return undefined;
  }

  /** Of a chord that the strings cannot hold, the top is kept, since that is where the tune is. */
  private play(notes: readonly Note[], slurred: boolean): void {
    const sorted = notes.toSorted((low, high) => low.soundingKey - high.soundingKey);
    for (; sorted.length > 0; this.covered.push(...sorted.splice(0, 1))) {
      const keys = sorted.map(({ soundingKey }) => soundingKey);
      const wanted = sorted.map(({ articulation }) => articulation?.string);
      const fingerings =
        (slurred && wanted[0] === undefined ? this.slideTo(keys) : undefined) ??
        this.hand.choose(this.openKeys, keys, this.harmonics, wanted);
      if (!fingerings) continue;
      this.place(
        fingerings.map((fingering, index) => ({ note: sorted[index], fingering })),
        slurred,
      );
      return;
    }
    this.keepOnly([]);
  }

  /** A portamento stays on its string where it can. */
  private slideTo(keys: readonly number[]): Fingering[] | undefined {
    if (this.values.portamento === 0 || keys.length !== 1 || this.playing.length !== 1) return undefined;
    const [{ fingering: from }] = this.playing;
    const to = fingeringOn(this.openKeys, from.string, keys[0], this.harmonics);
    return to && Math.abs(to.interval - from.interval) <= WIDEST_SLIDE ? [to] : undefined;
  }

  private place(chord: Placed[], slurred: boolean): void {
    const before = this.playing;
    const onString = (list: readonly Placed[], { fingering }: Placed): Placed | undefined =>
      list.find((other) => other.fingering.string === fingering.string);
    const fresh = chord.filter((placed) => onString(before, placed)?.note !== placed.note);
    this.keepOnly(before.filter((placed) => onString(chord, placed)));
    this.playing = chord;
    this.breaking = chord.length > 2 && !this.plucking;
    this.sinceNote = 0;
    this.sinceBreak = Infinity;
    this.arm.start(velocityOf(chord), slurred, this.articulation);
    chord.forEach((placed, index) => {
      const { fingering } = placed;
      if (fresh.includes(placed)) {
        const slides = slurred && chord.length === 1 && onString(before, placed) !== undefined;
        const shifts = this.hand.shiftFor(fingering.interval) !== 0 && this.fingers[fingering.string].fingered;
        const slideTime = Math.max(this.values.portamento * MILLISECOND, shifts ? SHIFT_TIME : 0);
        this.fingers[fingering.string].press(fingering, slurred, slides ? slideTime : 0, placed.note);
        this.hand.reach(fingering);
      }
      if (this.breaking && index >= 2) this.arm.leave(fingering.string);
      else if (fresh.includes(placed) || !(slurred || this.plucking)) this.arm.put(fingering);
    });
  }

  /** The lower strings ring on under their fingers. */
  private bowTopOfChord(): void {
    this.breaking = false;
    this.sinceBreak = 0;
    // A short stroke is made afresh for the top.
    if (!canSlur(this.values.stroke)) this.arm.start(velocityOf(this.playing), true);
    this.playing.forEach(({ fingering }, index) => {
      if (index < this.playing.length - 2) this.arm.leave(fingering.string);
      else this.arm.put(fingering);
    });
  }

  private keepOnly(kept: Placed[]): void {
    const bowed = this.playing.slice(-2);
    for (const { fingering } of this.playing.filter((placed) => !kept.includes(placed))) {
      this.fingers[fingering.string].release();
      this.arm.leave(fingering.string);
    }
    this.playing = kept;
    // When the top of a chord is given up, the bow goes back to what is left.
    this.breaking = !this.plucking && kept.slice(-2).some((placed) => !bowed.includes(placed));
  }

  private warnOfRange(key: number): void {
    if (this.warnedOfRange) return;
    this.warnedOfRange = true;
    const { lowest, highest } = playableRange(this.openKeys, this.harmonics);
    this.context.warn(
      `${keyName(key)} is out of reach on these strings (${keyName(lowest)} to ${keyName(highest)}). Such notes are moved by octaves.`,
    );
  }
}
