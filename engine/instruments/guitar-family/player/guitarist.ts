// The player: turns notes into fingerings, strums and slurs.
import { foldIntoRange, keyName } from '../../../dsp/pitch';
import type { Changes } from '../../../patches/changes';
import { RecordList } from '../../../record-list';
import { MILLISECOND, type Seconds } from '../../../units';
import { type ModelContext, NoteValues } from '../../context';
import { NO_STRING, type Place } from '../../fingering';
import type { Player } from '../../instrument';
import type { NoteMarks } from '../../note-marks';
import type { Knock } from '../gestures';
import { type FamilyValues, MOST_PATCH_STRINGS } from '../parameters';
import { designString } from '../string/string-design';
import { FingeringSearch } from './fingering';
import { Note } from './note';
import { fretFor, highestKeyOf, isReachable, lowestKeyOf, NO_FRET, partialFor } from './stops';
import { NO_KEY, type PlayedModel, StringVoice } from './string-voice';
import { PluckingHand } from './strokes';

/** After a longer rest, an alternating strum starts downwards again. */
const STRUM_MEMORY: Seconds = 0.45;
/** A slur needs a string that still rings well. */
const SLUR_MEMORY: Seconds = 2.5;
/** In release times: the hand stays on a string until nothing of its note is left. */
const MUTE_STAY = 1.5;
const MOST_ARRIVED = 2 * MOST_PATCH_STRINGS;

/** What else the hand can do on a guitar that has a top. */
export interface Knocker {
  /** Whether keys below the range knock. */
  readonly takesLowKeys: boolean;
  /** `spot` counts round the places that can be knocked. */
  knock(values: FamilyValues, spot: number, velocity: number): Knock;
}

export class Guitarist implements Player {
  private readonly values: FamilyValues;
  private readonly noteValues: NoteValues<FamilyValues>;
  private readonly hand: PluckingHand;
  private readonly voices: readonly StringVoice[];
  private readonly search = new FingeringSearch();
  /** Lowest first. When there are too many, the second lowest is left out, which keeps the bass and the tune. */
  private readonly arrived = new RecordList(MOST_ARRIVED + 1, () => new Note());
  /** The string of the last note, if that came alone. */
  private melody = NO_STRING;
  private sinceNote: Seconds = Infinity;
  private sinceStrum: Seconds = Infinity;
  private strummedDown = false;
  /** False until the first note, so that a score's own gestures are left alone. */
  private playing = false;
  private warnedOfRange = false;
  private warnedOfGap = false;

  constructor(
    private readonly model: PlayedModel,
    private readonly context: ModelContext<FamilyValues>,
    private readonly knocker?: Knocker,
  ) {
    this.values = context.values;
    this.noteValues = new NoteValues(context);
    this.hand = new PluckingHand(context);
    this.voices = Array.from(
      { length: MOST_PATCH_STRINGS },
      (_, string) => new StringVoice(model, context, this.noteValues, this.hand, string),
    );
  }

  private get home(): number {
    return Math.max(1, this.values.handPosition - this.values.capo) | 0;
  }

  load(): void {
    this.reset();
    this.designStrings();
    this.hand.spread.reset();
    this.sinceNote = Infinity;
    this.strummedDown = this.warnedOfRange = this.warnedOfGap = false;
  }

  update(changes: Changes): void {
    if (this.context.retuned) this.reset();
    if (changes.invalidate('geometry')) this.designStrings();
  }

  placeOf(key: number): Place | undefined {
    const string = this.voices.findIndex((voice) => voice.key === key);
    return string < 0 ? undefined : { string, fret: this.voices[string].fret };
  }

