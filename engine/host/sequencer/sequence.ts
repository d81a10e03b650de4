// A piece as the sequencer reads it: the events of all its tracks in one list, in order of time.
import type { Seconds } from '../../units';
import type { StripEvent, TimedEvent } from '../events';
import { ChaseState } from './chase';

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

/** The events before an index that still hold there, such as the last move of each controller. */
export interface Checkpoint {
  readonly index: number;
  readonly inForce: Int32Array;
}

export interface Sequence {
  readonly routes: readonly Route[];
  readonly times: Float64Array;
  /** Each event's place in `routes`. */
  readonly tracks: Uint16Array;
  /** A MIDI message, or below zero the complement of a place in `records`. */
  readonly codes: Int32Array;
  readonly records: readonly Exclude<StripEvent, number>[];
  /** A seek starts from the last one before it, so its work does not grow with the piece. */
  readonly checkpoints: readonly Checkpoint[];
}

const LEAST_CHECKPOINT_GAP = 64;

export function eventAt({ codes, records }: Pick<Sequence, 'codes' | 'records'>, index: number): StripEvent {
  const code = codes[index];
  return code < 0 ? records[~code] : code;
}

/** The number of events before a frame. */
export function indexOfFrame({ times }: Sequence, frame: number, rate: number): number {
  let low = 0;
  for (let high = times.length; low < high;) {
    const middle = (low + high) >> 1;
    if (Math.round(times[middle] * rate) < frame) low = middle + 1;
    else high = middle;
  }
  return low;
}

function checkpointsOf(sequence: Pick<Sequence, 'tracks' | 'codes' | 'records'>): Checkpoint[] {
  const checkpoints: Checkpoint[] = [{ index: 0, inForce: new Int32Array(0) }];
  const state = new ChaseState();
  let changes = 0;
  for (let index = 0; index < sequence.codes.length; index++) {
    const last = checkpoints[checkpoints.length - 1];
    // With gaps as long as the lists, all the checkpoints together are no larger than the sequence.
    if (index - last.index >= Math.max(LEAST_CHECKPOINT_GAP, state.size)) {
      checkpoints.push({ index, inForce: changes > 0 ? Int32Array.from(state.inForce) : last.inForce });
      changes = 0;
    }
    if (state.take(sequence.tracks[index], eventAt(sequence, index), index)) changes++;
  }
  return checkpoints;
}

/** Events at one time keep the order of their tracks, and their order within each. */
export function sequenceOf(tracks: readonly SequenceTrack[]): Sequence {
  const count = tracks.reduce((sum, { events }) => sum + events.length, 0);
  const listed = { times: new Float64Array(count), tracks: new Uint16Array(count), codes: new Int32Array(count) };
  const records: Sequence['records'][number][] = [];
  let index = 0;
  tracks.forEach(({ events }, track) => {
    let latest: Seconds = -Infinity;
    for (const { time, event } of events) {
      listed.times[index] = latest = Math.max(latest, time);
      listed.tracks[index] = track;
      listed.codes[index++] = typeof event === 'number' ? event : ~(records.push(event) - 1);
    }
  });
  const order = Int32Array.from(listed.codes.keys()).sort(
    (first, second) => listed.times[first] - listed.times[second] || first - second,
  );
  const sorted = {
    times: listed.times.map((_, at) => listed.times[order[at]]),
    tracks: listed.tracks.map((_, at) => listed.tracks[order[at]]),
    codes: listed.codes.map((_, at) => listed.codes[order[at]]),
    records,
  };
  return { ...sorted, routes: tracks.map(({ route }) => route), checkpoints: checkpointsOf(sorted) };
}
