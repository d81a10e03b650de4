// Writes down what was played. Notes go on a grid, and marks keep whatever the grid cannot show.
import { OCTAVE } from '../../dsp/pitch';
import { clamp } from '../../dsp/scalar';
import { groupBy } from '../../group-by';
import type { TimedEvent } from '../../host/events';
import { curveAt } from '../../instruments/articulation';
import { endsNote, startsNote } from '../../midi/messages';
import { type Beats, CENT, MILLISECOND, PERCENT, type Seconds } from '../../units';
import { barIndexAt, barsUpTo, Clock, type Grid, SAME_BEAT } from '../model/grid';
import { endOfNotes, loudnessOf } from '../model/hairpins';
import { type Marks, marksFor, MOST_CORNERS, WIDEST_BEND } from '../model/marks';
import { isKit } from '../model/names';
import {
  byBeat,
  type PatchFinder,
  type Piece,
  type PieceControl,
  type PieceNote,
  type PieceTrack,
  valuesOf,
} from '../model/piece';
import { type PlayedNote, playedNotes } from '../model/played-notes';
import { MAX_TRACKS, type Timeline, type Track } from '../model/timeline';
import { allot, deskName, ensemblesOf, needsDividing, playerOfTrack } from '../perform/divisi';
import { eventsFor } from '../perform/fit-events';
import { GRACE_TIME } from '../perform/strokes';
import { signsOfVelocities, tidyDynamics } from './dynamics';
import { playedMarks } from './played-marks';
import { inVoices, tidySteps, withFlams, withoutLag } from './tidy';

/** Tried in turn on each beat. Notes that fit none were played by hand, and go on the first. */
const STEPS: readonly Beats[] = [1 / 4, 1 / 3, 1 / 8, 1 / 6, 1 / 5, 1 / 12, 1 / 16];
const FITS: Beats = 0.006;
/** A shorter silence than this share of the time to the next note is articulation, and not a rest. */
const ARTICULATION = 0.35;
const CLOSE_ENOUGH: Seconds = 0.00025;
const CONTROL_STEP: Beats = 1 / 1920;
const TIDY_CONTROL_STEP: Beats = 1 / 4;
/** A kit has dynamics only if they give this share of its strokes. Otherwise each drum has its own velocity. */
const MOSTLY = 0.8;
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

