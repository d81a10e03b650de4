import type { MidiEvent, MidiHeader } from 'midi-file';
import { InputError } from '../../errors';
import type { Seconds } from '../../units';
import {
  type Bar,
  barsUpTo,
  COMMON_TIME,
  endOf,
  type Grid,
  isMetre,
  lengthOfMetre,
  MAX_BARS,
  SAME_BEAT,
  type Tempo,
  USUAL_TEMPO,
} from '../model/grid';

export interface PlacedEvent {
  readonly track: number;
  readonly event: MidiEvent;
  readonly tick: number;
  time: Seconds;
}

const DEFAULT_SECONDS_PER_BEAT = 0.5;
const DROP_FRAME_CODE = 29;
const DROP_FRAME_RATE = 30000 / 1001;

/** Seconds per tick at a tempo. A file timed in film frames ignores the tempo. */
function tickLength(header: MidiHeader, secondsPerBeat: Seconds): Seconds {
  const { ticksPerBeat, framesPerSecond, ticksPerFrame } = header;
  if (ticksPerBeat) return secondsPerBeat / ticksPerBeat;
  if (!framesPerSecond || !ticksPerFrame) throw new InputError('this MIDI file has a time division of zero.');
  return 1 / (ticksPerFrame * (framesPerSecond === DROP_FRAME_CODE ? DROP_FRAME_RATE : framesPerSecond));
}

/** Merges the tracks in order of time. Those of format 2 are separate pieces, which follow one another. */
export function placeEvents(header: MidiHeader, tracks: readonly (readonly MidiEvent[])[]): PlacedEvent[] {
  const inSequence = header.format === 2;
  const placed: PlacedEvent[] = [];
  let tick = 0;
  tracks.forEach((events, track) => {
    if (!inSequence) tick = 0;
    for (const event of events) {
      // The reader gives a negative time for a number longer than the four bytes that the standard allows.
      if (!(event.deltaTime >= 0)) throw new InputError(`track ${track + 1} of this MIDI file has a damaged time.`);
      tick += event.deltaTime;
      placed.push({ track, event, tick, time: 0 });
    }
  });
  placed.sort((first, second) => first.tick - second.tick);

  let tempo = { tick: 0, time: 0, tickLength: tickLength(header, DEFAULT_SECONDS_PER_BEAT) };
  for (const entry of placed) {
    entry.time = tempo.time + (entry.tick - tempo.tick) * tempo.tickLength;
    if (entry.event.type === 'setTempo') {
      tempo = { ...entry, tickLength: tickLength(header, entry.event.microsecondsPerBeat / 1e6) };
    } else if (inSequence && entry.event.type === 'endOfTrack') {
      tempo = { ...entry, tickLength: tickLength(header, DEFAULT_SECONDS_PER_BEAT) };
    }
  }
  return placed;
}

/** A file timed in film frames gets the usual tempo and metre. */
export function gridOf({ ticksPerBeat, format }: MidiHeader, placed: readonly PlacedEvent[]): Grid {
  const last = placed.at(-1) ?? { tick: 0, time: 0 };
  if (!ticksPerBeat) return { tempos: [], bars: barsUpTo([], last.time / DEFAULT_SECONDS_PER_BEAT) };
  const tempos: Tempo[] = [];
  const bars: Bar[] = [];
  let current: Omit<Bar, 'start' | 'length'> = COMMON_TIME;
  /** A change of metre cuts short the bar that it falls in. */
  const fillTo = (beat: number, cuts: boolean): void => {
    for (let start; (start = endOf(bars)) < beat - SAME_BEAT && bars.length < MAX_BARS;) {
      bars.push({ ...current, start, length: Math.min(lengthOfMetre(current), cuts ? beat - start : Infinity) });
    }
  };
  for (const { event, tick } of placed) {
    const beat = tick / ticksPerBeat;
    if (event.type === 'setTempo') {
      tempos.push({ beat, bpm: 60e6 / Math.max(1, event.microsecondsPerBeat) });
    } else if (event.type === 'endOfTrack' && format === 2) {
      tempos.push({ beat, bpm: USUAL_TEMPO });
    } else if (event.type === 'timeSignature') {
      const metre = { count: event.numerator, unit: event.denominator };
      if (!isMetre(metre)) continue;
      fillTo(beat, true);
      current = { ...current, ...metre };
    } else if (event.type === 'keySignature' && Math.abs(event.key) <= 7) {
      fillTo(beat, false);
      current = { ...current, fifths: event.key };
    }
  }
  fillTo(last.tick / ticksPerBeat, false);
  return { bars, tempos };
}
