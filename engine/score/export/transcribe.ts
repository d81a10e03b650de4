// Writes down what was played. Notes go on a grid, and marks keep whatever the grid cannot show.
import { OCTAVE } from '../../dsp/pitch';
import { clamp } from '../../dsp/scalar';
import { quote } from '../../errors';
import type { TimedEvent } from '../../host/events';
import { curveAt } from '../../instruments/articulation';
import { endsNote, startsNote } from '../../midi/messages';
import { type Beats, CENT, MILLISECOND, PERCENT, type Seconds } from '../../units';
import { castTrack } from '../model/general-midi';
import { barIndexAt, barsUpTo, Clock, type Grid, SAME_BEAT } from '../model/grid';
import { type Marks, MOST_CORNERS, WIDEST_BEND } from '../model/marks';
import type { PatchFinder, Piece, PieceControl, PieceNote } from '../model/piece';
import { type PlayedNote, playedNotes } from '../model/played-notes';
import type { Timeline } from '../model/timeline';
import { eventsFor } from '../perform/fit-events';

/** Tried in turn on each beat. Notes that fit none were played by hand, and go on the first. */
const STEPS: readonly Beats[] = [1 / 4, 1 / 3, 1 / 8, 1 / 6, 1 / 5, 1 / 12, 1 / 16];
const FITS: Beats = 0.006;
/** A shorter silence than this share of the time to the next note is articulation, and not a rest. */
const ARTICULATION = 0.35;
const CLOSE_ENOUGH: Seconds = 0.00025;
const CONTROL_STEP: Beats = 1 / 1920;
const BEND_STEP: Seconds = 0.03;

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

function tuningMarks({ start, end, articulation }: PlayedNote): Marks {
  const curve = articulation?.curve ?? [];
  if (curve.length > 2 || Math.abs(curveAt(articulation, Infinity)) > OCTAVE) {
    const steps = clamp(Math.ceil((end - start) / BEND_STEP), 1, MOST_CORNERS - 1);
    const at = (index: number): number => curveAt(articulation, ((end - start) * index) / steps);
    return {
      b: Array.from({ length: steps + 1 }, (_, index) => rounded(clamp(at(index), -WIDEST_BEND, WIDEST_BEND), 2)),
    };
  }
  const [time, detune] = curve.at(-1) ?? [0, 0];
  const glide =
    curve.length > 1 ? { from: [rounded(curve[0][1] - detune, 2)], glide: [rounded(time / MILLISECOND, 0)] } : {};
  return detune === 0 ? glide : { ...glide, cents: [rounded(detune / CENT, 2)] };
}

/** With a `step`, notes are moved onto it for good. */
export function notesOnGrid(played: readonly PlayedNote[], grid: Grid, step?: Beats): PieceNote[] {
  const clock = new Clock(grid);
  const beats = played.map(({ start }) => clock.beatAt(start));
  const barOf = (beat: Beats): Grid['bars'][number] => grid.bars[barIndexAt(grid.bars, beat)];
  const originOf = (beat: Beats): Beats => barOf(beat).start + Math.floor(beat - barOf(beat).start + SAME_BEAT);
  const snap = (beat: Beats, size: Beats): Beats => {
    const { start, length } = barOf(beat);
    return start + Math.min(length, size * Math.round((beat - start) / size));
  };
  const fitting = new Map<Beats, readonly Beats[]>();
  for (const beat of beats) {
    fitting.set(
      originOf(beat),
      (fitting.get(originOf(beat)) ?? STEPS).filter((size) => Math.abs(snap(beat, size) - beat) < FITS),
    );
  }
  const stepAt = (beat: Beats): Beats => step ?? fitting.get(originOf(beat))?.at(0) ?? STEPS[0];
  const onsets = beats.map((beat) => snap(beat, stepAt(beat)));
  let next = 0;
  return played.map((note, index): PieceNote => {
    const beat = onsets[index];
    while (next < onsets.length && onsets[next] < beat + SAME_BEAT) next++;
    const room = (onsets.at(next) ?? Infinity) - beat;
    const late = rounded((note.start - clock.timeAt(beat)) / MILLISECOND, 1);
    const sounds = clock.beatAt(note.end - late * MILLISECOND) - beat;
    const size = stepAt(beats[index]);
    const length =
      sounds > (1 - ARTICULATION) * room ? room : Math.min(room, size * Math.max(1, Math.ceil(sounds / size - 0.25)));
    const plain = { beat, length, key: note.key, velocity: note.velocity, voice: 0 };
    if (step) return { ...plain, marks: tuningMarks(note) };
    const exact = Math.max(0, sounds) / length / PERCENT;
    const error = (percent: number): Seconds =>
      Math.abs(clock.timeAt(beat + length * percent * PERCENT) + late * MILLISECOND - note.end);
    const percent =
      [0, 1, 2].map((digits) => rounded(exact, digits)).find((each) => error(each) < CLOSE_ENOUGH) ?? rounded(exact, 3);
    return {
      ...plain,
      marks: {
        ...tuningMarks(note),
        ...(late === 0 ? {} : { at: [late] }),
        ...(percent === 100 ? {} : { len: [percent] }),
      },
    };
  });
}

export function controlsOnGrid(events: readonly TimedEvent[], grid: Grid): PieceControl[] {
  const clock = new Clock(grid);
  return events.flatMap(({ time, event }) => {
    const isControl = typeof event === 'number' ? !startsNote(event) && !endsNote(event) : event.kind === 'parameter';
    return isControl
      ? [{ beat: CONTROL_STEP * Math.round(clock.beatAt(time) / CONTROL_STEP), event: event as PieceControl['event'] }]
      : [];
  });
}

/** The timeline's own piece if it has one. */
export function transcribe(timeline: Timeline, findPatch: PatchFinder): Piece {
  if (timeline.piece) return timeline.piece;
  const { bars = [], tempos = [] } = timeline.grid ?? {};
  const end = new Clock({ bars, tempos }).beatAt(timeline.seconds);
  // A note may be written on the very end.
  const grid = { tempos, bars: barsUpTo(bars, end + 1) };
  const notices: string[] = [];
  const tracks = timeline.tracks.map((track) => {
    const { patch: id, exact } = castTrack(track);
    const patch = findPatch(id);
    const { events } = eventsFor(track, patch);
    if (!exact) notices.push(`${quote(track.name)} asks for an instrument with no model, so ${id} plays it.`);
    const notes = notesOnGrid(playedNotes(events, timeline.seconds), grid);
    return { name: track.name, player: { id, patch, parameters: {} }, notes, controls: controlsOnGrid(events, grid) };
  });
  const last = tracks.reduce(
    (most, { notes }) => notes.slice(-16).reduce((latest, { beat, length }) => Math.max(latest, beat + length), most),
    end,
  );
  return { title: timeline.title ?? '', tempos, bars: barsUpTo(bars, last), tracks, notices };
}
