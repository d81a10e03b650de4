// A music file as the text of a score.
import { InputError } from '../../engine/errors';
import { formatPiece } from '../../engine/score/export/score-text';
import { transcribe } from '../../engine/score/export/transcribe';
import { MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import { readContents, surroundingsOf } from './input-files';

export interface ScoreText {
  readonly text: string;
  /** False for a file that was a score already. */
  readonly converted: boolean;
  readonly notices: readonly string[];
}

export async function readAsScore(path: string): Promise<ScoreText> {
  const contents = await readContents(path);
  if (contents.kind === 'score') return { text: contents.text, converted: false, notices: contents.notices };
  if (contents.kind !== 'music') throw new InputError(`${path} is a recording, and has no notes to write down.`);
  const piece = transcribe(contents.timeline, surroundingsOf(path).findPatch);
  if (piece.tracks.length === 0) throw new InputError(`${path} has no notes to write down.`);
  const text = formatPiece(piece);
  if (Buffer.byteLength(text) > MAX_SCORE_BYTES) {
    throw new InputError(
      `${path} would pass the ${MAX_SCORE_BYTES / 2 ** 20} MB that a score may have. It can be rendered as it is.`,
    );
  }
  return { text, converted: true, notices: piece.notices ?? [] };
}
