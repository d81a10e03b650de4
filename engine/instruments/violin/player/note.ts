import type { RecordList } from '../../../record-list';
import type { Semitones } from '../../../units';
import { NoteMarks } from '../../note-marks';
import type { Fingering } from './fingering';

/** A note, and where it is played once it has a place. It is copied from list to list. */
export class Note implements Fingering {
  /** The key that was pressed, and the one that sounds after moving into range. */
  key = 0;
  soundingKey = 0;
  velocity = 0;
  readonly marks = new NoteMarks();
  held = false;
  /** It sounds already, on this string. */
  placed = false;
  /** A later note has joined it, so the pedal does not hold it. */
  overtaken = false;
  string = 0;
  interval: Semitones = 0;
  partial = 1;

  copy(other: Note): this {
    this.key = other.key;
    this.soundingKey = other.soundingKey;
    this.velocity = other.velocity;
    this.marks.copy(other.marks);
    this.held = other.held;
    this.placed = other.placed;
    this.overtaken = other.overtaken;
    this.string = other.string;
    this.interval = other.interval;
    this.partial = other.partial;
    return this;
  }
}

export type Notes = RecordList<Note>;

export function releaseKey(notes: Notes, key: number): void {
  for (let index = 0; index < notes.length; index++) if (notes.get(index).key === key) notes.get(index).held = false;
}

/** Or -1. */
export function indexOfPitch(notes: Notes, soundingKey: number): number {
  let index = notes.length - 1;
  while (index >= 0 && notes.get(index).soundingKey !== soundingKey) index--;
  return index;
}

/** Into a list that is lowest first. */
export function insertByPitch(notes: Notes, note: Note): Note {
  let index = notes.length;
  while (index > 0 && notes.get(index - 1).soundingKey > note.soundingKey) index--;
  return notes.insert(index).copy(note);
}

export function loudestOf(notes: Notes): number {
  let velocity = 0;
  for (let index = 0; index < notes.length; index++) velocity = Math.max(velocity, notes.get(index).velocity);
  return velocity;
}

/** A bit for each string that has one of them. */
export function stringsOf(notes: Notes): number {
  let strings = 0;
  for (let index = 0; index < notes.length; index++) strings |= 1 << notes.get(index).string;
  return strings;
}
