// A piece as the sequencer reads it: the events of all its tracks in one list, in order of time. It is all numbers in
// shared memory, so a piece of any length reaches the audio thread without being copied.
//
// An event's code is a MIDI message, or below zero the complement of its place in `numbers`, where it is one of:
//
//   | note or handsOff | note-on | marks ... |      | change | layout | index | value |      | gesture or fingering | shape | numbers ... |
import type { Gesture } from '../../instruments/instrument';
import { packArticulation } from '../../instruments/note-marks';
import { midiMessage, Status } from '../../midi/messages';
import type { Seconds } from '../../units';
import type { StripEvent, TimedEvent } from '../events';
import { layoutOfInstrument, LAYOUTS, MASTER_LAYOUT, STRIP_LAYOUT } from '../records';
import { ChaseState, isChased } from './chase';

/** Where a track's events go. */
export type Route =
  | {
      readonly to: 'strip';
      readonly strip: number;
      /** The one that its events are written for. Another gets only the plain MIDI of them. */
      readonly instrument: string;
      /** Heard only while the metronome is on, or counting in. */
      readonly click?: boolean;
    }
  /** To every strip that hears the message's channel, as from a MIDI input. */
  | { readonly to: 'input' }
  | { readonly to: 'master' };

export interface SequenceTrack {
  readonly route: Route;
  /** In order of time. */
  readonly events: readonly TimedEvent<StripEvent>[];
}

export const EventKind = { note: 0, handsOff: 1, change: 2, gesture: 3, fingering: 4 } as const;

/** Gestures that differ only in their numbers. The sequencer writes each one's into `record`, and plays that. */
export interface GestureShape {
  readonly record: Gesture;
  readonly fields: readonly string[];
}

export interface PackedEvents {
  readonly times: Float64Array;
  /** Each event's place among the routes. */
  readonly tracks: Int32Array;
  readonly codes: Int32Array;
  readonly numbers: Float64Array;
  readonly shapes: readonly GestureShape[];
  /**
   * Snapshots of what still holds at some of the events, such as the last move of each controller. A seek starts from the
   * last one before it, so its work does not grow with the piece. Each is that event's index, and a span of `inForce`.
   */
  readonly checkpoints: Int32Array;
  readonly inForce: Int32Array;
}

export interface Sequence {
  readonly routes: readonly Route[];
  readonly events: PackedEvents;
}

export const CHECKPOINT_NUMBERS = 3;
const LEAST_CHECKPOINT_GAP = 64;

interface ListedEvent extends TimedEvent<StripEvent> {
  readonly track: number;
}

function sharedFloats(numbers: readonly number[]): Float64Array {
  const array = new Float64Array(new SharedArrayBuffer(numbers.length * Float64Array.BYTES_PER_ELEMENT));
  array.set(numbers);
  return array;
}

function sharedIntegers(numbers: readonly number[]): Int32Array {
  const array = new Int32Array(new SharedArrayBuffer(numbers.length * Int32Array.BYTES_PER_ELEMENT));
  array.set(numbers);
  return array;
}

function checkpointsOf(events: readonly ListedEvent[]): Pick<PackedEvents, 'checkpoints' | 'inForce'> {
  const checkpoints = [0, 0, 0];
  const inForce: number[] = [];
  const state = new ChaseState();
  let [last, start, changed] = [0, 0, false];
  events.forEach(({ track, event }, index) => {
    // With gaps as long as the lists, all the checkpoints together are about as large as the sequence.
    if (index - last >= Math.max(LEAST_CHECKPOINT_GAP, state.size)) {
      if (changed) start = inForce.length;
      for (const held of changed ? state.inForce : []) inForce.push(held);
      checkpoints.push((last = index), start, inForce.length);
      changed = false;
    }
    changed = state.take(track, event, index) || changed;
  });
  return { checkpoints: sharedIntegers(checkpoints), inForce: sharedIntegers(inForce) };
}

class EventPacker {
  readonly numbers: number[] = [];
  readonly shapes: GestureShape[] = [];
  private readonly shapeIndices = new Map<string, number>();

  codeOf(event: StripEvent, route: Route): number {
    if (typeof event === 'number') return event;
    const code = ~this.numbers.length;
    for (const number of this.pack(event, route)) this.numbers.push(number);
    return code;
  }

  private pack(event: Exclude<StripEvent, number>, route: Route): number[] {
    if (event.kind === 'gesture') {
      const entries = Object.entries(event.gesture).filter(
        (entry): entry is [string, number] => typeof entry[1] === 'number',
      );
      const shape = this.shapeOf(
        event.gesture,
        entries.map(([field]) => field),
      );
      return [isChased(event) ? EventKind.fingering : EventKind.gesture, shape, ...entries.map(([, value]) => value)];
    }
    const layout =
      route.to !== 'strip' ? MASTER_LAYOUT : event.kind === 'mix' ? STRIP_LAYOUT : layoutOfInstrument(route.instrument);
    if (event.kind === 'note') {
      const { key, velocity, articulation } = event;
      const kind = articulation.handsOff ? EventKind.handsOff : EventKind.note;
      return [kind, midiMessage(Status.noteOn, key, velocity), ...packArticulation(articulation, LAYOUTS[layout])];
    }
    const index = LAYOUTS[layout].indexOf(event.key);
    return [EventKind.change, layout, index, LAYOUTS[layout].numberOf(index, event.value)];
  }

  private shapeOf(gesture: Gesture, fields: readonly string[]): number {
    const name = JSON.stringify(gesture, (_, value: unknown) => (typeof value === 'number' ? 0 : value));
    const index = this.shapeIndices.get(name) ?? this.shapes.push({ record: { ...gesture }, fields }) - 1;
    this.shapeIndices.set(name, index);
    return index;
  }
}

/** Events at one time keep the order of their tracks, and their order within each. */
export function sequenceOf(tracks: readonly SequenceTrack[]): Sequence {
  const routes = tracks.map(({ route }) => route);
  const listed = tracks
    .flatMap(({ events }, track): ListedEvent[] => {
      let latest: Seconds = -Infinity;
      return events.map(({ time, event }) => ({ time: (latest = Math.max(latest, time)), event, track }));
    })
    .sort((first, second) => first.time - second.time);
  const packer = new EventPacker();
  const events = {
    times: sharedFloats(listed.map(({ time }) => time)),
    tracks: sharedIntegers(listed.map(({ track }) => track)),
    codes: sharedIntegers(listed.map(({ event, track }) => packer.codeOf(event, routes[track]))),
    numbers: sharedFloats(packer.numbers),
    shapes: packer.shapes,
    ...checkpointsOf(listed),
  };
  return { routes, events };
}
