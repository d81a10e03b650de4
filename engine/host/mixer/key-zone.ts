import { clamp } from '../../dsp/scalar';
import {
  CHANNEL_COUNT,
  channelOf,
  endsNote,
  firstOf,
  KEY_COUNT,
  MAX_DATA,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { noteNumber } from '../../midi/notes';
import { PERCENT } from '../../units';
import type { StripValues } from '../parameters';

const NOT_HELD = -1;
/** At its ends, the curve raises velocity to this power or to its inverse. */
const STEEPEST_CURVE = 3;
const MOST_STRINGS = 8;

export function curvedVelocity(velocity: number, curve: number): number {
  return clamp(Math.round(MAX_DATA * (velocity / MAX_DATA) ** (STEEPEST_CURVE ** (-curve * PERCENT))), 1, MAX_DATA);
}

/**
 * The part of the keyboard that reaches one instrument. A release follows the note that it ends, so no change of
 * range, channel or transposition can leave a note hanging.
 */
export class KeyZone {
  private readonly heldAs = new Int8Array(CHANNEL_COUNT * KEY_COUNT).fill(NOT_HELD);
  private readonly heldFrom = new Array<string>(CHANNEL_COUNT * KEY_COUNT).fill('');

  constructor(
    private readonly values: StripValues,
    private readonly send: (message: MidiMessage) => void,
  ) {}

  hearsChannel(channel: number): boolean {
    const { mode, channel: wanted } = this.values;
    if (wanted === 0 || mode === 'mpe') return true;
    return channel + 1 >= wanted && channel + 1 < wanted + (mode === 'strings' ? MOST_STRINGS : 1);
  }

  /** Takes the messages that are about a key that is already down, and says whether this was one. */
  follow(message: MidiMessage): boolean {
    const ends = endsNote(message);
    if (!ends && statusOf(message) !== Status.keyPressure) return false;
    const note = noteNumber(channelOf(message), firstOf(message));
    if (ends) this.release(note);
    else if (this.heldAs[note] !== NOT_HELD)
      this.send(midiMessage(message & 0xff, this.heldAs[note], secondOf(message)));
    // A drummer grabs a cymbal after its note has ended.
    else return !this.hearsChannel(channelOf(message));
    return true;
  }

  /** Takes any other message on a channel that it hears. */
  pass(port: string, message: MidiMessage): void {
    const starts = startsNote(message);
    if (!starts && statusOf(message) !== Status.keyPressure) {
      this.send(message);
      return;
    }
    const { lowestKey, highestKey, transpose, velocityCurve } = this.values;
    const pressed = firstOf(message);
    const key = pressed + transpose;
    if (pressed < lowestKey || pressed > highestKey || key < 0 || key > MAX_DATA) return;
    if (starts) {
      const note = noteNumber(channelOf(message), pressed);
      if (this.heldAs[note] !== key) this.release(note);
      this.heldAs[note] = key;
      this.heldFrom[note] = port;
    }
    this.send(
      midiMessage(message & 0xff, key, starts ? curvedVelocity(secondOf(message), velocityCurve) : secondOf(message)),
    );
  }

  releaseFrom(port: string): void {
    for (let note = 0; note < this.heldAs.length; note++) if (this.heldFrom[note] === port) this.release(note);
  }

  private release(note: number): void {
    if (this.heldAs[note] === NOT_HELD) return;
    this.send(midiMessage(Status.noteOff | Math.floor(note / KEY_COUNT), this.heldAs[note], 0));
    this.heldAs[note] = NOT_HELD;
  }
}
