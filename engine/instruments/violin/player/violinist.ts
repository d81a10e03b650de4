import { RecordList } from '../../../record-list';
import { MILLISECOND, type Seconds, type Semitones } from '../../../units';
import type { ModelContext } from '../../context';
import type { Place } from '../../fingering';
import type { Player } from '../../instrument';
import { type NoteMarks, UNMARKED } from '../../note-marks';
import { STRING_COUNT } from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { BowArm } from './bow-arm';
import { Finger } from './finger';
import { highestKeyOf, LeftHand, lowestKeyOf, outOfReach } from './fingering';
import { Hands, type PlayedModel } from './hands';
import { indexOfPitch, insertByPitch, loudestOf, Note, type Notes, releaseKey, stringsOf } from './note';
import { canSlur } from './strokes';

/** Notes this close together are one chord. */
const CHORD_TIME: Seconds = 0.03;
/** In the legato and portato strokes, a note that follows within this time stays in the same bow. */
export const LEGATO_GAP: Seconds = 0.06;
const SHORTEST_TOP: Seconds = 0.07;
/** In a short stroke, or at speed, the bottom of a chord gets this share of the time. */
const QUICK_BREAK = 0.3;
const HURRIED: Seconds = 0.25;
const REST_TIME: Seconds = 1.5;
/** A smaller step from a held note is a slur, never a double stop. */
const NARROWEST_DOUBLE_STOP: Semitones = 3;
export const WIDEST_SLIDE: Semitones = 12;
/** Even without portamento, a finger that moves to another position is heard to travel, the longer the further it goes. */
const SHIFT_TIME: Seconds = 0.025;
const SHIFT_TIME_FOR_A_SEMITONE: Seconds = 0.004;
/** Between two bows, most of a shift is made in silence. */
const DETACHED_SHIFT = 0.5;
/** More than there are keys in the widest range. */
const MOST_NOTES = 88;
const EVERY_STRING = (1 << STRING_COUNT) - 1;

function notesFor(capacity: number): Notes {
  return new RecordList(capacity, () => new Note());
}

/** Plays keys as a string player would: slurs what overlaps, bows two strings at most, and breaks larger chords. */
export class Violinist implements Player {
  private readonly hands: Hands;
  private readonly fingers: readonly Finger[];
  private readonly hand: LeftHand;
  private readonly arm: BowArm;
  private readonly waiting = notesFor(MOST_NOTES);
  /** What is about to be played, and what is, lowest first. */
  private readonly chord = notesFor(MOST_NOTES + STRING_COUNT);
  private readonly playing = notesFor(STRING_COUNT);
  /** Notes that were slurred from, oldest first. The player goes back to one if its key is still down. */
  private readonly covered = notesFor(MOST_NOTES);
  /** Those that play, whose keys are down, and that are not about to be played again. */
  private readonly held = notesFor(STRING_COUNT);
  private breaking = false;
  private breakTime: Seconds = 0;
  private sinceBreak: Seconds = Infinity;
  private sinceNote: Seconds = Infinity;
  private sinceSound: Seconds = Infinity;
  private warnedOfRange = false;

  constructor(
    model: PlayedModel,
    private readonly context: ModelContext<ViolinValues>,
  ) {
    const hands = (this.hands = new Hands(model, context));
    this.fingers = Array.from({ length: STRING_COUNT }, (_, string) => new Finger(hands, string));
    this.hand = new LeftHand(hands);
    this.arm = new BowArm(hands);
  }

  load(): void {
    this.hands.marks.clear();
    this.hands.follow();
    for (const finger of this.fingers) finger.load();
    this.arm.load();
    this.breakTime = 0;
    this.warnedOfRange = false;
    this.reset();
  }

  update(): void {
    this.hands.follow();
    if (this.context.retuned) this.reset();
  }

  placeOf(key: number): Place | undefined {
    for (let index = 0; index < this.playing.length; index++) {
      const note = this.playing.get(index);
      if (note.key === key) return { string: note.string, fret: note.interval };
    }
    return undefined;
  }

  noteOn(key: number, velocity: number, marks: NoteMarks): void {
    const { waiting, hands } = this;
    if (marks.handsOff) {
      this.leaveString(marks.string);
      return;
    }
    hands.marks.copy(marks);
    hands.follow();
    const wanted = this.context.controls.notes.keyOf(key);
    const soundingKey = this.hand.playableKey(wanted);
    if (soundingKey !== wanted && !this.warnedOfRange) this.warnOfRange(wanted);
    this.noteOff(key);
    const same = indexOfPitch(waiting, soundingKey);
    if (same >= 0) waiting.remove(same);
    const note = waiting.add();
    note.key = key;
    note.soundingKey = soundingKey;
    note.velocity = velocity;
    note.marks.copy(marks);
    note.held = true;
  }

