// What the timeline, the grid and the roll show of a score.
import type { Beats } from '../../units';
import { chordName } from '../model/chord-names';
import { type Bar, barIndexAt, Clock, endOf, SAME_BEAT } from '../model/grid';
import type { Marks } from '../model/marks';
import type { Range } from '../model/range';
import { type Band, barsOf } from '../text/band/band';
import { simpleName } from '../text/band/tracks';

export interface Outline {
  readonly title: string;
  readonly bpm: number;
  readonly opening: Bar;
  readonly bars: number;
  readonly sections: readonly { readonly name: string; readonly bar: number }[];
  readonly movements: readonly { readonly name: string; readonly bar: number }[];
  /** For each track, the runs of bars in which it plays. */
  readonly runs: readonly {
    readonly track: string;
    readonly bars: readonly (readonly [first: number, last: number])[];
  }[];
}

export interface RollNote {
  readonly beat: Beats;
  readonly length: Beats;
  readonly key: number;
  readonly velocity: number;
  readonly marks: Marks;
  readonly range: Range | undefined;
  /** A chord symbol gives it. */
  readonly ofChord: boolean;
}

export interface RollRequest {
  readonly track: string;
  readonly first: number;
  readonly count: number;
}

/** A few bars of one track. They may lie past the end of the score. */
export interface Roll extends RollRequest {
  readonly bars: readonly (Bar & { readonly chords: string })[];
  readonly notes: readonly RollNote[];
  readonly instrument: string;
  readonly isKit: boolean;
  readonly lowest: number;
  readonly highest: number;
  /** The strum that is in force in the first bar. */
  readonly strum: string;
}

export function outlineOf({ piece, opening, sections }: Band): Outline {
  const runs = piece.tracks.map(({ name, notes }) => {
    const bars: [number, number][] = [];
    for (const { beat, length } of notes) {
      const [first, last] = [beat, beat + length - 2 * SAME_BEAT].map((each) => barIndexAt(piece.bars, each));
      const run = bars.at(-1);
      if (run && first <= run[1] + 1) run[1] = Math.max(run[1], last);
      else bars.push([first, Math.max(first, last)]);
    }
    return { track: name, bars };
  });
  const bpm =
    60 /
    (new Clock({ ...piece, tempos: piece.writtenTempos ?? piece.tempos }).steps.findLast(({ beat }) => beat <= 0)
      ?.beatTime ?? NaN);
  return {
    title: piece.title,
    bpm,
    opening: opening[0],
    bars: piece.bars.length,
    sections,
    movements: (piece.movements ?? []).map(({ title, bar }, index) => ({
      name: title || `Movement ${index + 1}`,
      bar,
    })),
    runs,
  };
}

export function rollOf(band: Band, request: RollRequest): Roll | null {
  const track = band.players.find(({ name }) => simpleName(name) === simpleName(request.track));
  if (!track) return null;
  const { first, count } = request;
  const bars = barsOf(band, first + count).slice(first, first + count);
  const [from, to] = [bars.at(0)?.start ?? 0, endOf(bars)];
  const chords = bars.map((): string[] => []);
  const symbols = new Set<number>();
  let strum = '';
  for (const { index, lane, bar } of band.placed) {
    for (const { items, kind } of lane?.track === track && index < first + count ? bar : []) {
      for (const item of items) {
        if (item.kind === 'strum' && index <= first) strum = item.cells;
        if (item.kind !== 'sound' || (!item.chord && kind !== 'chords')) continue;
        if (item.chord) symbols.add(item.chord.range.from);
        const name = item.chord ? chordName(item.chord.symbol, bars.at(0)?.fifths) : 'N.C.';
        if (index >= first) chords[index - first].push(name + (kind === 'chords' ? ' -'.repeat(item.length - 1) : ''));
      }
    }
  }
  const notes = (band.piece.tracks.find(({ name }) => name === track.name)?.notes ?? [])
    .filter(
      ({ beat, length }) => beat < to - SAME_BEAT && (beat + length > from + SAME_BEAT || beat > from - SAME_BEAT),
    )
    .map(({ beat, length, key, velocity, marks, range }) => ({
      beat,
      length,
      key,
      velocity: marks.v?.[0] ?? velocity,
      marks,
      range: range && { from: range.from, to: range.to },
      ofChord: symbols.has(range?.from ?? NaN),
    }));
  return {
    ...request,
    bars: bars.map((bar, index) => ({ ...bar, chords: chords[index].join(' ').replace(/^N\.C\.$/, '') })),
    notes,
    instrument: track.instrument.id,
    isKit: track.isKit,
    ...track.range,
    strum,
  };
}
