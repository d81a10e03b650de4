import { Controller, MAX_DATA } from './messages';

export const Registered = {
  bendRange: 0,
  fineTuning: 1,
  coarseTuning: 2,
  vibratoDepth: 5,
  mpeZone: 6,
  none: 0x3fff,
} as const;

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
