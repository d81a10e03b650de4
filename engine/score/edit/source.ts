// A score's text as the editing tools see it: which words give each lane its bars.
import { InputError } from '../../errors';
import type { Difference } from '../../formats/text/difference';
import type { Beats } from '../../units';
import { type Bar, barIndexAt, barsUpTo, SAME_BEAT } from '../model/grid';
import type { PieceNote } from '../model/piece';
import type { Range } from '../model/range';
import { type Band, barsOf } from '../text/band/band';
import type { Lane } from '../text/band/form';
import { plainScore } from '../text/band/lines';
import type { Layer } from '../text/band/model';
import { type BandTrack, simpleName } from '../text/band/tracks';
import type { CompiledScore } from '../text/compile';
import { splice } from '../text/edit';

export type Compiler = (text: string) => CompiledScore;

/** One playing of what a lane has between two bar lines. */
export interface Passage {
  readonly lane: Lane;
  readonly layer: Layer;
  readonly bar: number;
  readonly start: Beats;
  /** The end of its bar, or of its last if it flows over several. */
  readonly end: Beats;
}

/** Changes to a text, and the passages whose words they touch. */
export interface Rewrite {
  readonly changes: readonly Difference[];
  readonly touched: readonly Passage[];
}

export function isSameBeat(first: Beats, second: Beats): boolean {
  return Math.abs(first - second) < SAME_BEAT;
}

/** The changes must not overlap. */
export function withChanges(text: string, changes: readonly Difference[]): string {
  return changes
    .toSorted((first, second) => second.from - first.from || second.to - first.to)
    .reduce((result, change) => splice(result, change, change.insert), text);
}

export class Source {
  readonly band: Band;
  /** Without comments, and with the same offsets. */
  readonly plain: string;
  readonly errors: readonly string[];
  readonly passages: readonly Passage[];

  constructor(
    readonly text: string,
    readonly compile: Compiler,
  ) {
    const { band, diagnostics } = compile(text);
    if (!band) throw new InputError('This score has no track to write on. Add one.');
    this.band = band;
    this.plain = plainScore(text);
    this.errors = diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
    const { bars } = band.piece;
    this.passages = band.placed.flatMap(({ index, lane, bar: layers }) =>
      layers.flatMap((layer) => {
        if (!lane || index >= bars.length || (layer.length === 0 && !layer.use)) return [];
        const { start } = bars[index];
        const flows = layer.kind === 'notes' && layer.unchecked && layer.length > 0;
        const last = bars[flows ? barIndexAt(bars, start + layer.length - 2 * SAME_BEAT) : index];
        return [{ lane, layer, bar: index, start, end: last.start + last.length }];
      }),
    );
  }

  /** The same score after a change to its text. */
  with(text: string): Source {
    return new Source(text, this.compile);
  }

  slice({ from, to }: Range): string {
    return this.plain.slice(from, to);
  }

  track(name: string): BandTrack {
    const track = this.band.players.find((each) => simpleName(each.name) === simpleName(name));
    if (!track) throw new InputError('That track is no longer in the score.');
    return track;
  }

  notesOf(name: string): readonly PieceNote[] {
    return this.band.piece.tracks.find((each) => simpleName(each.name) === simpleName(name))?.notes ?? [];
  }

  passagesOf(name: string): Passage[] {
    const track = this.track(name);
    return this.passages.filter(({ lane }) => lane.track === track);
  }

  /** The score's bars, and empty ones after them until there are so many. */
  bars(count: number): Bar[] {
    return barsOf(this.band, count);
  }

  barAt(beat: Beats): number {
    const { piece, opening } = this.band;
    return barIndexAt(barsUpTo(piece.bars.length > 0 ? piece.bars : opening, beat + 2 * SAME_BEAT), beat);
  }
}
