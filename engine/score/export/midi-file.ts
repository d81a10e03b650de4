// A timeline as a Standard MIDI File of format 1.
import { type MidiEvent, writeMidi } from 'midi-file';
import { clamp } from '../../dsp/scalar';
import { curveAt } from '../../instruments/articulation';
import {
  CENTRE_BEND,
  Controller,
  endsNote,
  firstOf,
  MAX_DATA,
  type MidiMessage,
  midiMessage,
  PERCUSSION_CHANNEL,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import type { Beats, Seconds } from '../../units';
import { Clock, type Grid, lengthOfMetre, SAME_BEAT, USUAL_TEMPO } from '../model/grid';
import { type PlayedNote, playedNotes, pluckedNotes } from '../model/played-notes';
import { fractionOf } from '../model/rhythm';
import type { Timeline, Track } from '../model/timeline';

const TICKS_PER_BEAT = 1920;
const MELODY_CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];
const SLOWEST_BEAT = 0xffffff;
const USUAL_BEND_RANGE = 2;
const BEND_STEP: Seconds = 0.01;
/** The order of what happens at one tick. */
const Turn = { release: 0, control: 1, note: 2, lateRelease: 3 } as const;

type Unplaced<Event = MidiEvent> = Event extends unknown ? Omit<Event, 'deltaTime'> : never;

interface Placed {
  readonly tick: number;
  readonly turn: number;
  readonly event: Unplaced;
}

/** The writer takes one character for each byte. */
const bytesOf = (text: string): string =>
  String.fromCharCode(...new TextEncoder().encode(text.normalize().slice(0, 200)));
const ticksOf = (beat: Beats): number => Math.max(0, Math.round(beat * TICKS_PER_BEAT));
const controller = (number: number, value: number): MidiMessage => midiMessage(Status.controller, number, value);

export function eventOf(message: MidiMessage, channel: number): Unplaced {
  const [first, second] = [firstOf(message), secondOf(message)];
  switch (statusOf(message)) {
    case Status.noteOn:
      return { type: 'noteOn', channel, noteNumber: first, velocity: second };
    case Status.noteOff:
      return { type: 'noteOff', channel, noteNumber: first, velocity: second };
    case Status.keyPressure:
      return { type: 'noteAftertouch', channel, noteNumber: first, amount: second };
    case Status.program:
      return { type: 'programChange', channel, programNumber: first };
    case Status.channelPressure:
      return { type: 'channelAftertouch', channel, amount: first };
    case Status.bend:
      return { type: 'pitchBend', channel, value: ((second << 7) | first) - CENTRE_BEND };
    default:
      return { type: 'controller', channel, controllerType: first, value: second };
  }
}

export function trackName(name: string): Unplaced {
  return { type: 'trackName', meta: true, text: bytesOf(name) };
}

export function trackOf(placed: Placed[], end: number): MidiEvent[] {
  placed.sort((first, second) => first.tick - second.tick || first.turn - second.turn);
  placed.push({ tick: Math.max(end, placed.at(-1)?.tick ?? 0), turn: 0, event: { type: 'endOfTrack', meta: true } });
  return placed.map(({ tick, event }, index) => ({ ...event, deltaTime: tick - (placed[index - 1]?.tick ?? 0) }));
}

function tempoTrackOf({ bars, tempos }: Grid, title: string): Placed[] {
  const placed: Placed[] = title === '' ? [] : [{ tick: 0, turn: 0, event: trackName(title) }];
  for (const { beat, bpm } of tempos) {
    placed.push({
      tick: ticksOf(beat),
      turn: 0,
      event: { type: 'setTempo', meta: true, microsecondsPerBeat: Math.round(60e6 / bpm) },
    });
  }
  bars.forEach((bar, index) => {
    const [tick, before] = [ticksOf(bar.start), index > 0 ? bars[index - 1] : undefined];
    // A pickup is a bar in a metre of its own.
    const [numerator, denominator] =
      Math.abs(bar.length - lengthOfMetre(bar)) < SAME_BEAT ? [bar.count, bar.unit] : fractionOf(bar.length);
    if (
      (before?.length !== bar.length || before.unit !== bar.unit) &&
      numerator < 256 &&
      Number.isInteger(Math.log2(denominator))
    ) {
      placed.push({
        tick,
        turn: 0,
        event: { type: 'timeSignature', meta: true, numerator, denominator, metronome: 24, thirtyseconds: 8 },
      });
    }
    if (bar.fifths !== undefined && bar.fifths !== before?.fifths)
      placed.push({ tick, turn: 0, event: { type: 'keySignature', meta: true, key: bar.fifths, scale: 0 } });
  });
  return placed;
}

