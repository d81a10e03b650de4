// What a strip can be asked to play.
import type { Articulation } from '../instruments/articulation';
import type { Gesture } from '../instruments/instrument';
import { type MidiMessage, startsNote } from '../midi/messages';
import type { ParameterValue } from '../patches/parameters';
import type { Seconds } from '../units';

/** Of the instrument. The value has been checked against its declaration. */
export interface ParameterChange {
  readonly kind: 'parameter';
  readonly key: string;
  readonly value: ParameterValue;
}

/** The same for a strip or the master. */
export interface MixChange extends Omit<ParameterChange, 'kind'> {
  readonly kind: 'mix';
}

/** Goes straight to the model, past the player. */
export interface DirectGesture {
  readonly kind: 'gesture';
  readonly gesture: Gesture;
}

/** A note-on that says more than MIDI can. An ordinary note-off ends it. */
export interface WrittenNote {
  readonly kind: 'note';
  readonly key: number;
  readonly velocity: number;
  readonly articulation: Articulation;
}

export type InstrumentEvent = MidiMessage | WrittenNote | ParameterChange | DirectGesture;
export type StripEvent = InstrumentEvent | MixChange;

export interface TimedEvent<Event = InstrumentEvent> {
  readonly time: Seconds;
  readonly event: Event;
}

/** What reached a strip's instrument from a performer. */
export interface PlayedEvent {
  readonly time: Seconds;
  readonly strip: number;
  readonly event: MidiMessage | ParameterChange;
  /** Of a note: its string, and the technique that was in force. */
  readonly articulation?: Articulation;
}

export function isNoteStart(event: StripEvent): boolean {
  return typeof event === 'number' ? startsNote(event) : event.kind === 'note' && !event.articulation.handsOff;
}
