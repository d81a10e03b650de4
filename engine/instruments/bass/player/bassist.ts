import { keyName } from '../../../dsp/pitch';
import type { Seconds } from '../../../units';
import { type ModelContext, NoteValues } from '../../context';
import { NO_STRING, type Place } from '../../fingering';
import type { Model, Player } from '../../instrument';
import type { NoteMarks } from '../../note-marks';
import type { BassGesture } from '../gestures';
import { type BassValues, hasSlideBar, MAX_STRINGS } from '../parameters';
import { CHORD_TIME, ChordFingering, chosenFor, MAX_WAITING } from './chord-fingering';
import { FrettingHand, NO_FRET, playableKey, playableRange } from './fretting-hand';
import { Note, NoteList } from './notes';
import { MAX_COVERED, StringVoice } from './string-voice';

/** After a rest this long the hand is back in first position. */
const REST_TIME: Seconds = 1.5;
const WIDEST_HAMMER = 7;
/** One fret is a stretch of the fingers. */
const SHORTEST_SHIFT = 2;
/** All that can be waiting or on a string, and the one that is arriving. */
const NOTE_COUNT = MAX_WAITING + MAX_STRINGS * (1 + MAX_COVERED) + 1;

/** Plays keys as a bassist would: one note to a string, low on the neck, shifting the hand as little as possible. */
export class Bassist implements Player {
  /** Those that the tuning has. */
  private voices: readonly StringVoice[];
  /** The first so many voices, for each count of strings. */
  private readonly voiceLists: readonly (readonly StringVoice[])[];
  private readonly notes = Array.from({ length: NOTE_COUNT }, () => new Note());
  private readonly waiting = new NoteList(MAX_WAITING + 1);
  private readonly noteValues: NoteValues<BassValues>;
  private readonly hand = new FrettingHand();
  private readonly chord: ChordFingering;
  private latest: StringVoice | undefined;
  private restTime: Seconds = 0;
  private warnedOfRange = false;

  constructor(
    model: Pick<Model<BassGesture>, 'perform'>,
    private readonly context: ModelContext<BassValues>,
  ) {
    this.noteValues = new NoteValues(context);
    this.chord = new ChordFingering(context, this.noteValues, this.hand);
    this.voices = Array.from(
      { length: MAX_STRINGS },
      (_, string) => new StringVoice(model, context, this.noteValues, string),
    );
    this.voiceLists = Array.from({ length: MAX_STRINGS + 1 }, (_, count) => this.voices.slice(0, count));
  }

  load(): void {
    for (const voice of this.voiceLists[MAX_STRINGS]) voice.load();
    this.restTime = 0;
    this.warnedOfRange = false;
    this.restring();
    for (const voice of this.voices) voice.muteIfIdle();
  }

  update(): void {
    if (this.context.retuned) this.restring();
  }

  placeOf(key: number): Place | undefined {
    const voice = this.voices.find(({ note }) => note?.key === key);
    const fret = voice?.note ? voice.fretFor(voice.note) : NO_FRET;
    return voice && fret !== NO_FRET ? { string: voice.string, fret } : undefined;
  }

  noteOn(key: number, velocity: number, marks: NoteMarks): void {
    const { waiting, voices, context } = this;
    if (marks.handsOff) {
      if (marks.string >= 0 && marks.string < voices.length) voices[marks.string].note = undefined;
      return;
    }
    const harmonic = this.noteValues.of(marks).articulation === 'harmonic';
    const wanted = context.controls.notes.keyOf(key);
    const note = this.spareNote();
    note.key = key;
    note.soundingKey = playableKey(context.openKeys, wanted, harmonic);
    note.velocity = velocity;
    note.held = true;
    note.marks.copy(marks);
    if (note.soundingKey !== wanted) this.warnOfRange(wanted, harmonic);
    const earlier = waiting.indexOfKey(key);
    if (earlier >= 0) waiting.remove(earlier);
    waiting.add(note);
    if (waiting.full) this.leaveOutHighest();
  }

  noteOff(key: number): void {
    this.waiting.release(key);
    for (const voice of this.voices) voice.release(key);
  }

  releaseAll(): void {
    this.waiting.clear();
    for (const voice of this.voices) voice.mute();
  }

  reset(): void {
    this.releaseAll();
    this.hand.goHome();
    this.latest = undefined;
  }

  controlsChanged(): void {
    // A pedal lifted and pressed again in one frame must still let its notes go.
    if (!this.context.controls.sustain && this.waiting.count === 0) this.liftFingers();
  }

