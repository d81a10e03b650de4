// A score as notation needs it: note values, ties, signs, and the strings that the players take.
import type { Place } from '../../instruments/fingering';
import { InputError, quote } from '../../errors';
import { withParameters } from '../../patches/patch';
import type { Beats } from '../../units';
import { type ChordSpelling, spellingOf } from '../model/chord-names';
import { programOf } from '../model/general-midi';
import { type Bar, Clock, SAME_BEAT } from '../model/grid';
import { type Marks, nearestDynamic } from '../model/marks';
import type { PieceNote } from '../model/piece';
import type { Range } from '../model/range';
import { type Cell, cellsOf } from '../model/rhythm';
import { type Band, barsOf } from '../text/band/band';
import { type BandTrack, simpleName } from '../text/band/tracks';
import { fingered } from './fingered';
import { type FoldedBar, foldedBars } from './repeat-signs';
import { beatsOf, drumVoiceOf, MOST_VOICES, type NoteValue, noteValuesOf, staffVoicesOf } from './voices';

const PAGE_BARS = 8;

export interface SheetNote {
  /** Where it starts, before any ties. */
  readonly beat: Beats;
  readonly key: number;
  readonly place: Place | undefined;
  readonly marks: Marks;
  readonly range: Range | undefined;
}

export interface SheetChord extends NoteValue {
  readonly beat: Beats;
  /** It is tied from the chord before, and to the next. */
  readonly continues: boolean;
  readonly tied: boolean;
  readonly isGrace: boolean;
  readonly notes: readonly SheetNote[];
  /** Those that are in force. */
  readonly dynamic: string;
  readonly hairpin: 'louder' | 'softer' | undefined;
  /** One that begins here. */
  readonly symbol: ChordSpelling | undefined;
}

export interface SheetTrack {
  readonly name: string;
  readonly instrument: string;
  readonly program: number;
  readonly isKit: boolean;
  readonly clef: 'treble' | 'alto' | 'bass' | 'drums';
  /** It is written an octave above its sound. */
  readonly soundsLower: boolean;
  readonly openKeys: readonly number[];
  /** All its notes have strings and frets. */
  readonly hasTablature: boolean;
  /** By voice, and then by bar. A bar in which a voice is silent is empty. */
  readonly voices: readonly (readonly (readonly SheetChord[])[])[];
}

export interface SheetBar extends Bar, FoldedBar {
  readonly section: string | undefined;
  /** Where it differs from the bar before. */
  readonly bpm: number | undefined;
}

export interface Sheet {
  readonly title: string;
  /** The track, if it is one alone. */
  readonly part: string | undefined;
  /** A bar of the page before, and of the page after. They count from 0, as they are played. */
  readonly earlier: number | undefined;
  readonly later: number | undefined;
  readonly barsInAll: number;
  readonly bars: readonly SheetBar[];
  readonly tracks: readonly SheetTrack[];
  /** What notation cannot show as it is played. */
  readonly notices: readonly string[];
}

const MOST_TRACKS_ON_A_PAGE = 12;
const MOST_CHORDS_IN_A_BAR = 256;
const MOST_WRITTEN_BARS = 5000;
const HIGHEST_FRET = 30;
const [LOWEST_TREBLE, LOWEST_ALTO, HIGHEST_DOUBLE_BASS] = [55, 48, 30];

const folds = new WeakMap<Band, FoldedBar[]>();

function foldsOf(band: Band): FoldedBar[] {
  const bars = folds.get(band) ?? foldedBars(band);
  folds.set(band, bars);
  return bars;
}

function clefOf({ isKit, instrument, openKeys }: BandTrack): Pick<SheetTrack, 'clef' | 'soundsLower'> {
  const lowest = openKeys.at(0) ?? 0;
  if (isKit) return { clef: 'drums', soundsLower: false };
  if (instrument.id.endsWith('guitar')) return { clef: 'treble', soundsLower: true };
  const clef = lowest >= LOWEST_TREBLE ? 'treble' : lowest >= LOWEST_ALTO ? 'alto' : 'bass';
  return { clef, soundsLower: instrument.id.endsWith('bass') || (lowest > 0 && lowest <= HIGHEST_DOUBLE_BASS) };
}

