// A music file as the text of a score.
import { InputError, within } from '../../engine/errors';
import { formatPiece } from '../../engine/score/export/score-text';
import { tidyText } from '../../engine/score/export/tidy';
import { transcribe } from '../../engine/score/export/transcribe';
import type { Timeline } from '../../engine/score/model/timeline';
import { omissionsOf } from '../../engine/score/perform/arrange';
import { chooseMovement } from '../../engine/score/perform/movements';
import { perform } from '../../engine/score/perform/perform';
import { summaryOf } from '../../engine/score/perform/summary';
import { MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import { readContents, readMusic, surroundingsOf } from './input-files';

export interface ScoreText {
  readonly text: string;
  /** False for a file that was a score already. */
  readonly converted: boolean;
  /** It comes from MIDI, and can be converted again more tidily. */
  readonly wasPlayed?: boolean;
  readonly notices: readonly string[];
}

export interface ConvertOptions {
  readonly tidy?: boolean;
  /** Its number, or a part of its title. */
  readonly movement?: string;
}

/** What an import left out, and what the players will, as lines to show. */
export function summaryFor(timeline: Timeline, path: string): string[] {
  return timeline.omissions ? summaryOf(omissionsOf(timeline, surroundingsOf(path).findPatch), timeline.tracks) : [];
}

/** The music of a file, as `convert` writes it in any other form than text. */
export async function readToConvert(path: string, { tidy, movement }: ConvertOptions): Promise<Timeline> {
  const whole = await readMusic(path, tidy ? tidyText : undefined);
  const timeline = within(path, () => chooseMovement(whole, movement));
  if (!tidy || !timeline.midiFile) return timeline;
  const piece = transcribe(timeline, surroundingsOf(path).findPatch, true);
  return { ...perform(piece).timeline, notices: summaryFor(timeline, path) };
}

export async function readAsScore(path: string, { tidy, movement }: ConvertOptions = {}): Promise<ScoreText> {
  const contents = await readContents(path);
  if (contents.kind === 'score' && movement === undefined)
    return { text: tidy ? tidyText(contents.text) : contents.text, converted: false, notices: contents.notices };
  if (contents.kind === 'audio') throw new InputError(`${path} is a recording, and has no notes to write down.`);
  const timeline =
    contents.kind === 'score'
      ? await readToConvert(path, { tidy, movement })
      : within(path, () => chooseMovement(contents.timeline, movement));
  const piece = transcribe(timeline, surroundingsOf(path).findPatch, tidy);
  if (piece.tracks.length === 0) throw new InputError(`${path} has no notes to write down.`);
  const text = within(path, () => formatPiece(piece));
  if (Buffer.byteLength(text) > MAX_SCORE_BYTES) {
    throw new InputError(
      `${path} would pass the ${MAX_SCORE_BYTES / 2 ** 20} MB that a score may have. It can be rendered as it is.`,
    );
  }
  const notices =
    contents.kind === 'score'
      ? ["The movement is written afresh, without the score's comments, mix and raw gestures."]
      : summaryFor(timeline, path);
  return { text, converted: true, wasPlayed: timeline.midiFile !== undefined, notices };
}