/** What MIDI can say of the notes' manners: slurs, vibrato and bends, which hold for the whole channel. */
function articulationControls(notes: readonly PlayedNote[]): [Seconds, MidiMessage][] {
  const widest = notes.reduce(
    (most, { articulation }) =>
      Math.max(most, ...(articulation?.curve ?? []).map(([, interval]) => Math.abs(interval))),
    0,
  );
  const range = Math.max(USUAL_BEND_RANGE, Math.ceil(widest));
  const setup = [
    controller(Controller.registered, 0),
    controller(Controller.registeredFine, 0),
    controller(Controller.dataEntry, range),
  ];
  const controls = (range > USUAL_BEND_RANGE ? setup : []).map((message): [Seconds, MidiMessage] => [0, message]);
  const sent = new Map<string, number>([['wheel', CENTRE_BEND]]);
  const send = (name: string, time: Seconds, value: number, message: MidiMessage): void => {
    if (value !== (sent.get(name) ?? 0)) controls.push([time, message]);
    sent.set(name, value);
  };
  notes.forEach(({ start, end, articulation }, index) => {
    const [legato, vibrato] = [
      articulation?.slurred ? MAX_DATA : 0,
      Math.round(MAX_DATA * (articulation?.vibrato ?? 0)),
    ];
    send('legato', start, legato, controller(Controller.legato, legato));
    send('vibrato', start, vibrato, controller(Controller.vibrato, vibrato));
    const moves = Math.min(
      articulation?.curve?.at(-1)?.[0] ?? 0,
      end - start,
      (notes.at(index + 1)?.start ?? Infinity) - start - BEND_STEP,
    );
    for (let age = 0; age === 0 || age < moves + BEND_STEP; age += BEND_STEP) {
      const wheel = clamp(Math.round(CENTRE_BEND * (1 + curveAt(articulation, age) / range)), 0, 2 * CENTRE_BEND - 1);
      send('wheel', start + age, wheel, midiMessage(Status.bend, wheel, wheel >> 7));
    }
  });
  return controls;
}

function partOf(track: Track, seconds: Seconds, clock: Clock, place: number): Placed[] {
  const channel = track.percussion ? PERCUSSION_CHANNEL : MELODY_CHANNELS[place % MELODY_CHANNELS.length];
  const port = Math.floor(place / MELODY_CHANNELS.length);
  const tickAt = (time: Seconds): number => ticksOf(clock.beatAt(time));
  const placed: Placed[] = [{ tick: 0, turn: 0, event: trackName(track.name) }];
  const add = (time: Seconds, turn: number, message: MidiMessage): void =>
    void placed.push({ tick: tickAt(time), turn, event: eventOf(message, channel) });
  if (port > 0) placed.push({ tick: 0, turn: 0, event: { type: 'portPrefix', meta: true, port } });
  if (track.program !== undefined) add(0, Turn.release, midiMessage(Status.program, track.program, 0));
  const notes = track.written ? pluckedNotes(track.events, track.written) : playedNotes(track.events, seconds);
  for (const { time, event } of track.events)
    if (typeof event === 'number' && !startsNote(event) && !endsNote(event)) add(time, Turn.control, event);
  for (const [time, message] of articulationControls(notes)) add(time, Turn.control, message);
  const slurs = new Map(
    notes.filter(({ articulation }) => articulation?.slurred).map(({ start, key }) => [tickAt(start), key]),
  );
  for (const { start, end, key, velocity } of notes) {
    add(start, Turn.note, midiMessage(Status.noteOn, key, velocity));
    const late = tickAt(end) === tickAt(start) || (slurs.get(tickAt(end)) ?? key) !== key;
    add(end, late ? Turn.lateRelease : Turn.release, midiMessage(Status.noteOff, key, 64));
  }
  return placed;
}

export function midiFileOf({ tracks, seconds, grid = { bars: [], tempos: [] }, title = '' }: Timeline): Uint8Array {
  // Times are worked out from the tempos as the file can state them.
  const tempos = [...(grid.tempos.at(0)?.beat === 0 ? [] : [{ beat: 0, bpm: USUAL_TEMPO }]), ...grid.tempos].map(
    ({ beat, bpm }) => ({
      beat: ticksOf(beat) / TICKS_PER_BEAT,
      bpm: 60e6 / Math.min(SLOWEST_BEAT, Math.round(60e6 / bpm)),
    }),
  );
  const clock = new Clock({ ...grid, tempos });
  const end = ticksOf(clock.beatAt(seconds));
  const pitched = tracks.filter(({ percussion }) => !percussion);
  const parts = tracks.map((track) => partOf(track, seconds, clock, Math.max(0, pitched.indexOf(track))));
  const all = [tempoTrackOf({ ...grid, tempos }, title), ...parts].map((placed) => trackOf(placed, end));
  return Uint8Array.from(
    writeMidi({ header: { format: 1, numTracks: all.length, ticksPerBeat: TICKS_PER_BEAT }, tracks: all }),
  );
}
