import { keyName } from '../../../dsp/pitch';
import { keysOfTuning } from '../../../patches/parameters';
import type { Seconds } from '../../../units';
import type { Articulation } from '../../articulation';
import { assignStrings, NO_STRING, type Place } from '../../fingering';
import type { Model, ModelContext, Player } from '../../legacy';
import type { BassGesture } from '../gestures';
import type { BassValues } from '../parameters';
import { type Fingering, fingeringOn, FrettingHand, playableKey, playableRange } from './fretting-hand';
import { type Note, StringVoice } from './string-voice';

/** Notes this close together are one chord: none is slurred from another, and they may trade strings. */
const CHORD_TIME: Seconds = 0.03;
/** After a rest this long the hand is back in first position. */
const REST_TIME: Seconds = 1.5;
const WIDEST_HAMMER = 7;

// Costs on the scale of FrettingHand.effort, each large enough to outweigh those before it.
const CUT_RINGING_COST = 8;
const MOVE_COST = 50;
const CUT_HELD_COST = 200;
const LEAVE_OUT_COST = 1000;

/** Plays keys as a bassist would: one note to a string, low on the neck, shifting the hand as little as possible. */
export class Bassist implements Player {
  protected voices: StringVoice[] = [];
  private openKeys: number[] = [];
  private tuning = '';
  private waiting: Note[] = [];
  private latest: StringVoice | undefined;
  private readonly hand = new FrettingHand();
  private restTime: Seconds = 0;
  private warnedOfRange = false;

  constructor(
    private readonly model: Pick<Model<BassGesture>, 'perform'>,
    protected readonly context: ModelContext,
  ) {
    this.reconfigure();
  }

  private get values(): BassValues {
    return this.context.values as BassValues;
  }

  private isHarmonic(articulation: Articulation | undefined): boolean {
    return (articulation?.parameters?.articulation ?? this.values.articulation) === 'harmonic';
  }

  placeOf(key: number): Place | undefined {
    const voice = this.voices.find(({ note }) => note?.key === key);
    const fingering = voice?.note && this.fingeringOf(voice.note, voice);
    return fingering && { string: voice.string, fret: fingering.fret };
  }

  reconfigure(): void {
    if (this.values.tuning === this.tuning) return;
    this.reset();
    this.tuning = this.values.tuning;
    this.openKeys = keysOfTuning(this.tuning);
    this.voices = this.openKeys.map((openKey, string) => {
      const higherStrings = this.openKeys.filter((other) => other > openKey).length;
      return new StringVoice(this.model, this.context, string, openKey, higherStrings);
    });
  }

  noteOn(key: number, velocity: number, articulation?: Articulation): void {
    if (articulation?.handsOff) {
      const voice = this.voices.find(({ string }) => string === articulation.string);
      if (voice) voice.note = undefined;
      return;
    }
    const harmonic = this.isHarmonic(articulation);
    const wanted = this.context.controls.notes.keyOf(key);
    const soundingKey = playableKey(this.openKeys, wanted, harmonic);
    if (soundingKey !== wanted) this.warnOfRange(wanted, harmonic);
    this.waiting = this.waiting.filter((note) => note.key !== key);
    this.waiting.push({ key, soundingKey, velocity, articulation, held: true });
  }

  noteOff(key: number): void {
    for (const note of [...this.waiting, ...this.voices.flatMap((voice) => [voice.note, ...voice.covered])]) {
      if (note?.key === key) note.held = false;
    }
  }

  releaseAll(): void {
    this.waiting = [];
    for (const voice of this.voices) voice.mute();
  }

  reset(): void {
    this.releaseAll();
    this.hand.goHome();
    this.latest = undefined;
  }

  controlsChanged(): void {
    // A pedal lifted and pressed again in one frame must still let its notes go.
    if (!this.context.controls.sustain && this.waiting.length === 0) this.liftFingers();
  }

  act(): void {
    if (this.waiting.length > 0) this.waiting = this.waiting.filter((note) => !this.trySlur(note));
    if (this.waiting.length > 0) this.startNotes();
    this.waiting.length = 0;
    this.liftFingers();
  }

  tick(): void {
    this.restTime += this.context.tickPeriod;
    for (const voice of this.voices) {
      voice.tick();
      if (voice.note) this.restTime = 0;
    }
    if (this.restTime > REST_TIME) this.hand.goHome();
  }

