import type { NoteMarks } from '../../instruments/note-marks';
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
import type { StripValues } from '../parameters';
import type { StripConfig } from './edits';
import { isSequenced, Origin } from './origins';
import { curvedVelocity } from './velocity';

const NOT_HELD = -1;
const MOST_STRINGS = 8;

export function hearsChannel({ mode, channel: wanted }: StripValues, channel: number): boolean {
  if (wanted === 0 || mode === 'mpe') return true;
  return channel + 1 >= wanted && channel + 1 < wanted + (mode === 'strings' ? MOST_STRINGS : 1);
}

type Listener = Pick<StripConfig, 'group' | 'port'> & { readonly values: StripValues };

/** A null port is one that no strip has been tied to. A score's track hears only if it has been given a channel. */
export function hearsPort({ group, port: own, values }: Listener, port: string | null): boolean {
  return (group === 'set' || values.channel > 0) && (own === null || own === port || port === Origin.file);
}

/**
 * The keys on the screen stand for the keyboard that plays the selected strip. So they also reach the strips of the
 * set that hear its input and its channel, which are its splits and layers.
 */
export function sharesKeyboard(selected: Listener, other: Listener): boolean {
  if (selected.group !== 'set' || other.group !== 'set') return false;
  return hearsPort(other, selected.port) && hearsChannel(other.values, Math.max(0, selected.values.channel - 1));
}

/** The key that sounds for one that is pressed, if any does. */
export function keyInZone({ lowestKey, highestKey, transpose }: StripValues, pressed: number): number | undefined {
  const key = pressed + transpose;
  return pressed < lowestKey || pressed > highestKey || key < 0 || key > MAX_DATA ? undefined : key;
}

/**
 * The part of the keyboard that reaches one instrument. A release follows the note that it ends, so no change of
 * range, channel or transposition can leave a note hanging.
 */
export class KeyZone {
  private readonly heldAs = new Int8Array(CHANNEL_COUNT * KEY_COUNT).fill(NOT_HELD);
  private readonly heldFrom = new Array<string>(CHANNEL_COUNT * KEY_COUNT).fill('');
  private heldCount = 0;

  constructor(
    private readonly values: StripValues,
    private readonly send: (message: MidiMessage, origin: string, marks?: NoteMarks) => void,
  ) {}

  /** Whether it is a release or aftertouch of a key that is down here, which the strip takes on any channel. */
  follows(message: MidiMessage): boolean {
    const aboutKey = endsNote(message) || statusOf(message) === Status.keyPressure;
    return aboutKey && this.heldAs[noteNumber(channelOf(message), firstOf(message))] !== NOT_HELD;
  }

  /** Returns false for a key outside the zone. What is `direct` keeps its key and its velocity, wherever it lies. */
  pass(origin: string, event: MidiMessage, direct: boolean, marks?: NoteMarks): boolean {
    const starts = startsNote(event);
    const pressed = firstOf(event);
    const note = noteNumber(channelOf(event), pressed);
    if (endsNote(event)) {
      // A key that is lifted on the screen must not end a song's note.
      if (isSequenced(origin) === isSequenced(this.heldFrom[note])) this.release(note);
    } else if (starts || statusOf(event) === Status.keyPressure) {
      // Pressure may have no note to follow: a drummer grabs a cymbal after its note has ended.
      const key = !starts && this.heldAs[note] !== NOT_HELD ? this.heldAs[note] : this.keyFor(pressed, direct);
      if (key === undefined) return false;
      if (starts) this.hold(origin, note, key);
      this.send(
        midiMessage(event & 0xff, key, starts ? this.velocityFor(secondOf(event), direct) : secondOf(event)),
        origin,
        marks,
      );
    } else {
      this.send(event, origin);
    }
    return true;
  }

  /** Forgets its keys, and sends nothing. */
  clear(): void {
    this.heldAs.fill(NOT_HELD);
    this.heldCount = 0;
  }

  releaseFrom(origin: string, kept?: Uint8Array): void {
    for (let note = 0; this.heldCount > 0 && note < this.heldAs.length; note++)
      if (this.heldFrom[note] === origin && !kept?.[note % KEY_COUNT]) this.release(note);
  }

  private keyFor(pressed: number, direct: boolean): number | undefined {
    return direct ? pressed : keyInZone(this.values, pressed);
  }

  private velocityFor(velocity: number, direct: boolean): number {
    return direct ? velocity : curvedVelocity(this.values, velocity);
  }

  private hold(origin: string, note: number, key: number): void {
    if (this.heldAs[note] !== key) {
      this.release(note);
      this.heldCount++;
    }
    this.heldAs[note] = key;
    this.heldFrom[note] = origin;
  }

  private release(note: number): void {
    const key = this.heldAs[note];
    if (key === NOT_HELD) return;
    this.heldAs[note] = NOT_HELD;
    this.heldCount--;
    this.send(midiMessage(Status.noteOff | Math.floor(note / KEY_COUNT), key, 0), this.heldFrom[note]);
  }
}
