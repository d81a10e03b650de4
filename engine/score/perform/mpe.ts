// MPE spreads one player's notes over channels. This gathers them again, each with its bend as a curve of its own.
import type { PitchCurve } from '../../instruments/articulation';
import {
  CENTRE_BEND,
  CHANNEL_COUNT,
  Controller,
  endsNote,
  firstOf,
  type MidiMessage,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { Registered, RegisteredEntry } from '../../midi/registered';
import { CENT, type Seconds, type Semitones } from '../../units';

export interface ChannelEvent {
  readonly time: Seconds;
  /** A list is a system-exclusive message. */
  readonly event: MidiMessage | readonly number[];
  /** The file's track and the channel, as one number that sorts by both. */
  readonly source: number;
  /** Of a note that its channel bends alone. */
  readonly curve?: PitchCurve;
}

const UPPER_MANAGER = CHANNEL_COUNT - 1;
const USUAL_NOTE_RANGE: Semitones = 48;
/** A wheel that has rested for longer than this leaps to its next place. */
const LEAP: Seconds = 0.02;

/** The controllers that say which parameter the next data entry is for. */
export const CHOOSERS: readonly number[] = [
  Controller.registered,
  Controller.registeredFine,
  Controller.unregistered,
  Controller.unregisteredFine,
];

interface Zone {
  /** That of its announcement. */
  readonly source: number;
  members: number;
  range: Semitones;
}

interface HeldNote {
  readonly key: number;
  readonly start: Seconds;
  readonly curve: [Seconds, Semitones][];
}

interface ChannelState {
  readonly entry: RegisteredEntry;
  wheel: number;
  held: HeldNote[];
}

function bendTo({ start, curve }: HeldNote, time: Seconds, interval: Semitones): void {
  const age = time - start;
  const [lastAge, last] = curve[curve.length - 1];
  if (interval === last) return;
  if (age === lastAge) curve.pop();
  else if (age - lastAge > LEAP) curve.push([age - LEAP / 2, last]);
  curve.push([age, interval]);
}

/** What a message on one of a zone's member channels means to the whole zone. */
function gathered(message: MidiMessage, time: Seconds, state: ChannelState, zone: Zone): ChannelEvent[] {
  const own = { time, event: message, source: zone.source };
  const first = firstOf(message);
  if (startsNote(message)) {
    const note: HeldNote = { key: first, start: time, curve: [[0, state.wheel * zone.range]] };
    state.held = [...state.held.filter(({ key }) => key !== first), note];
    return [{ ...own, curve: note.curve }];
  }
  if (endsNote(message)) state.held = state.held.filter(({ key }) => key !== first);
  if (statusOf(message) === Status.channelPressure)
    return state.held.map(({ key }) => ({ ...own, event: midiMessage(Status.keyPressure, key, first) }));
  if (statusOf(message) !== Status.bend) return [own];
  state.wheel = (((secondOf(message) << 7) | first) - CENTRE_BEND) / CENTRE_BEND;
  for (const note of state.held) bendTo(note, time, state.wheel * zone.range);
  return [];
}

/** From its announcement by registered parameter 6, everything in a zone has the one source. */
export function gatherZones(events: readonly ChannelEvent[]): ChannelEvent[] {
  const zones = new Map<number, Zone>();
  const states = Array.from({ length: CHANNEL_COUNT }, (): ChannelState => ({
    entry: new RegisteredEntry(),
    wheel: 0,
    held: [],
  }));
  return events.flatMap((entry) => {
    const { time, event, source } = entry;
    if (typeof event !== 'number') return [entry];
    const channel = source % CHANNEL_COUNT;
    const state = states[channel];
    const isController = statusOf(event) === Status.controller;
    const entered = isController && state.entry.receive(firstOf(event), secondOf(event));
    const { number, coarse, fine } = state.entry;
    if (entered && number === Registered.mpeZone && channel % UPPER_MANAGER === 0) {
      const members = Math.min(UPPER_MANAGER, coarse);
      const other = zones.get(UPPER_MANAGER - channel);
      // The newer zone takes the channels that both ask for.
      if (other && members > 0) other.members = Math.min(other.members, CHANNEL_COUNT - 2 - members);
      zones.set(channel, { source: zones.get(channel)?.source ?? source, members, range: USUAL_NOTE_RANGE });
      return [];
    }
    const found = [...zones].find(([manager, { members }]) => members > 0 && Math.abs(channel - manager) <= members);
    if (!found) return [entry];
    const [manager, zone] = found;
    if (channel === manager) return [{ ...entry, source: zone.source }];
    if (!entered && !(isController && CHOOSERS.includes(firstOf(event)))) return gathered(event, time, state, zone);
    if (entered && number === Registered.bendRange) zone.range = coarse + fine * CENT;
    return [];
  });
}
