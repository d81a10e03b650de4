// Plays a piece into a timeline.
import { InputError } from '../../errors';
import type { InstrumentEvent, TimedEvent } from '../../host/events';
import { midiMessage, Status } from '../../midi/messages';
import type { ParameterValue } from '../../patches/parameters';
import type { Seconds } from '../../units';
import { programOf } from '../model/general-midi';
import { Clock, endOf } from '../model/grid';
import { MAX_ITEMS, type Piece, type PieceTrack, valuesOf } from '../model/piece';
import { MAX_SECONDS, type Timeline, type Track } from '../model/timeline';
import { withStolenTime } from './ornaments';
import { GRACE_TIME, type Stroke, Strokes } from './strokes';

/** The order of what happens at one time. A note that is slurred from must still be held when the next begins. */
const Turn = { release: 0, control: 1, note: 2, slurredRelease: 3 } as const;
const SAME_TIME: Seconds = 1e-7;
const RELEASE_VELOCITY = 64;

interface Entry extends TimedEvent {
  readonly turn: number;
}

/** Makes times that differ only by rounding equal, so that they cannot fall on two frames. */
export function onTimeGrid(time: Seconds): Seconds {
  return Math.round(time / SAME_TIME) / Math.round(1 / SAME_TIME);
}

/** Grace notes come just before their beat, or push it on where there is no time before. */
function placeGraces(strokes: readonly Stroke[]): void {
  const runs = new Map<number, Stroke[]>();
  const place = (run: readonly Stroke[], main: readonly Stroke[]): void => {
    const first = Math.max(0, run[0].start - run.length * GRACE_TIME);
    run.forEach((grace, index) => {
      grace.start = first + index * GRACE_TIME;
      grace.end = grace.start + GRACE_TIME;
    });
    for (const stroke of main) {
      stroke.start = Math.max(stroke.start, first + run.length * GRACE_TIME);
      stroke.end = Math.max(stroke.end, stroke.start + GRACE_TIME);
    }
  };
  const latest = new Map<number, Stroke>();
  for (const stroke of strokes) {
    const { voice, marks, beat } = stroke.note;
    const run = runs.get(voice) ?? [];
    const follows = run.length > 0 && run[0].note.beat === beat;
    if (run.length > 0 && !(follows && marks.grace)) {
      place(run, follows ? [stroke] : []);
      const before = latest.get(voice);
      if (before && before.start < run[0].start && !before.note.marks.ring)
        before.end = Math.min(before.end, run[0].start);
      run.length = 0;
    }
    if (marks.grace) run.push(stroke);
    else latest.set(voice, stroke);
    runs.set(voice, run);
  }
  for (const run of runs.values()) if (run.length > 0) place(run, []);
}

/** In order of their starts. No stroke outlasts the next on its key. */
function strokesOf(track: PieceTrack, piece: Piece, clock: Clock, room: number): Stroke[] {
  const maker = new Strokes(track.player.patch.instrument, piece, clock);
  const strokes: Stroke[] = [];
  for (const note of withStolenTime(track.notes)) {
    if (strokes.push(...maker.of(note)) > room) throw new InputError(`it has more than ${MAX_ITEMS} notes. Split it.`);
  }
  placeGraces(strokes);
  strokes.sort((first, second) => first.start - second.start);
  const latest = new Map<number, Stroke[]>();
  for (const stroke of strokes) {
    const before = latest.get(stroke.key) ?? [];
    if (before.length > 0 && before[0].start > stroke.start - SAME_TIME) {
      // One release ends a key, so notes in unison last as long as the longest.
      if (stroke.end > before[0].end) for (const twin of before) twin.end = stroke.end;
      stroke.end = before[0].end;
      before.push(stroke);
      continue;
    }
    for (const earlier of before) earlier.end = Math.min(earlier.end, stroke.start);
    latest.set(stroke.key, [stroke]);
  }
  return strokes;
}

function inOrder(entries: Entry[]): Entry[] {
  const moment = ({ time }: Entry): number => Math.round(time / SAME_TIME);
  return entries.sort((first, second) => moment(first) - moment(second) || first.turn - second.turn);
}

function eventsOf(track: PieceTrack, strokes: readonly Stroke[], clock: Clock): TimedEvent[] {
  const controls = track.controls.map(({ beat, event }) => ({ time: clock.timeAt(clock.swung(beat)), event }));
  const entries: Entry[] = controls.map((control) => ({ ...control, turn: Turn.control }));
  const moment = (time: Seconds): number => Math.round(time / SAME_TIME);
  const slurs = new Set(strokes.filter(({ articulation }) => articulation.slurred).map(({ start }) => moment(start)));
  const starts = new Set(slurs.size > 0 ? strokes.map(({ start, key }) => `${moment(start)} ${key}`) : []);
  const values = valuesOf(track.player);
  const changed = new Map<string, ParameterValue>();
  let passed = 0;
  for (const { start, end, key, velocity, articulation, settings } of strokes) {
    for (; passed < controls.length && controls[passed].time <= start; passed++) {
      const { event } = controls[passed];
      if (typeof event !== 'number') values[event.key] = event.value;
    }
    for (const name of new Set([...changed.keys(), ...Object.keys(settings)])) {
      const wanted = Object.hasOwn(settings, name);
      if (wanted && changed.get(name) === settings[name]) continue;
      const value = wanted ? settings[name] : values[name];
      entries.push({ time: start, turn: Turn.control, event: { kind: 'parameter', key: name, value } });
      if (wanted) changed.set(name, value);
      else changed.delete(name);
    }
    const plain = Object.keys(articulation).length === 0;
    const event: InstrumentEvent = plain
      ? midiMessage(Status.noteOn, key, velocity)
      : { kind: 'note', key, velocity, articulation };
    const slurredFrom = slurs.has(moment(end)) && !starts.has(`${moment(end)} ${key}`);
    entries.push(
      { time: start, turn: Turn.note, event },
      {
        time: end,
        turn: slurredFrom ? Turn.slurredRelease : Turn.release,
        event: midiMessage(Status.noteOff, key, RELEASE_VELOCITY),
      },
    );
  }
  return inOrder(entries).map(({ time, event }) => ({ time: onTimeGrid(time), event }));
}

export interface Performed {
  readonly timeline: Timeline;
  /** For each of its tracks. */
  readonly strokes: readonly (readonly Stroke[])[];
}

export function perform(piece: Piece): Performed {
  const clock = new Clock(piece);
  let seconds = clock.timeAt(endOf(piece.bars));
  let room = MAX_ITEMS;
  const strokes = piece.tracks.map((track) => {
    const own = seconds > MAX_SECONDS ? [] : strokesOf(track, piece, clock, room);
    room -= own.length;
    return own;
  });
  const tracks = piece.tracks.map((track, index): Track => {
    const { name, player, notes, role, muted } = track;
    const events = eventsOf(track, strokes[index], clock);
    seconds = Math.max(seconds, events.at(-1)?.time ?? 0);
    const silenced = muted && { muted, mix: { values: { mute: 'on' } } };
    return { name, ...programOf(player), notes: notes.length, events, player, role, ...silenced };
  });
  if (seconds > MAX_SECONDS) throw new InputError(`a piece may last at most ${MAX_SECONDS / 3600} hours. Split it.`);
  const { bars, tempos, title, omissions } = piece;
  return { timeline: { tracks, seconds, grid: { bars, tempos }, title, omissions, piece }, strokes };
}
