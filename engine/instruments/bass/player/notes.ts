import { NoteMarks } from '../../note-marks';

export class Note {
  /** The key that was pressed, and the one that sounds after moving into range. */
  key = 0;
  soundingKey = 0;
  velocity = 0;
  held = false;
  readonly marks = new NoteMarks();
}

/** Notes in order, in room that never grows. */
export class NoteList {
  count = 0;
  private readonly notes: Note[];

  constructor(capacity: number) {
    this.notes = new Array<Note>(capacity).fill(new Note());
  }

  get full(): boolean {
    return this.count === this.notes.length;
  }

  at(index: number): Note {
    return this.notes[index];
  }

  /** -1 for a note that it does not hold. */
  indexOf(note: Note): number {
    for (let index = 0; index < this.count; index++) if (this.notes[index] === note) return index;
    return -1;
  }

  indexOfKey(key: number): number {
    for (let index = 0; index < this.count; index++) if (this.notes[index].key === key) return index;
    return -1;
  }

  /** The caller sees that there is room. */
  add(note: Note): void {
    this.notes[this.count++] = note;
  }

  remove(index: number): Note {
    const note = this.notes[index];
    this.count--;
    for (let later = index; later < this.count; later++) this.notes[later] = this.notes[later + 1];
    return note;
  }

  release(key: number): void {
    for (let index = 0; index < this.count; index++) if (this.notes[index].key === key) this.notes[index].held = false;
  }

  removeReleased(): void {
    for (let index = this.count - 1; index >= 0; index--) if (!this.notes[index].held) this.remove(index);
  }

  clear(): void {
    this.count = 0;
  }
}