  act(): void {
    const { waiting } = this;
    const alone = waiting.count === 1;
    for (let index = 0; index < waiting.count;) {
      if (this.trySlur(waiting.at(index), alone)) waiting.remove(index);
      else index++;
    }
    if (waiting.count > 0) this.startNotes();
    waiting.clear();
    this.liftFingers();
    for (const voice of this.voices) voice.muteIfIdle();
  }

  tick(): void {
    this.restTime += this.context.tickPeriod;
    for (const voice of this.voices) {
      voice.tick();
      voice.muteIfIdle();
      if (voice.note) this.restTime = 0;
    }
    if (this.restTime > REST_TIME) this.hand.goHome();
  }

  private restring(): void {
    const { openKeys } = this.context;
    this.reset();
    this.voices = this.voiceLists[openKeys.length];
    for (const voice of this.voices) voice.restring(openKeys);
  }

  private spareNote(): Note {
    let index = 0;
    while (this.isInUse(this.notes[index])) index++;
    return this.notes[index];
  }

  private isInUse(note: Note): boolean {
    for (const voice of this.voices) if (voice.note === note || voice.covered.indexOf(note) >= 0) return true;
    return this.waiting.indexOf(note) >= 0;
  }

  /** When the list is full, the highest note goes, since it would be the last to get a string. */
  private leaveOutHighest(): void {
    const { waiting } = this;
    let highest = 0;
    for (let index = 1; index < waiting.count; index++)
      if (waiting.at(index).soundingKey > waiting.at(highest).soundingKey) highest = index;
    waiting.remove(highest);
  }

  private liftFingers(): void {
    for (const voice of this.voices) {
      const { note, covered } = voice;
      if (!note || note.held) continue;
      covered.removeReleased();
      if (covered.count > 0) voice.slurTo(covered.remove(covered.count - 1));
      else if (!this.context.controls.sustain) voice.lift();
    }
  }

  private trySlur(note: Note, alone: boolean): boolean {
    const { values, controls } = this.context;
    const chosen = chosenFor(note, this.voices);
    const voice = chosen ?? this.latest;
    const written = note.marks.slurred;
    if (!voice?.note || voice.isHarmonic(note) || !(alone || (written && chosen))) return false;
    const fret = voice.fretFor(note);
    if (fret === NO_FRET || fret === voice.fret) return false;
    if (!written) {
      if (voice.age < CHORD_TIME) return false;
      if (!controls.legato && !(values.legato === 'overlap' && voice.note.held)) return false;
      if (values.slur === 'hammer' && !hasSlideBar(values) && Math.abs(fret - voice.fret) > WIDEST_HAMMER) return false;
    }
    voice.cover();
    voice.slurTo(note);
    this.hand.reach(fret);
    return true;
  }

  private startNotes(): void {
    const { chord, voices, waiting } = this;
    chord.choose(waiting, voices);
    for (const voice of voices) {
      const { note } = voice;
      if (note && (chord.moves(note, voice.string) || waiting.indexOfKey(note.key) >= 0)) voice.mute();
    }
    for (let index = 0; index < chord.notes.count; index++) {
      const string = chord.stringOf(index);
      if (string !== NO_STRING) this.startOn(voices[string], chord.notes.at(index));
    }
  }

  private startOn(voice: StringVoice, note: Note): void {
    if (voice.note === note) return;
    const from = this.hand.position;
    voice.start(note);
    this.hand.reach(voice.fretFor(note));
    if (this.latest && this.restTime < REST_TIME && Math.abs(this.hand.position - from) >= SHORTEST_SHIFT)
      this.idleVoiceNear(this.latest)?.hands.move('shift', from, this.hand.position);
    this.latest = voice;
  }

  /** The hand lies across the strings that it is not playing, and slides along them as it shifts. */
  private idleVoiceNear({ string }: StringVoice): StringVoice | undefined {
    let nearest: StringVoice | undefined;
    for (const voice of this.voices)
      if (!voice.note && (!nearest || Math.abs(voice.string - string) < Math.abs(nearest.string - string)))
        nearest = voice;
    return nearest;
  }

  private warnOfRange(key: number, harmonic: boolean): void {
    if (this.warnedOfRange) return;
    this.warnedOfRange = true;
    const { lowest, highest } = playableRange(this.context.openKeys, harmonic);
    this.context.warn(
      `${keyName(key)} is out of reach on this bass (${keyName(lowest)} to ${keyName(highest)}). ` +
        'Such notes are moved by octaves.',
    );
  }
}