/** The player's own places, and for a note that it moved or left out the lowest fret on a free string. */
function placesOf(
  notes: readonly PieceNote[],
  taken: (note: PieceNote) => Place | undefined,
  openKeys: readonly number[],
): (Place | undefined)[] {
  const used = new Set<number>();
  const claim = (place: Place | undefined): Place | undefined => {
    if (!place || used.has(place.string)) return undefined;
    used.add(place.string);
    return { string: place.string, fret: place.fret };
  };
  const places = notes.map((note) => {
    const place = taken(note);
    const above = place ? note.key - openKeys[place.string] - place.fret : NaN;
    const isHarmonic = note.marks.harm && (above === 12 || (place?.fret === 0 && [19, 24, 28].includes(above)));
    return above === 0 || isHarmonic ? claim(place) : undefined;
  });
  return notes.map(({ key }, index) => {
    const string = openKeys.findLastIndex((open, at) => !used.has(at) && key >= open && key <= open + HIGHEST_FRET);
    return places[index] ?? claim(string < 0 ? undefined : { string, fret: key - openKeys[string] });
  });
}

function trackOf(band: Band, track: BandTrack, bars: readonly SheetBar[], notices: string[]): SheetTrack {
  const { name, player, isKit, openKeys } = track;
  const index = band.piece.tracks.findIndex((each) => each.name === name);
  const { signs = [], symbols = [] } = index < 0 ? {} : band.played[index];
  const last = bars[bars.length - 1];
  const [from, to] = [bars[0].start, last.start + last.length];
  const isShown = ({ beat, length }: PieceNote): boolean =>
    beat < to - SAME_BEAT && Math.max(beat + length - SAME_BEAT, beat + SAME_BEAT) > from;
  const notes = index < 0 ? [] : band.piece.tracks[index].notes.filter(isShown);
  const isFretted = openKeys.length > 0 && track.instrument.id !== 'violin';
  const strokes = isFretted && index >= 0 ? band.strokes[index].filter(({ note }) => isShown(note)) : [];
  const starts = new Map(strokes.toReversed().map(({ note, start }) => [note, start]));
  const placeAt =
    strokes.length > 0
      ? fingered(
          withParameters(player.patch, player.parameters),
          band.timeline.tracks[index].events,
          strokes[0].start,
          strokes[strokes.length - 1].start + 1,
        )
      : undefined;
  const { voices, cut } = isKit ? { voices: [drumVoiceOf(notes)], cut: 0 } : staffVoicesOf(notes);
  const sorted = signs.toSorted((first, second) => first.beat - second.beat);
  const unwritten = symbols
    .filter(({ beat }) => beat > from - SAME_BEAT)
    .sort((first, second) => first.beat - second.beat);
  const symbolAt = new Map(unwritten.map(({ beat, chord }) => [beat, chord]));
  const allBars = barsOf(band, last.passes[0] + 1).slice(0, last.passes[0] + 1);
  let [inexact, placeless] = [0, 0];
  const chordsOf = (cell: Cell, bar: SheetBar): SheetChord[] => {
    const places = isFretted
      ? placesOf(cell.notes, (note) => placeAt?.(starts.get(note) ?? NaN, note.key), openKeys)
      : [];
    placeless += places.filter((place) => !place).length;
    const drawn = cell.notes.map(({ beat, key, marks, range }, at) => ({
      beat,
      key,
      marks,
      place: places.at(at),
      range: range && { from: range.from, to: range.to },
    }));
    const isGrace = cell.length === 0;
    const values = isGrace ? [{ value: 8, dots: 0, tuplet: 1 }] : noteValuesOf(cell.length);
    const lengths = values.map((value) => (isGrace ? 0 : beatsOf(value)));
    if (Math.abs(lengths.reduce((sum, length) => sum + length) - cell.length) > 1e-4) inexact++;
    const isBefore = ({ beat }: { beat: Beats }): boolean => beat < cell.beat + SAME_BEAT;
    const level = sorted.findLast((each) => isBefore(each) && typeof each.sign === 'number')?.sign;
    const latest = sorted.findLast(isBefore)?.sign;
    // A chord's name stands over the first of its strokes.
    const named = drawn.length > 0 && !isGrace ? unwritten.findLast(isBefore)?.beat : undefined;
    const symbol = named !== undefined && named > bar.start - SAME_BEAT ? symbolAt.get(named) : undefined;
    symbolAt.delete(named ?? NaN);
    let beat = cell.beat;
    return values.map((value, at) => ({
      ...value,
      beat: (beat += at > 0 ? lengths[at - 1] : 0),
      continues: !isKit && drawn.length > 0 && (cell.continues || at > 0),
      tied: !isKit && drawn.length > 0 && (cell.tied || at < values.length - 1),
      isGrace,
      // A drum is struck once, and rests fill what is left.
      notes: isKit && (cell.continues || at > 0) ? [] : drawn,
      dynamic: typeof level === 'number' ? nearestDynamic(level) : 'mf',
      hairpin: latest === 'louder' || latest === 'softer' ? latest : undefined,
      symbol: symbol && at === 0 ? spellingOf(symbol, bar.fifths) : undefined,
    }));
  };
  const written = (voices.length > 0 ? voices : [[]]).map((voice) => {
    const cells = cellsOf(voice, allBars);
    return bars.map((bar) => {
      const own = cells[bar.passes[0]];
      inexact += Math.max(0, own.length - MOST_CHORDS_IN_A_BAR);
      return own.slice(0, MOST_CHORDS_IN_A_BAR).flatMap((cell) => chordsOf(cell, bar));
    });
  });
  if (cut > 0)
    notices.push(`${quote(name)} needs more than ${MOST_VOICES} voices, so ${cut} of its notes cut others short.`);
  if (inexact > 0) notices.push(`${inexact} lengths of ${quote(name)} are too fine for notation, and are rounded.`);
  if (placeless > 0) notices.push(`${quote(name)} has notes that its strings cannot play, so it has no tablature.`);
  const { program = 0 } = programOf(player);
  return {
    name,
    instrument: track.instrument.id,
    program,
    isKit,
    ...clefOf(track),
    openKeys,
    hasTablature: isFretted && placeless === 0,
    voices: written,
  };
}