  noteOn(key: number, velocity: number, marks: NoteMarks): void {
    if (marks.handsOff) {
      if (marks.string >= 0 && marks.string < this.voices.length) this.voices[marks.string].lend();
      return;
    }
    const { openKeys, controls } = this.context;
    const values = this.noteValues.of(marks);
    const lowest = lowestKeyOf(values, openKeys);
    const highest = highestKeyOf(values, openKeys);
    const wanted = controls.notes.keyOf(key);
    if (this.knocker && (marks.knock || (wanted < lowest && this.knocker.takesLowKeys))) {
      this.model.perform(this.knocker.knock(values, Math.abs(lowest - 1 - wanted), velocity));
      return;
    }
    const pitch = foldIntoRange(wanted, lowest, highest) | 0;
    if (pitch !== wanted && !this.warnedOfRange) {
      this.warnedOfRange = true;
      this.context.warn(
        `notes outside ${keyName(lowest)} to ${keyName(highest)} are moved by octaves into that range.`,
      );
    }
    if (!this.warnedOfGap && !isReachable(values, openKeys, pitch)) {
      this.warnedOfGap = true;
      this.context.warn(`no string reaches ${keyName(pitch)} with this tuning and capo, so such notes are left out.`);
    }
    const { arrived } = this;
    for (let index = arrived.length - 1; index >= 0; index--)
      if (arrived.get(index).key === key && arrived.get(index).marks.string === marks.string) arrived.remove(index);
    let place = arrived.length;
    while (place > 0 && arrived.get(place - 1).pitch > pitch) place--;
    const note = arrived.insert(place);
    note.key = key;
    note.pitch = pitch;
    note.velocity = velocity;
    note.marks.copy(marks);
    note.down = true;
    if (arrived.full) arrived.remove(1);
  }

  noteOff(key: number): void {
    const { arrived } = this;
    for (const voice of this.voices) if (voice.key === key) voice.keyDown = false;
    for (let index = 0; index < arrived.length; index++)
      if (arrived.get(index).key === key) arrived.get(index).down = false;
  }

  releaseAll(): void {
    for (const voice of this.voices) voice.keyDown = false;
    for (let index = 0; index < this.arrived.length; index++) this.arrived.get(index).down = false;
  }

  reset(): void {
    for (const voice of this.voices) voice.reset();
    this.arrived.clear();
    this.melody = NO_STRING;
    this.sinceStrum = Infinity;
    this.playing = false;
  }

  controlsChanged(): void {
    // The pedals are read in `act`, and the wheels on each tick.
  }

  act(): void {
    if (this.arrived.length > 0) this.startNotes();
    this.tendStrings();
  }

  tick(): void {
    if (!this.playing) return;
    this.sinceNote += this.context.tickPeriod;
    this.sinceStrum += this.context.tickPeriod;
    for (const voice of this.voices) voice.tick();
    this.tendStrings();
  }

  private designStrings(): void {
    const { openKeys } = this.context;
    for (let string = 0; string < openKeys.length; string++)
      designString(this.values, openKeys[string], this.voices[string].design);
  }

  private startNotes(): void {
    const { arrived } = this;
    if (!this.playing) this.search.position = this.home;
    while (arrived.length > this.context.openKeys.length) arrived.remove(1);
    const alone = arrived.length === 1;
    for (let index = 0; index < arrived.length;) {
      if (this.slurTo(arrived.get(index), alone)) arrived.remove(index);
      else index++;
    }
    if (arrived.length > 0) this.strum();
    arrived.clear();
    this.sinceNote = 0;
    this.playing = true;
  }

  /** Gives the note its fret and partial on a string, and says whether that can play it. */
  private tryString(note: Note, string: number): boolean {
    const values = this.noteValues.of(note.marks);
    const aboveOpen = (note.pitch - this.context.openKeys[string] - this.values.capo) | 0;
    note.fret = fretFor(values, aboveOpen);
    note.partial = partialFor(values, aboveOpen);
    return note.fret !== NO_FRET;
  }

  /** The string that the note asks for, if that can play it. */
  private chosenFor(note: Note): number {
    const { string } = note.marks;
    return string >= 0 && string < this.context.openKeys.length && this.tryString(note, string) ? string : NO_STRING;
  }

  private slurTo(note: Note, alone: boolean): boolean {
    const chosen = this.chosenFor(note);
    const string = chosen === NO_STRING ? this.melody : chosen;
    const written = note.marks.slurred;
    if (string === NO_STRING || (!alone && !(written && chosen !== NO_STRING))) return false;
    const voice = this.voices[string];
    if (voice.key === NO_KEY || voice.due || this.sinceNote > SLUR_MEMORY) return false;
    if (!written && !this.context.controls.legato && !(this.values.legato === 'overlap' && voice.keyDown)) return false;
    if (!this.tryString(note, string) || note.partial !== 1 || voice.partial !== 1 || note.fret === voice.fret)
      return false;
    voice.slur(note);
    return true;
  }

