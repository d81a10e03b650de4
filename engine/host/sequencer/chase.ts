// Chasing: playing the events before a place in a piece that still hold there, so that it sounds as it would have.
import { channelOf, Controller, endsNote, firstOf, secondOf, startsNote, Status, statusOf } from '../../midi/messages';
import type { DirectGesture, StripEvent } from '../events';

/** Data entry goes to the parameter that these have chosen. */
const SELECTORS: readonly number[] = [
  Controller.registered,
  Controller.registeredFine,
  Controller.unregistered,
  Controller.unregisteredFine,
];

/** One channel's way through its registered parameters. */
interface Selection {
  /** Each selector's last move, in the order in which they came. */
  readonly moves: Map<number, { readonly index: number; readonly position: number }>;
  coarseEntry: number[];
}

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
function subjectOf(event: StripEvent): string {
  if (typeof event !== 'number') {
    if (event.kind !== 'gesture') return `${event.kind} ${event.key}`;
    const { string, fret } = event.gesture as { string?: number; fret?: number };
    return `finger ${String(string)} ${String(fret)}`;
  }
  const status = statusOf(event);
  return `midi ${status === Status.controller || status === Status.keyPressure ? event & 0xffff : event & 0xff}`;
}

/** Follows a piece from its start, and knows which of its events are still in force. */
export class ChaseState {
  private readonly latest = new Map<string, readonly number[]>();
  private readonly selections = new Map<string, Selection>();

  get size(): number {
    return this.latest.size;
  }

  /** Their indices, in the order in which to play them. */
  get inForce(): number[] {
    return [...this.latest.values()].flat();
  }

  /** Returns whether that changed anything. */
  take(track: number, event: StripEvent, index: number): boolean {
    if (!isChased(event)) return false;
    const isLift = typeof event !== 'number' && event.kind === 'gesture' && event.gesture.kind === 'lift';
    if (typeof event !== 'number' || !this.takeRegistered(track, event, index))
      this.keep(`${track} ${subjectOf(event)}`, isLift ? [] : [index]);
    return true;
  }

  private keep(subject: string, indices: readonly number[]): void {
    // Deleted first, since a map keeps the order in which its keys came.
    this.latest.delete(subject);
    if (indices.length > 0) this.latest.set(subject, indices);
  }

  /** Each parameter keeps its last value, with the messages that chose it, so a file may repeat them without end. */
  private takeRegistered(track: number, message: number, index: number): boolean {
    const controller = statusOf(message) === Status.controller ? firstOf(message) : -1;
    const isEntry = controller === Controller.dataEntry || controller === Controller.dataEntryFine;
    if (!isEntry && !SELECTORS.includes(controller)) return false;
    const channel = `${track} selection ${channelOf(message)}`;
    const selection: Selection = this.selections.get(channel) ?? { moves: new Map<number, never>(), coarseEntry: [] };
    this.selections.set(channel, selection);
    const { moves } = selection;
    if (!isEntry) {
      moves.delete(controller);
      moves.set(controller, { index, position: secondOf(message) });
    }
    const choosing = [...moves.values()].map((move) => move.index);
    if (isEntry) {
      const chosen = [...moves].map(([selector, { position }]) => `${selector}=${position}`).join();
      const entry =
        controller === Controller.dataEntry ? (selection.coarseEntry = [index]) : [...selection.coarseEntry, index];
      this.keep(`${channel} ${chosen}`, [...choosing, ...entry]);
    }
    this.keep(channel, choosing);
    return true;
  }
}
