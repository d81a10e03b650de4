// A score as MusicXML, Guitar Pro or PDF. The writers of the last two are large, and are loaded only when asked for.
import { musicXmlOf } from '../../engine/score/notation/musicxml-file';
import { wholeSheetOf } from '../../engine/score/notation/sheet';
import type { Band } from '../../engine/score/text/band/band';
import { compileScore, playableOf } from '../../engine/score/text/compile';
import { surroundingsOf } from './input-files';

export type NotationFormat = 'musicxml' | 'gp' | 'pdf';

export interface WrittenFile {
  readonly bytes: Uint8Array;
  readonly notices: readonly string[];
}

export function notationFormatOf(path: string): NotationFormat | undefined {
  const extension = /\.(musicxml|xml|gp|pdf)$/i.exec(path)?.[1].toLowerCase();
  return extension === 'xml' ? 'musicxml' : (extension as NotationFormat | undefined);
}

/** Of the whole band, or of the track that `part` names. */
export async function notationFile(
  band: Band | undefined,
  format: NotationFormat,
  part?: string,
): Promise<WrittenFile> {
  const sheet = wholeSheetOf(band, part);
  const { bytes, notices } =
    format === 'musicxml'
      ? { bytes: new TextEncoder().encode(musicXmlOf(sheet)), notices: [] }
      : format === 'gp'
        ? (await import('../../engine/score/notation/guitar-pro-file')).guitarProFileOf(sheet)
        : await (await import('./pdf/pages')).pdfOf(sheet);
  return { bytes, notices: [...sheet.notices, ...notices] };
}

/** `path` is where the text, or the music that it was made from, lies. */
export function notationOfText(
  path: string,
  text: string,
  format: NotationFormat,
  part?: string,
): Promise<WrittenFile> {
  const { readResponse, findPatch } = surroundingsOf(path);
  const compiled = compileScore(text, readResponse, findPatch);
  playableOf(path, text, compiled);
  return notationFile(compiled.band, format, part);
}