  private hasArrived(key: number): boolean {
    for (let index = 0; index < this.arrived.length; index++) if (this.arrived.get(index).key === key) return true;
    return false;
  }

  private findFingering(): void {
    const { arrived, search } = this;
    const strings = this.context.openKeys.length;
    for (let string = 0; string < strings; string++) {
      // A key that is played again, or that only the pedal holds, gives up its string.
      const { key, keyDown, fret } = this.voices[string];
      search.held[string] = key !== NO_KEY && keyDown && !this.hasArrived(key) ? fret : NO_FRET;
    }
    for (let index = 0; index < arrived.length; index++) {
      const note = arrived.get(index);
      const chosen = this.chosenFor(note);
      for (let string = 0; string < strings; string++) {
        const allowed = chosen === NO_STRING || chosen === string;
        search.options[index][string] = allowed && this.tryString(note, string) ? note.fret : NO_FRET;
      }
    }
    search.home = this.home;
    search.run(arrived.length, strings);
  }

  private strum(): void {
    const { voices, arrived, search } = this;
    const before = search.position;
    this.findFingering();
    for (const voice of voices) if (this.hasArrived(voice.key)) voice.release();
    if (search.position !== before) this.shiftHand((search.position - before) | 0);
    let played = 0;
    for (let index = 0; index < arrived.length; index++) if (search.best[index] !== NO_STRING) played++;
    const { strum, strumTime } = this.noteValues.of(arrived.get(0).marks);
    if (played > 1) {
      const turned = strum === 'alternate' && this.strummedDown && this.sinceStrum < STRUM_MEMORY;
      this.strummedDown = strum !== 'up' && !turned;
      this.sinceStrum = 0;
    }
    this.melody = NO_STRING;
    for (let passed = 0, turn = 0; passed < voices.length; passed++) {
      const string = this.strummedDown ? passed : voices.length - 1 - passed;
      for (let index = 0; index < arrived.length; index++) {
        if (search.best[index] !== string) continue;
        this.tryString(arrived.get(index), string);
        // The first stroke has drawn the spread, which sets the pace of the whole strum.
        voices[string].wait = turn === 0 ? 0 : turn * strumTime * MILLISECOND * this.hand.spread.time;
        turn++;
        voices[string].pluck(arrived.get(index));
        if (played === 1) this.melody = string;
      }
    }
    const { melody } = this;
    if (melody !== NO_STRING)
      voices[melody].followThrough(voices[melody + 1 < this.context.openKeys.length ? melody + 1 : melody - 1]);
  }

  private shiftHand(frets: number): void {
    for (let string = 0; string < this.voices.length; string++) {
      let replucked = false;
      for (let index = 0; index < this.arrived.length; index++) replucked ||= this.search.best[index] === string;
      this.voices[string].shiftHand(frets, replucked);
    }
  }

  /** Ends the notes that nothing holds. Free strings ring along with any note, and are stopped with the last. */
  private tendStrings(): void {
    if (!this.playing) return;
    const { voices, values } = this;
    let ringing = false;
    for (const voice of voices) {
      if (voice.key !== NO_KEY && !voice.keyDown && !voice.due && !this.context.controls.sustain) voice.release();
      ringing ||= voice.key !== NO_KEY;
    }
    const stay = MUTE_STAY * values.releaseTime * MILLISECOND;
    for (let string = 0; string < this.context.openKeys.length; string++) {
      const voice = voices[string];
      if (voice.key !== NO_KEY || voice.lent) continue;
      const wanted = ringing && values.openStrings === 'ring';
      if (voice.muted ? voice.mutedFor > stay && this.model.sounding : wanted) voice.free();
      if (!wanted) voice.mute();
      else if (!voice.muted) voice.rest(true);
    }
  }
}