  noteOff(key: number): void {
    releaseKey(this.waiting, key);
    releaseKey(this.covered, key);
    releaseKey(this.playing, key);
  }

  releaseAll(): void {
    this.waiting.clear();
    this.covered.clear();
    this.keepOnly(0);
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
    const { covered } = this;
    for (let index = covered.length - 1; index >= 0; index--) if (!covered.get(index).held) covered.remove(index);
    if (this.waiting.length > 0) this.startNotes();
    this.waiting.clear();
    this.letGo();
  }

  tick(): void {
    const step = this.context.tickPeriod;
    this.sinceNote += step;
    const ringTime = this.hands.values.ringTime * MILLISECOND;
    const rang = this.sinceSound <= ringTime;
    this.sinceSound = this.playing.length > 0 ? 0 : this.sinceSound + step;
    // With no bow to hold, the hand lies across all the strings.
    if (rang && this.sinceSound > ringTime && this.hands.plucking) for (const finger of this.fingers) finger.hush();
    if (this.sinceSound > REST_TIME) this.hand.goHome();
    if (this.breaking && this.sinceNote > this.breakTime) this.bowTopOfChord();
    const owesRelease = this.sinceBreak < SHORTEST_TOP;
    this.sinceBreak += step;
    if (owesRelease && this.sinceBreak >= SHORTEST_TOP) this.letGo();
    for (const finger of this.fingers) finger.tick();
    this.arm.tick();
  }

  private leaveString(string: number): void {
    const exists = string >= 0 && string < STRING_COUNT;
    this.keepOnly(exists ? EVERY_STRING & ~(1 << string) : EVERY_STRING);
    if (exists) this.fingers[string].lift();
    if (this.playing.length === 0) this.arm.reset();
  }

  private letGo(): void {
    const { playing, covered } = this;
    let held = 0;
    let kept = 0;
    for (let index = 0; index < playing.length; index++) {
      const note = playing.get(index);
      if (note.held) held++;
      if (note.held || (this.context.controls.sustain && !note.overtaken)) kept |= 1 << note.string;
    }
    if (held === playing.length) return;
    // However short a chord is, its top is the tune, and is played.
    if (this.breaking) this.bowTopOfChord();
    if (this.sinceBreak < SHORTEST_TOP) return;
    let earlier = held === 0 ? covered.length - 1 : -1;
    while (earlier >= 0 && !covered.get(earlier).held) earlier--;
    if (earlier < 0) {
      this.keepOnly(kept);
      return;
    }
    this.chord.clear();
    this.chord.add().copy(covered.remove(earlier));
    this.play(true);
  }

  private startNotes(): void {
    const { waiting, playing, held } = this;
    const { values, marks, plucking } = this.hands;
    const { legato } = this.context.controls;
    held.clear();
    for (let index = 0; index < playing.length; index++) {
      const note = playing.get(index);
      if (note.held && indexOfPitch(waiting, note.soundingKey) < 0) held.add().copy(note);
    }
    this.chord.clear();
    if (this.sinceNote < CHORD_TIME && held.length > 0 && !legato) {
      this.addToChord(held);
      this.addToChord(waiting);
      this.play(true);
      return;
    }
    const short = values.shortStroke * MILLISECOND;
    this.breakTime = Math.min(canSlur(values.stroke) ? short : QUICK_BREAK * short, QUICK_BREAK * this.sinceNote);
    this.hand.hurried = this.sinceNote < HURRIED || plucking;
    const repeats = indexOfPitch(playing, waiting.get(0).soundingKey) >= 0;
    const joined = marks.slurred || legato || values.stroke === 'legato' || values.stroke === 'portato';
    const follows =
      held.length > 0 || (joined && this.sinceSound < LEGATO_GAP && (!repeats || values.stroke === 'portato'));
    const slurred = follows && canSlur(values.stroke) && !marks.bow && waiting.length <= 2;
    if (waiting.length === 1 && this.makeDoubleStop(waiting.get(0))) {
      this.place(slurred);
      return;
    }
    for (let index = 0; slurred && index < held.length; index++) this.cover(held.get(index));
    this.addToChord(waiting);
    this.play(slurred);
  }

  private addToChord(notes: Notes): void {
    for (let index = 0; index < notes.length; index++) insertByPitch(this.chord, notes.get(index)).overtaken = false;
  }

  private cover(note: Note): void {
    if (this.covered.full) this.covered.remove(0);
    const copy = this.covered.add().copy(note);
    copy.placed = copy.overtaken = false;
  }

