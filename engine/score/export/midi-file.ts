// A timeline as a Standard MIDI File of format 1.
import { type MidiEvent, type MidiHeader, writeMidi } from 'midi-file';
import { clamp, lerp } from '../../dsp/scalar';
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
import type { ParameterValues } from '../../patches/parameters';
import type { Beats, Seconds } from '../../units';
import { Clock, type Grid, lengthOfMetre, SAME_BEAT, USUAL_TEMPO } from '../model/grid';
import { type Movement, valuesOf } from '../model/piece';
import { type PlayedNote, playedNotes, pluckedNotes } from '../model/played-notes';
import { fractionOf } from '../model/rhythm';
import type { Timeline, Track } from '../model/timeline';
import { alternating } from '../perform/ornaments';

const TICKS_PER_BEAT = 1920;
const MELODY_CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15];
const SLOWEST_BEAT = 0xffffff;
const USUAL_BEND_RANGE = 2;
const EVENTS_AT_ONCE = 16;
const [HEADER_BYTES, TRACK_HEADER_BYTES, TRACK_COUNT_OFFSET] = [14, 8, 10];
const TRACK_TAG = new TextEncoder().encode('MTrk');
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

/** The library's writer takes quadratic time over a track, so it is given a few events at a time. */
export function midiBytesOf(tracks: readonly MidiEvent[][], ticksPerBeat: number, format: 0 | 1 = 1): Uint8Array {
  const header = (count: number): MidiHeader => ({ format, numTracks: count, ticksPerBeat });
  const pieces = [writeMidi({ header: header(0), tracks: [] })];
  for (const events of tracks) {
    const body: number[] = [];
    for (let at = 0; at < events.length; at += EVENTS_AT_ONCE)
      body.push(
        ...writeMidi({ header: header(1), tracks: [events.slice(at, at + EVENTS_AT_ONCE)] }).slice(
          HEADER_BYTES + TRACK_HEADER_BYTES,
        ),
      );
    pieces.push([...TRACK_TAG, ...[24, 16, 8, 0].map((shift) => (body.length >> shift) & 0xff)], body);
  }
  const bytes = Uint8Array.from(pieces.flat());
  new DataView(bytes.buffer).setUint16(TRACK_COUNT_OFFSET, tracks.length);
  return bytes;
}

function tempoTrackOf({ bars, tempos }: Grid, title: string, movements: readonly Movement[]): Placed[] {
  const placed: Placed[] = title === '' ? [] : [{ tick: 0, turn: 0, event: trackName(title) }];
  for (const { beat, bpm } of tempos) {
    placed.push({
      tick: ticksOf(beat),
      turn: 0,
      event: { type: 'setTempo', meta: true, microsecondsPerBeat: Math.round(60e6 / bpm) },
    });
  }
  for (const { bar, title: text } of movements.filter((movement) => movement.bar < bars.length))
    placed.push({
      tick: ticksOf(bars[bar].start),
      turn: 0,
      event: { type: 'marker', meta: true, text: bytesOf(text) },
    });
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

/** What MIDI can say of the notes' articulations: slurs, vibrato and bends, which hold for the whole channel. */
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

/** A violinist's trill and tremolo are one note to the player, and several to MIDI. */
function bowedOut(note: PlayedNote, { player }: Track): PlayedNote[] {
  const { start, end, key, articulation } = note;
  const { trill = 'off', stroke } = { ...articulation?.parameters } as Partial<ParameterValues>;
  if (player?.patch.instrument !== 'violin' || (trill === 'off' && stroke !== 'tremolo')) return [note];
  const { trillRate, tremoloRate } = valuesOf(player);
  const rate = trill === 'off' ? Number(tremoloRate) : 2 * Number(trillRate);
  return alternating((end - start) * rate, trill === 'off' ? 0 : trill === 'tone' ? 2 : 1).map(
    ({ from, interval }, index, all) => ({
      ...note,
      start: lerp(start, end, from),
      end: lerp(start, end, all.at(index + 1)?.from ?? 1),
      key: Math.min(MAX_DATA, key + interval),
      articulation: index === 0 ? articulation : { ...articulation, slurred: trill !== 'off' },
    }),
  );
}

function partOf(track: Track, seconds: Seconds, clock: Clock, place: number): Placed[] {
  const channel = track.percussion ? PERCUSSION_CHANNEL : MELODY_CHANNELS[place % MELODY_CHANNELS.length];
  // Tracks on one channel would share its controllers, so each kit has a port of its own.
  const port = track.percussion ? place : Math.floor(place / MELODY_CHANNELS.length);
  const tickAt = (time: Seconds): number => ticksOf(clock.beatAt(time));
  const placed: Placed[] = [{ tick: 0, turn: 0, event: trackName(track.name) }];
  const add = (time: Seconds, turn: number, message: MidiMessage): void =>
    void placed.push({ tick: tickAt(time), turn, event: eventOf(message, channel) });
  if (port > 0) placed.push({ tick: 0, turn: 0, event: { type: 'portPrefix', meta: true, port } });
  if (track.program !== undefined) add(0, Turn.release, midiMessage(Status.program, track.program, 0));
  const notes = track.written
    ? pluckedNotes(track.events, track.written)
    : playedNotes(track.events, seconds)
        .flatMap((note) => bowedOut(note, track))
        .sort((first, second) => first.start - second.start);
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

export function midiFileOf(timeline: Timeline): Uint8Array {
  const { seconds, grid = { bars: [], tempos: [] }, title = '', piece } = timeline;
  const tracks = timeline.tracks.filter(({ muted }) => !muted);
  // Times are worked out from the tempos as the file can state them.
  const tempos = [...(grid.tempos.at(0)?.beat === 0 ? [] : [{ beat: 0, bpm: USUAL_TEMPO }]), ...grid.tempos].map(
    ({ beat, bpm }) => ({
      beat: ticksOf(beat) / TICKS_PER_BEAT,
      bpm: 60e6 / Math.min(SLOWEST_BEAT, Math.round(60e6 / bpm)),
    }),
  );
  const clock = new Clock({ ...grid, tempos });
  const end = ticksOf(clock.beatAt(seconds));
  const placeOf = (track: Track): number =>
    tracks.filter(({ percussion }) => percussion === track.percussion).indexOf(track);
  const parts = tracks.map((track) => partOf(track, seconds, clock, placeOf(track)));
  const all = [tempoTrackOf({ ...grid, tempos }, title, piece?.movements ?? []), ...parts];
  return midiBytesOf(
    all.map((placed) => trackOf(placed, end)),
    TICKS_PER_BEAT,
  );
}
