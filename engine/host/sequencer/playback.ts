// Feeds a part's events to its slot as their time comes, so that it can be muted, moved and looped while it plays.
import type { GuitarGesture } from '../../instruments/guitar/gestures';
import { CENTRE_DATA, Controller, endsNote, firstOf, midiMessage, startsNote, Status } from '../../midi/messages';
import type { Seconds } from '../../units';
import type { InstrumentEvent } from '../events';
import type { InstanceOptions, InstrumentInstance } from '../instrument-instance';
import { type Part, slotFor } from '../offline/arrangement';

const USUAL_CONTROLS = [
  midiMessage(Status.controller, Controller.reset, 0),
  midiMessage(Status.controller, Controller.volume, 100),
  midiMessage(Status.controller, Controller.pan, CENTRE_DATA),
];

/** What sets the instrument up, and makes no sound. */
function isSetting(event: InstrumentEvent): boolean {
  return typeof event === 'number' ? !startsNote(event) && !endsNote(event) : event.kind === 'parameter';
}

export class PartReader {
  readonly slot: InstrumentInstance;
  private next = 0;
  private muted = false;
  private readonly held = new Set<number>();
  private readonly changed = new Set<string>();

  constructor(
    public part: Part,
    private readonly options: InstanceOptions,
  ) {
    this.slot = slotFor({ ...part, events: [] }, options);
  }

  /** What is sounding stops at once. */
  mute(muted: boolean): void {
    if (muted && !this.muted) this.slot.schedule(0, midiMessage(Status.controller, Controller.silence, 0));
    this.muted = muted;
  }

  release(): void {
    for (const key of this.held) this.slot.schedule(0, midiMessage(Status.noteOff, key, 0));
    this.held.clear();
  }

  /** Goes to a time, with the controls, the parameters and any fingers as they would be there. */
  seek(time: Seconds): void {
    const { slot, part } = this;
    this.release();
    if (this.next > 0) for (const message of USUAL_CONTROLS) slot.schedule(0, message);
    for (const key of this.changed) slot.schedule(0, { kind: 'parameter', key, value: part.patch.parameters[key] });
    const fingers = new Map<string, InstrumentEvent>();
    const frame = this.frameOf(time);
    for (this.next = 0; this.next < part.events.length && this.frameOf(part.events[this.next].time) < frame;) {
      const { event } = part.events[this.next++];
      if (isSetting(event)) this.send(0, event);
      const gesture =
        typeof event !== 'number' && event.kind === 'gesture' ? (event.gesture as GuitarGesture) : undefined;
      if (gesture?.kind === 'press' || gesture?.kind === 'settle')
        fingers.set(`${gesture.string} ${gesture.fret}`, event);
      if (gesture?.kind === 'lift') fingers.delete(`${gesture.string} ${gesture.fret}`);
    }
    for (const event of fingers.values()) slot.schedule(0, event);
  }

  /** Spreads the piece's frames from `from` up to `to` over the slot's next `frames`. */
  read(from: number, to: number, frames: number): void {
    const { events } = this.part;
    for (let at; this.next < events.length && (at = this.frameOf(events[this.next].time)) < to;) {
      const { event } = events[this.next++];
      if (!this.muted || isSetting(event))
        this.send(this.slot.frame + Math.floor(((at - from) * frames) / (to - from)), event);
    }
  }

  private frameOf(time: Seconds): number {
    return Math.round(time * this.options.rate);
  }

  private send(frame: number, event: InstrumentEvent): void {
    if (typeof event !== 'number') {
      if (event.kind === 'parameter') this.changed.add(event.key);
      else if (event.kind === 'note') this.held.add(event.key);
    } else if (startsNote(event)) {
      this.held.add(firstOf(event));
    } else if (endsNote(event)) {
      this.held.delete(firstOf(event));
    }
    this.slot.schedule(frame, event);
  }
}
