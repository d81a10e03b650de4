import type { Seconds } from '../../../units';
import type { ModelContext, NoteValues } from '../../context';
import { NO_STRING, StringAssignment } from '../../fingering';
import { type BassValues, MAX_STRINGS } from '../parameters';
import { type FrettingHand, NO_FRET } from './fretting-hand';
import { type Note, NoteList } from './notes';
import type { StringVoice } from './string-voice';

/** Notes this close together are one chord: none is slurred from another, and they may trade strings. */
export const CHORD_TIME: Seconds = 0.03;
/** The most notes of one frame that are weighed against each other. */
export const MAX_WAITING = 64;

// Costs on the scale of FrettingHand.effort, each large enough to outweigh those before it.
const CUT_RINGING_COST = 8;
const MOVE_COST = 50;
const CUT_HELD_COST = 200;
const LEAVE_OUT_COST = 1000;

/** The string that the note asks for, if that can play it. */
export function chosenFor(note: Note, voices: readonly StringVoice[]): StringVoice | undefined {
  const { string } = note.marks;
  return string >= 0 && string < voices.length && voices[string].fretFor(note) !== NO_FRET ? voices[string] : undefined;
}

/** Finds strings for the notes that start together, and for those of the same chord that have only just spoken. */
export class ChordFingering {
  /** The first `spoken` of them are already on a string. */
  readonly notes = new NoteList(MAX_STRINGS + MAX_WAITING);
  private spoken = 0;
  private readonly assignment = new StringAssignment(MAX_STRINGS + MAX_WAITING, MAX_STRINGS);

  constructor(
    private readonly context: ModelContext<BassValues>,
    private readonly noteValues: NoteValues<BassValues>,
    private readonly hand: FrettingHand,
  ) {}

  choose(waiting: NoteList, voices: readonly StringVoice[]): void {
    const { notes, assignment } = this;
    notes.clear();
    for (const voice of voices) {
      const { note } = voice;
      if (note?.held && voice.age < CHORD_TIME && waiting.indexOfKey(note.key) < 0) notes.add(note);
    }
    this.spoken = notes.count;
    for (let index = 0; index < waiting.count; index++) notes.add(waiting.at(index));
    for (let index = 0; index < notes.count; index++) this.priceNote(index, voices);
    assignment.solve(notes.count, voices.length);
  }

  /** Or NO_STRING. */
  stringOf(index: number): number {
    return this.assignment.strings[index];
  }

  /** Whether the note on a string has to leave it for another, or for none. */
  moves(note: Note, string: number): boolean {
    return this.hasSpoken(note) && this.stringOf(this.notes.indexOf(note)) !== string;
  }

  private hasSpoken(note: Note): boolean {
    const index = this.notes.indexOf(note);
    return index >= 0 && index < this.spoken;
  }

  private priceNote(index: number, voices: readonly StringVoice[]): void {
    const { assignment } = this;
    const note = this.notes.at(index);
    const chosen = chosenFor(note, voices);
    // A new note goes before one that has already spoken, and among new ones the bass of the chord goes first.
    assignment.costs[assignment.cell(index, NO_STRING)] =
      (index < this.spoken ? 1 : 2) * LEAVE_OUT_COST - note.soundingKey;
    for (const voice of voices) {
      const cell = assignment.cell(index, voice.string);
      const fret = voice.fretFor(note);
      if (fret === NO_FRET || (chosen ?? voice) !== voice) {
        assignment.costs[cell] = Infinity;
      } else if (voice.note?.key === note.key) {
        assignment.costs[cell] = 0;
      } else {
        const { stroke, articulation } = this.noteValues.of(note.marks);
        // There is nothing to tap an open string onto.
        const awkward = stroke === 'tap' && fret === 0 ? MOVE_COST : 0;
        const effort = this.hand.effort(fret, articulation === 'harmonic');
        assignment.costs[cell] = effort + awkward + (index < this.spoken ? MOVE_COST : 0) + this.costOfCutting(voice);
      }
    }
  }

  private costOfCutting({ note }: StringVoice): number {
    if (!note || this.hasSpoken(note)) return 0;
    if (note.held) return CUT_HELD_COST;
    return this.context.controls.sustain ? CUT_RINGING_COST : 0;
  }
}