  private liftFingers(): void {
    for (const voice of this.voices) {
      if (!voice.note || voice.note.held) continue;
      voice.covered = voice.covered.filter((note) => note.held);
      const earlier = voice.covered.pop();
      if (earlier) voice.slurTo(earlier);
      else if (!this.context.controls.sustain) voice.mute();
    }
  }

  private fingeringOf(note: Note, voice: StringVoice): Fingering | undefined {
    return fingeringOn(voice.openKey, note.soundingKey, this.isHarmonic(note.articulation));
  }

  /** The string that the note asks for, if that can play it. */
  private chosenFor(note: Note): StringVoice | undefined {
    return this.voices.find((voice) => voice.string === note.articulation?.string && this.fingeringOf(note, voice));
  }

  private trySlur(note: Note): boolean {
    const { values } = this;
    const chosen = this.chosenFor(note);
    const voice = chosen ?? this.latest;
    const written = note.articulation?.slurred === true;
    if (!voice?.note || this.isHarmonic(note.articulation) || (this.waiting.length > 1 && !(written && chosen)))
      return false;
    const fret = this.fingeringOf(note, voice)?.fret;
    if (fret === undefined || fret === voice.fret) return false;
    if (!written) {
      if (voice.age < CHORD_TIME) return false;
      if (!this.context.controls.legato && !(values.legato === 'overlap' && voice.note.held)) return false;
      if (values.slur === 'hammer' && Math.abs(fret - voice.fret) > WIDEST_HAMMER) return false;
    }
    voice.covered = [...voice.covered, voice.note].filter((earlier) => earlier.held);
    voice.slurTo(note);
    this.hand.reach(fret);
    return true;
  }

  private startNotes(): void {
    const isRestruck = (note: Note): boolean => this.waiting.some(({ key }) => key === note.key);
    const chordMates = this.voices.flatMap(({ note, age }) =>
      note?.held && age < CHORD_TIME && !isRestruck(note) ? [note] : [],
    );
    const notes = [...chordMates, ...this.waiting];
    const strings = assignStrings(
      notes.map((note) => this.voices.map((voice) => this.costOf(note, voice, chordMates))),
      // A new note goes before one that has already spoken, and among new ones the bass of the chord goes first.
      notes.map((note) => (chordMates.includes(note) ? 1 : 2) * LEAVE_OUT_COST - note.soundingKey),
    );
    for (const voice of this.voices) {
      if (!voice.note) continue;
      const hasMoved = chordMates.includes(voice.note) && strings[notes.indexOf(voice.note)] !== voice.string;
      if (hasMoved || isRestruck(voice.note)) voice.mute();
    }
    notes.forEach((note, index) => {
      if (strings[index] !== NO_STRING) this.startOn(this.voices[strings[index]], note);
    });
  }

  private startOn(voice: StringVoice, note: Note): void {
    const fingering = this.fingeringOf(note, voice);
    if (!fingering || voice.note === note) return;
    voice.start(note, fingering);
    this.hand.reach(fingering.fret);
    this.latest = voice;
  }

  private costOf(note: Note, voice: StringVoice, chordMates: readonly Note[]): number {
    const fingering = this.fingeringOf(note, voice);
    if (!fingering || (this.chosenFor(note) ?? voice) !== voice) return Infinity;
    const present = voice.note;
    if (present?.key === note.key) return 0;
    // There is nothing to tap an open string onto.
    const awkward =
      (note.articulation?.parameters?.stroke ?? this.values.stroke) === 'tap' && fingering.fret === 0 ? MOVE_COST : 0;
    const cost = this.hand.effort(fingering) + awkward + (chordMates.includes(note) ? MOVE_COST : 0);
    if (!present || chordMates.includes(present)) return cost;
    if (present.held) return cost + CUT_HELD_COST;
    return cost + (this.context.controls.sustain ? CUT_RINGING_COST : 0);
  }

  private warnOfRange(key: number, harmonic: boolean): void {
    if (this.warnedOfRange) return;
    this.warnedOfRange = true;
    const { lowest, highest } = playableRange(this.openKeys, harmonic);
    this.context.warn(
      `${keyName(key)} is out of reach on this bass (${keyName(lowest)} to ${keyName(highest)}). ` +
        'Such notes are moved by octaves.',
    );
  }
}
