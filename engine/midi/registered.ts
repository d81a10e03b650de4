import { Controller, MAX_DATA, type MidiMessage, midiMessage, Status } from './messages';

export const Registered = {
  bendRange: 0,
  fineTuning: 1,
  coarseTuning: 2,
  vibratoDepth: 5,
  mpeZone: 6,
  none: 0x3fff,
} as const;

/** Sets a registered parameter. A fine value of 0 goes without saying. */
export function registeredMessages(channel: number, number: number, coarse: number, fine: number): MidiMessage[] {
  const status = Status.controller | channel;
  return [
    midiMessage(status, Controller.registered, number >> 7),
    midiMessage(status, Controller.registeredFine, number),
    midiMessage(status, Controller.dataEntry, coarse),
    ...(fine === 0 ? [] : [midiMessage(status, Controller.dataEntryFine, fine)]),
  ];
}

/** One channel's way through a registered parameter: first its number, then its value, each in two controllers. */
export class RegisteredEntry {
  number: number = Registered.none;
  coarse = 0;
  fine = 0;

  /** Returns whether the parameter has a new value. */
  receive(controller: number, value: number): boolean {
    switch (controller) {
      case Controller.registered:
        this.number = (value << 7) | (this.number & MAX_DATA);
        return false;
      case Controller.registeredFine:
        this.number = (this.number & ~MAX_DATA) | value;
        return false;
      case Controller.unregistered:
      case Controller.unregisteredFine:
        this.number = Registered.none;
        return false;
      case Controller.dataEntry:
        this.coarse = value;
        this.fine = 0;
        return true;
      case Controller.dataEntryFine:
        this.fine = value;
        return true;
      default:
        return false;
    }
  }
}
