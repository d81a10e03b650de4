import { NOTE_COUNT } from './notes';

/** Bits of a note's state. */
const DOWN = 1;
const CAUGHT = 2;

/** The middle pedal, which holds the notes whose keys were down when it was pressed. */
export class Sostenuto {
  private readonly notes = new Uint8Array(NOTE_COUNT);
  private pressed = false;

  constructor(private readonly release: (note: number) => void) {}

  keyDown(note: number): void {
    this.notes[note] |= DOWN;
  }

  keyUp(note: number): void {
    this.notes[note] &= ~DOWN;
    if (this.notes[note] === 0) this.release(note);
  }

  move(pressed: boolean): void {
    const { notes } = this;
    if (pressed === this.pressed) return;
    this.pressed = pressed;
    for (let note = 0; note < NOTE_COUNT; note++) {
      if (notes[note] === CAUGHT) this.release(note);
      notes[note] = notes[note] & DOWN ? DOWN | (pressed ? CAUGHT : 0) : 0;
    }
  }

  /** Forgets its notes, and releases none. */
  clear(): void {
    this.notes.fill(0);
    this.pressed = false;
  }
}