function sheetFor(
  band: Band,
  folded: readonly FoldedBar[],
  tracks: readonly BandTrack[],
  part: string | undefined,
): Sheet {
  const { piece, sections } = band;
  const all = barsOf(band, folded[folded.length - 1].passes[0] + 1);
  const { steps } = new Clock({ bars: all, tempos: piece.writtenTempos ?? piece.tempos });
  let [step, marked] = [0, NaN];
  const bars = folded.map((bar): SheetBar => {
    const [number] = bar.passes;
    while (step + 1 < steps.length && steps[step + 1].beat < all[number].start + SAME_BEAT) step++;
    const [before, bpm] = [marked, (marked = Math.round(60 / steps[step].beatTime))];
    const names = [
      piece.movements?.find((each) => each.bar === number)?.title,
      sections.find((each) => each.bar === number)?.name,
    ];
    const section = names.filter(Boolean).join(': ') || undefined;
    return { ...all[number], ...bar, section, bpm: bpm === before ? undefined : bpm };
  });
  const notices: string[] = [];
  const staves = tracks.map((track) => trackOf(band, track, bars, notices));
  return {
    title: piece.title,
    part,
    earlier: undefined,
    later: undefined,
    barsInAll: piece.bars.length,
    bars,
    tracks: staves,
    notices,
  };
}

function tracksFor({ players }: Band, part: string | undefined): BandTrack[] {
  return players.filter(({ name }) => part === undefined || simpleName(name) === simpleName(part));
}

/** The page that holds a bar. The last page ends with an empty bar, in which to go on writing. */
export function sheetOf(band: Band, bar: number, part?: string): Sheet {
  const folded = [...foldsOf(band), { passes: [band.piece.bars.length] }];
  const at = folded.findIndex(({ passes }) => passes.includes(bar));
  const lastPage = Math.floor(Math.max(0, folded.length - 2) / PAGE_BARS);
  const page = at < 0 ? lastPage : Math.min(lastPage, Math.floor(at / PAGE_BARS));
  const [first, end] = [page * PAGE_BARS, page === lastPage ? folded.length : (page + 1) * PAGE_BARS];
  const own = tracksFor(band, part);
  const tracks = (own.length > 0 ? own : band.players).slice(0, MOST_TRACKS_ON_A_PAGE);
  const sheet = sheetFor(band, folded.slice(first, end), tracks, own.length > 0 ? part : undefined);
  return { ...sheet, earlier: first > 0 ? folded[first - 1].passes[0] : undefined, later: folded.at(end)?.passes[0] };
}

/** Of the tracks that play, or of one. */
export function wholeSheetOf(band: Band | undefined, part?: string): Sheet {
  const playing = band?.piece.tracks.filter(({ notes }) => notes.length > 0).map(({ name }) => name) ?? [];
  if (!band || playing.length === 0)
    throw new InputError('This score has no lines of notes, chords or drums to write down.');
  const tracks = tracksFor(band, part).filter(({ name }) => playing.includes(name));
  if (tracks.length === 0)
    throw new InputError(`There is no part ${quote(part)} with notes. The parts are ${playing.join(', ')}.`);
  const folded = foldsOf(band);
  if (folded.length > MOST_WRITTEN_BARS)
    throw new InputError(`Notation may have at most ${MOST_WRITTEN_BARS} bars. Split the score.`);
  const sheet = sheetFor(band, folded, tracks, part && tracks[0].name);
  const hasGestures = band.played.some(({ track, gestures }) => tracks.includes(track) && gestures.length > 0);
  return { ...sheet, notices: [...sheet.notices, ...(hasGestures ? ['Notation leaves out raw gestures.'] : [])] };
}
