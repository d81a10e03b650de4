import { NoteMarks } from '../../note-marks';

/** A note that has arrived, and is still to be given a string. */
export class Note {
  key = 0;
  /** The key that sounds, after any move into the range. */
  pitch = 0;
  velocity = 0;
  readonly marks = new NoteMarks();
  down = false;
  /** Where it lies on the string that is being tried. */
  fret = 0;
  partial = 1;
}
