// The notes that a track's events play, each with its start and its end.
import { keyFrequency, OCTAVE } from '../../dsp/pitch';
import { clamp } from '../../dsp/scalar';
import type { StripEvent, TimedEvent } from '../../host/events';
import type { Articulation } from '../../instruments/articulation';
import type { GuitarData } from '../../instruments/guitar/data';
import type { GuitarGesture } from '../../instruments/guitar-family/gestures';
import { GUITAR_PARAMETERS } from '../../instruments/guitar/parameters';
import { endsNote, firstOf, MAX_DATA, secondOf, startsNote } from '../../midi/messages';
import type { Seconds } from '../../units';
import { openKeysIn } from './names';
import type { WrittenFor } from './timeline';

export interface PlayedNote {
  readonly start: Seconds;
  end: Seconds;
  readonly key: number;
  readonly velocity: number;
  readonly articulation?: Articulation;
}

export function startedKeyOf(event: StripEvent): number | undefined {
  if (typeof event !== 'number') return event.kind === 'note' ? event.key : undefined;
  return startsNote(event) ? firstOf(event) : undefined;
}

/** A note that is never released lasts to the `end`, or until its key is struck again. */
export function playedNotes(events: readonly TimedEvent<StripEvent>[], end: Seconds): PlayedNote[] {
  const notes: PlayedNote[] = [];
  const held = new Map<number, PlayedNote[]>();
  const begin = (note: PlayedNote): void => {
    const before = held.get(note.key) ?? [];
    if (before.at(0)?.start !== note.start) for (const earlier of before.splice(0)) earlier.end = note.start;
    before.push(note);
    held.set(note.key, before);
    notes.push(note);
  };
  for (const { time: start, event } of events) {
    if (typeof event !== 'number') {
      if (event.kind === 'note' && !event.articulation.handsOff) begin({ ...event, start, end });
    } else if (startsNote(event)) {
      begin({ start, end, key: firstOf(event), velocity: secondOf(event) });
    } else if (endsNote(event)) {
      for (const note of held.get(firstOf(event)) ?? []) note.end = start;
      held.delete(firstOf(event));
    }
  }
  return notes;
}

const LONGEST_PLUCK: Seconds = 2;
const HARDEST_PLUCK = 5;

/** What the guitar commands play: each pluck sounds the highest fret that is held on its string. */
export function pluckedNotes(events: readonly TimedEvent[], { patch, parameters }: WrittenFor): PlayedNote[] {
  const open =
    (patch?.data as GuitarData | undefined)?.strings?.map(({ length, tension, massPerLength }) =>
      Math.round(OCTAVE * Math.log2(Math.sqrt(tension / massPerLength) / (2 * length) / keyFrequency(0))),
    ) ?? openKeysIn({ tuning: GUITAR_PARAMETERS.tuning.default, ...parameters, capo: 0 });
  const fingers = open.map(() => new Set([0]));
  const ringing = new Map<number, PlayedNote>();
  const notes: PlayedNote[] = [];
  for (const { time, event } of events) {
    const gesture =
      typeof event !== 'number' && event.kind === 'gesture' ? (event.gesture as GuitarGesture) : undefined;
    if (!gesture || gesture.kind === 'knock' || gesture.string >= open.length) continue;
    const held = fingers[gesture.string];
    if (gesture.kind === 'press' || gesture.kind === 'settle') held.add(gesture.fret);
    if (gesture.kind === 'lift' || gesture.kind === 'slide') held.delete(gesture.fret);
    if (gesture.kind === 'slide') held.add(gesture.targetFret);
    if (gesture.kind !== 'pluck') continue;
    const before = ringing.get(gesture.string);
    if (before) before.end = Math.min(before.end, time);
    const key = clamp(open[gesture.string] + Math.max(0, ...held), 0, MAX_DATA);
    const velocity = clamp(Math.round(MAX_DATA * Math.sqrt(Math.abs(gesture.force) / HARDEST_PLUCK)), 1, MAX_DATA);
    notes.push({ start: time, end: time + LONGEST_PLUCK, key, velocity });
    ringing.set(gesture.string, notes[notes.length - 1]);
  }
  return notes;
}
