// Chasing: playing the events before a place in a piece that still hold there, so that it sounds as it would have.
import { Controller, endsNote, firstOf, startsNote, Status, statusOf } from '../../midi/messages';
import type { DirectGesture, StripEvent } from '../events';

/** These mean something only in their order, so none replaces an earlier one. */
const IN_SERIES: readonly number[] = [
  Controller.registered,
  Controller.registeredFine,
  Controller.unregistered,
  Controller.unregisteredFine,
  Controller.dataEntry,
  Controller.dataEntryFine,
];

/** A guitarist's fingers stay on their frets from a press until a lift. */
function isFingering({ gesture: { kind } }: DirectGesture): boolean {
  return kind === 'press' || kind === 'settle' || kind === 'lift';
}

/** Whether it sets the instrument or the mix up, and makes no sound. */
export function isChased(event: StripEvent): boolean {
  if (typeof event === 'number') return !startsNote(event) && !endsNote(event);
  return event.kind === 'gesture' ? isFingering(event) : event.kind !== 'note';
}

/** Equal for events of which only the later counts. */
function subjectOf(event: StripEvent, index: number): string {
  if (typeof event !== 'number') {
    if (event.kind !== 'gesture') return `${event.kind} ${event.key}`;
    const { string, fret } = event.gesture as { string?: number; fret?: number };
    return `finger ${String(string)} ${String(fret)}`;
  }
  const status = statusOf(event);
  if (status === Status.controller && IN_SERIES.includes(firstOf(event))) return `step ${index}`;
  return `midi ${status === Status.controller || status === Status.keyPressure ? event & 0xffff : event & 0xff}`;
}

/** Follows a piece from its start, and knows which of its events are still in force. */
export class ChaseState {
  private readonly latest = new Map<string, number>();

  get size(): number {
    return this.latest.size;
  }

  /** Their indices, in order. */
  get inForce(): Iterable<number> {
    return this.latest.values();
  }

  /** Returns whether that changed anything. */
  take(track: number, event: StripEvent, index: number): boolean {
    if (!isChased(event)) return false;
    const subject = `${track} ${subjectOf(event, index)}`;
    // Deleted first, since a map keeps the order in which its keys came.
    this.latest.delete(subject);
    if (typeof event === 'number' || event.kind !== 'gesture' || event.gesture.kind !== 'lift')
      this.latest.set(subject, index);
    return true;
  }
}