  /** Joins a held note and the new one, if the hand can take that on a neighbouring string without shifting. */
  private makeDoubleStop(note: Note): boolean {
    const { hand, held, chord } = this;
    const { overlap, portamento } = this.hands.values;
    if (overlap === 'slur' || this.context.controls.legato || portamento > 0) return false;
    for (let index = held.length - 1; index >= 0; index--) {
      const other = held.get(index);
      const apart = note.soundingKey - other.soundingKey;
      const string = other.string + Math.sign(apart);
      if (Math.abs(apart) < NARROWEST_DOUBLE_STOP || string < 0 || string >= STRING_COUNT) continue;
      if (note.marks.string !== UNMARKED && note.marks.string !== string) continue;
      if (!hand.finger(note.soundingKey, string, note) || Math.abs(hand.shiftFor(note.interval)) > 1) continue;
      insertByPitch(chord, other).overtaken = true;
      insertByPitch(chord, note);
      return true;
    }
    return false;
  }

  /** Of a chord that the strings cannot hold, the top is kept, since that is where the tune is. */
  private play(slurred: boolean): void {
    const { chord } = this;
    while (chord.length > 0 && !(slurred && this.staysOnString()) && !this.hand.choose(chord))
      this.cover(chord.remove(0));
    if (chord.length > 0) this.place(slurred);
    else this.keepOnly(0);
  }

  /** A portamento stays on the string of the note before, where that can play it. */
  private staysOnString(): boolean {
    const { chord, playing } = this;
    if (this.hands.values.portamento === 0 || chord.length !== 1 || playing.length !== 1) return false;
    const from = playing.get(0);
    const to = chord.get(0);
    if (to.marks.string !== UNMARKED || !this.hand.finger(to.soundingKey, from.string, to)) return false;
    return Math.abs(to.interval - from.interval) <= WIDEST_SLIDE;
  }

  private place(slurred: boolean): void {
    const { chord, playing, hand, arm } = this;
    const { plucking } = this.hands;
    const before = stringsOf(playing);
    this.keepOnly(stringsOf(chord));
    playing.clear();
    this.breaking = chord.length > 2 && !plucking;
    this.sinceNote = 0;
    this.sinceBreak = Infinity;
    arm.start(loudestOf(chord), slurred);
    for (let index = 0; index < chord.length; index++) {
      const note = playing.add().copy(chord.get(index));
      const fresh = !note.placed;
      note.placed = true;
      if (fresh) {
        const finger = this.fingers[note.string];
        finger.nextSlideTime = 0;
        if (chord.length === 1 && !plucking) this.timeSlide(note, slurred && (before & (1 << note.string)) !== 0);
        finger.press(note, slurred);
        hand.reach(note);
        for (const other of this.fingers) other.giveWayTo(note);
      }
      if (this.breaking && index >= 2) arm.leave(note.string);
      else if (fresh || !(slurred || plucking)) arm.put(note);
    }
  }

  private timeSlide({ string, interval }: Note, slurredOnString: boolean): void {
    const finger = this.fingers[string];
    const shift = finger.fingered && this.sinceSound < LEGATO_GAP ? Math.abs(this.hand.shiftFor(interval)) : 0;
    if (shift > 0) finger.nextSlideTime = SHIFT_TIME + SHIFT_TIME_FOR_A_SEMITONE * shift;
    if (slurredOnString)
      finger.nextSlideTime = Math.max(finger.nextSlideTime, this.hands.values.portamento * MILLISECOND);
    else finger.nextSlideTime *= DETACHED_SHIFT;
  }

  /** The lower strings ring on under their fingers. */
  private bowTopOfChord(): void {
    const { playing, arm } = this;
    this.breaking = false;
    this.sinceBreak = 0;
    if (!canSlur(this.hands.values.stroke)) arm.restrike(loudestOf(playing));
    for (let index = 0; index < playing.length; index++) {
      if (index < playing.length - 2) arm.leave(playing.get(index).string);
      else arm.put(playing.get(index));
    }
  }

  /** Ends the notes on all other strings. `strings` has a bit for each. */
  private keepOnly(strings: number): void {
    const { playing } = this;
    let bowedGone = false;
    let lowerKept = false;
    for (let index = playing.length - 1, top = playing.length - 2; index >= 0; index--) {
      const { string } = playing.get(index);
      if (strings & (1 << string)) {
        lowerKept ||= index < top;
        continue;
      }
      bowedGone ||= index >= top;
      playing.remove(index);
      this.fingers[string].release();
      this.arm.leave(string);
    }
    // When the top of a chord is given up, the bow goes back to what is left.
    this.breaking = !this.hands.plucking && bowedGone && lowerKept;
  }

  private warnOfRange(key: number): void {
    const { openKeys, harmonics } = this.hands;
    this.warnedOfRange = true;
    this.context.warn(outOfReach(key, lowestKeyOf(openKeys, harmonics), highestKeyOf(openKeys)));
  }
}
