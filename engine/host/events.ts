import type { Articulation } from '../instruments/articulation';
import type { Gesture } from '../instruments/instrument';
import type { MidiMessage } from '../midi/messages';
import type { ParameterValue } from '../patches/parameters';
import type { Seconds } from '../units';

/** A value that has been checked against its declaration. */
export interface ParameterChange {
  readonly kind: 'parameter';
  readonly key: string;
  readonly value: ParameterValue;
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

export interface TimedEvent {
  readonly time: Seconds;
  readonly event: InstrumentEvent;
}

/** Events in order of their frames. Those on one frame keep the order in which they came. */
export class EventQueue {
  private readonly frames: number[] = [];
  private readonly events: InstrumentEvent[] = [];
  private head = 0;
  private end = 0;

  get nextFrame(): number {
    return this.head < this.end ? this.frames[this.head] : Infinity;
  }

  add(frame: number, event: InstrumentEvent): void {
    let index = this.end++;
    for (; index > this.head && this.frames[index - 1] > frame; index--) {
      this.frames[index] = this.frames[index - 1];
      this.events[index] = this.events[index - 1];
    }
    this.frames[index] = frame;
    this.events[index] = event;
  }

  drop(unwanted: (event: InstrumentEvent) => boolean): void {
    const { end } = this;
    this.end = this.head;
    for (let index = this.head; index < end; index++)
      if (!unwanted(this.events[index])) this.add(this.frames[index], this.events[index]);
  }

  clear(): void {
    this.head = this.end = 0;
  }

  take(): InstrumentEvent {
    const event = this.events[this.head++];
    // The storage is used again, so live playing does not allocate.
    if (this.head === this.end) this.clear();
    return event;
  }
}
