// MIDI 1.0 channel messages, packed into one integer so that they travel without allocation.

export type MidiMessage = number;

export const Status = {
  noteOff: 0x80,
  noteOn: 0x90,
  keyPressure: 0xa0,
  controller: 0xb0,
  program: 0xc0,
  channelPressure: 0xd0,
  bend: 0xe0,
  system: 0xf0,
} as const;

export const Controller = {
  bank: 0,
  vibrato: 1,
  breath: 2,
  foot: 4,
  dataEntry: 6,
  volume: 7,
  pan: 10,
  expression: 11,
  bankFine: 32,
  dataEntryFine: 38,
  sustain: 64,
  sostenuto: 66,
  legato: 68,
  position: 74,
  unregisteredFine: 98,
  unregistered: 99,
  registeredFine: 100,
  registered: 101,
  silence: 120,
  reset: 121,
  releaseAll: 123,
} as const;

export const MAX_DATA = 127;
export const KEY_COUNT = 128;
export const CHANNEL_COUNT = 16;
/** General MIDI's, counted from 0. */
export const PERCUSSION_CHANNEL = 9;
export const CENTRE_DATA = 64;
export const CENTRE_BEND = 8192;

export function midiMessage(status: number, first: number, second: number): MidiMessage {
  return status | ((first & MAX_DATA) << 8) | ((second & MAX_DATA) << 16);
}

/** The kind of message, without its channel. */
export function statusOf(message: MidiMessage): number {
  return message & 0xf0;
}

/** From 0. */
export function channelOf(message: MidiMessage): number {
  return message & 0x0f;
}

export function onChannel(message: MidiMessage, channel: number): MidiMessage {
  return (message & ~0x0f) | channel;
}

export function firstOf(message: MidiMessage): number {
  return (message >> 8) & MAX_DATA;
}

export function secondOf(message: MidiMessage): number {
  return (message >> 16) & MAX_DATA;
}

/** A note-on with velocity 0 is a release. */
export function startsNote(message: MidiMessage): boolean {
  return statusOf(message) === Status.noteOn && secondOf(message) > 0;
}

export function endsNote(message: MidiMessage): boolean {
  return statusOf(message) === Status.noteOff || (statusOf(message) === Status.noteOn && secondOf(message) === 0);
}

/** The sustain, the sostenuto or the legato pedal. */
export function isPedal(message: MidiMessage): boolean {
  const controller = firstOf(message);
  return (
    statusOf(message) === Status.controller &&
    (controller === Controller.sustain || controller === Controller.sostenuto || controller === Controller.legato)
  );
}

export function liftsPedal(message: MidiMessage): boolean {
  return isPedal(message) && secondOf(message) < CENTRE_DATA;
}