/** With a `step`, notes are moved onto it for good. To be `tidy`, each beat finds its own. */
export function notesOnGrid(played: readonly PlayedNote[], grid: Grid, step?: Beats | 'tidy'): PieceNote[] {
  const clock = new Clock(grid);
  const exactBeats = played.map(({ start }) => clock.beatAt(start));
  const beats = step === 'tidy' ? withoutLag(exactBeats) : exactBeats;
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
  const inBeats = step === 'tidy' ? [...groupBy(beats, originOf)] : [];
  const tidied = tidySteps(new Map(inBeats.map(([origin, own]) => [origin, own.map((beat) => beat - origin)])));
  const stepAt = (beat: Beats): Beats =>
    typeof step === 'number' ? step : (tidied.get(originOf(beat)) ?? fitting.get(originOf(beat))?.at(0) ?? STEPS[0]);
  const onsets = beats.map((beat) => snap(beat, stepAt(beat)));
  const heldFor: Beats[] = [];
  let next = 0;
  const notes = played.map((note, index): PieceNote => {
    const beat = onsets[index];
    while (next < onsets.length && onsets[next] < beat + SAME_BEAT) next++;
    const room = (onsets.at(next) ?? Infinity) - beat;
    const late = rounded((note.start - clock.timeAt(beat)) / MILLISECOND, 1);
    const sounds = clock.beatAt(note.end - late * MILLISECOND) - beat;
    const size = stepAt(beats[index]);
    const length =
      sounds > (1 - ARTICULATION) * room ? room : Math.min(room, size * Math.max(1, Math.ceil(sounds / size - 0.25)));
    const plain = { beat, length, key: note.key, velocity: note.velocity, voice: 0 };
    heldFor.push(size * Math.round(sounds / size));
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
  return step === 'tidy' ? inVoices(notes, heldFor) : notes;
}

export function controlsOnGrid(events: readonly TimedEvent[], grid: Grid, step = CONTROL_STEP): PieceControl[] {
  const clock = new Clock(grid);
  return events.flatMap(({ time, event }) => {
    const isControl = typeof event === 'number' ? !startsNote(event) && !endsNote(event) : event.kind === 'parameter';
    return isControl
      ? [{ beat: step * Math.round(clock.beatAt(time) / step), event: event as PieceControl['event'] }]
      : [];
  });
}

/** A part that one instrument cannot play, as a track for each of its players. */
function dividedTrack(track: PieceTrack, clock: Clock, findPatch: PatchFinder): PieceTrack[] {
  const held = track.notes.map(({ beat, length, key, marks }) => ({
    start: clock.timeAt(beat) - (marks.grace ? GRACE_TIME : 0),
    end: clock.timeAt(beat + length),
    key,
  }));
  const { players, assignments } = allot(held, track.player, findPatch);
  return players.map((player, desk) => ({
    ...track,
    name: deskName(track.name, desk),
    player,
    notes: track.notes.flatMap((note, index) =>
      assignments[index].player === desk
        ? { ...note, string: assignments[index].string, marks: marksFor(player.patch.instrument, note.marks) }
        : [],
    ),
  }));
}

function dividedPiece(piece: Piece, { tracks, seconds }: Timeline, findPatch: PatchFinder): Piece {
  const clock = new Clock(piece);
  const divided = piece.tracks.flatMap((track, index) =>
    needsDividing(tracks[index], seconds, findPatch) ? dividedTrack(track, clock, findPatch) : [track],
  );
  return divided.length > MAX_TRACKS ? piece : { ...piece, tracks: divided.filter(({ notes }) => notes.length > 0) };
}

function writtenTrack(track: Track, seconds: Seconds, grid: Grid, findPatch: PatchFinder, tidy: boolean): PieceTrack {
  const player = playerOfTrack(track, findPatch);
  const { instrument } = player.patch;
  const { events } = eventsFor(track, player.patch);
  const onKit = isKit(instrument, valuesOf(player));
  const written = (played: readonly PlayedNote[]): PieceNote[] =>
    notesOnGrid(played, grid, tidy ? 'tidy' : undefined).map((note, index) => {
      const { string, marks } = playedMarks(note.key, played[index].articulation, player);
      return { ...note, string, marks: marksFor(instrument, { ...marks, ...note.marks }) };
    });
  const all = playedNotes(events, seconds);
  // Each limb of a drummer has its own timing.
  const drums =
    tidy &&
    onKit &&
    groupBy(
      all.map((note) => ({ ...note, end: note.start })),
      ({ key }) => key,
    );
  const notes = (drums ? [...drums.values()].flatMap((own) => withFlams(written(own))) : written(all)).sort(byBeat);
  const signs = tidy ? tidyDynamics(notes, instrument) : signsOfVelocities(notes);
  const levelAt = loudnessOf(signs, endOfNotes(notes));
  const fit = !onKit || notes.filter(({ beat, velocity }) => levelAt(beat) === velocity).length > MOSTLY * notes.length;
  const controls = controlsOnGrid(events, grid, tidy ? TIDY_CONTROL_STEP : CONTROL_STEP);
  return { name: track.name, player, notes, controls, signs: fit ? signs : undefined };
}

/** The timeline's own piece if it has one. To be `tidy`, played notes lose their own timing and velocities. */
export function transcribe(timeline: Timeline, findPatch: PatchFinder, tidy = false): Piece {
  const { piece, seconds } = timeline;
  if (piece) return dividedPiece(piece, timeline, findPatch);
  const { bars = [], tempos = [] } = timeline.grid ?? {};
  const end = new Clock({ bars, tempos }).beatAt(seconds);
  // A note may be written on the very end.
  const grid = { tempos, bars: barsUpTo(bars, end + 1) };
  const tracks = ensemblesOf(timeline.tracks, seconds, findPatch)
    .flat()
    .filter(({ notes }) => notes > 0)
    .map((track) => writtenTrack(track, seconds, grid, findPatch, tidy));
  const last = tracks.reduce((most, { notes }) => Math.max(most, endOfNotes(notes)), end);
  return { title: timeline.title ?? '', tempos, bars: barsUpTo(bars, last), tracks, keepsLengths: !tidy };
}
