import type { Changes } from '../../patches/changes';

/** The parts of a bass that a change of its parameters has left to be worked out again. */
export class StaleParts {
  /** Their gauge and length, which all the other parts of a string follow from. */
  strings = false;
  neck = false;
  /** The strings' own, and how the two polarisations differ. */
  losses = false;
  hands = false;
  /** Where the pickups hear the strings, and how strongly. */
  pickups = false;
  sensitivity = false;
  circuit = false;
  amplifier = false;

  read(changes: Changes): void {
    this.strings = changes.invalidate('geometry', 'strings');
    this.neck = changes.invalidate('geometry', 'neck');
    this.losses = changes.invalidate('coefficients', 'strings');
    this.hands = changes.invalidate('coefficients', 'hands');
    this.pickups = changes.invalidate('coefficients', 'pickups');
    this.sensitivity = changes.invalidate('gain', 'pickups') || changes.invalidate('tone', 'pickups');
    this.circuit = this.sensitivity || changes.invalidate('gain', 'circuit') || changes.invalidate('tone', 'circuit');
    this.amplifier = changes.invalidate('tone', 'amplifier');
  }
}
