// Reads the band's part of a score: from lines to bars, to a piece, to a timeline.
import { InputError } from '../../../errors';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../../../host/parameters';
import { type Bar, barsUpTo, Clock, lengthOfMetre, MAX_BARS } from '../../model/grid';
import type { PatchFinder, Piece } from '../../model/piece';
import { MAX_SECONDS } from '../../model/timeline';
import { perform, type Performed } from '../../perform/perform';
import type { Definitions } from '../syntax/definitions';
import type { Diagnostics } from '../syntax/diagnostics';
import { automationOf } from './automation';
import { Form } from './form';
import { Layout } from './layout';
import type { BandLine } from './lines';
import { Budget, PastLimit } from './model';
import { playGestures, withGestures } from './raw';
import type { BandTrack } from './tracks';

export interface Band extends Performed {
  readonly piece: Piece;
  readonly barTexts: Layout['barTexts'];
  /** The first bar, even of a score with no music yet. */
  readonly opening: Layout['opening'];
  /** Every track, with notes or without. */
  readonly players: readonly BandTrack[];
  /** How the text spells the piece, for editing and notation. */
  readonly placed: Form['placed'];
  readonly sections: Form['sectionStarts'];
  readonly played: Layout['played'];
}

/** The score's bars, and empty ones after them until there are so many. */
export function barsOf({ piece, opening }: Band, count: number): Bar[] {
  const bars = piece.bars.length > 0 ? piece.bars : opening;
  const last = bars[bars.length - 1];
  const missing = Math.min(count, MAX_BARS) - bars.length;
  return barsUpTo(bars, last.start + last.length + missing * lengthOfMetre(last));
}

/** Gives nothing for a score that has passed a limit. */
export function compileBand(
  text: string,
  lines: readonly BandLine[],
  findPatch: PatchFinder,
  defines: Definitions,
  diagnostics: Diagnostics,
): Band | undefined {
  const budget = new Budget(diagnostics);
  try {
    const form = new Form(text, lines, findPatch, diagnostics, budget);
    const { piece, played, masterChanges, barTexts, opening } = new Layout(form, diagnostics, budget);
    const { timeline, strokes } = perform(piece);
    const clock = new Clock(piece);
    const tracks = timeline.tracks.map((track, index) => {
      const raw = playGestures(text, played[index].track, played[index].gestures, clock, defines, diagnostics);
      const automation = automationOf(STRIP_PARAMETERS, played[index].mixChanges, clock, budget);
      return { ...track, events: withGestures(track.events, raw), mix: { values: {}, automation } };
    });
    const seconds = Math.max(timeline.seconds, ...tracks.map(({ events }) => events.at(-1)?.time ?? 0));
    if (seconds > MAX_SECONDS) throw new InputError(`a score may last at most ${MAX_SECONDS / 3600} hours. Split it.`);
    const master = { values: {}, automation: automationOf(MASTER_PARAMETERS, masterChanges, clock, budget) };
    return {
      piece,
      barTexts,
      opening,
      players: [...form.tracks.values()],
      placed: form.placed,
      sections: form.sectionStarts,
      played,
      strokes,
      timeline: { ...timeline, tracks, seconds, master },
    };
  } catch (error) {
    if (error instanceof InputError) diagnostics.error('limit', lines[lines.length - 1].range, error.message);
    else if (!(error instanceof PastLimit)) throw error;
    return undefined;
  }
}
