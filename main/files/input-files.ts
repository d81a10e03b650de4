// Reading the files that users name. Each kind is known by its content, and a score also by its extension.
import { statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join } from 'node:path';
import { InputError, quote, within } from '../../engine/errors';
import type { AudioLayout, ByteSource } from '../../engine/formats/audio/bytes';
import { decodeText } from '../../engine/formats/text/decode';
import { readPatch } from '../../engine/instruments/patch-check';
import { MAX_PATCH_BYTES, type Patch } from '../../engine/patches/patch';
import { isMidiFile, MAX_MIDI_BYTES } from '../../engine/score/import/midi-chunks';
import { importMidi } from '../../engine/score/import/midi-import';
import { MAX_NOTATION_BYTES, type PatchFinder } from '../../engine/score/model/piece';
import type { Timeline } from '../../engine/score/model/timeline';
import { perform } from '../../engine/score/perform/perform';
import { importScore, looksLikeScore, MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import type { ResponseReader } from '../../engine/score/text/guitar/instrument';
import { remedyFor } from '../../engine/score/text/syntax/diagnostics';
import { FACTORY_PATCHES } from '../library/factory';
import { libraryHome } from '../library/home';
import { PatchLibrary } from '../library/patches';
import { couldHold } from '../library/repository';
import { Store } from '../library/store';
import { audioLayoutOf, readResponse } from './audio-files';
import { wholeOf, withSource } from './byte-source';
import { importerFor, isNotation } from './notation-files';
import { onFile } from './system-errors';

export type Input = { kind: 'music'; timeline: Timeline } | ({ kind: 'audio' } & AudioLayout);

interface ScoreContents {
  readonly kind: 'score';
  readonly text: string;
  readonly notices: readonly string[];
}

/** Enough to tell the kinds of file apart, past the comments that a text may start with. */
const HEAD_BYTES = 16384;

function isScore(path: string, source: ByteSource): boolean {
  return extname(path).toLowerCase() === '.score' || looksLikeScore(decodeText(source.read(0, HEAD_BYTES)).text);
}

/** Only a plain file is looked into, since a pipe can be read only once. */
export function isScoreFile(path: string): boolean {
  const isFile = onFile(path, 'read', () => statSync(path, { throwIfNoEntry: false })?.isFile());
  return isFile ? withSource(path, (source) => isScore(path, source)) : extname(path).toLowerCase() === '.score';
}

/** A score names files from its own folder, and may have been written on Windows. */
export function surroundingsOf(
  path: string,
  home: string = libraryHome(),
): { readResponse: ResponseReader; findPatch: PatchFinder } {
  const beside = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/')));
  const findPatch = (id: string): Patch => {
    if (id.includes('.')) return readPatchFile(beside(id));
    if (!couldHold('patches', id) && !FACTORY_PATCHES.has(id)) {
      throw new InputError(
        `there is no patch ${quote(id)}. ${remedyFor(id, [...FACTORY_PATCHES.keys()], '"soundpost patch list" shows them all.')}`,
      );
    }
    const store = new Store(home);
    try {
      return new PatchLibrary(store).get(id);
    } finally {
      store.close();
    }
  };
  return { readResponse: (file) => readResponse(beside(file)), findPatch };
}

/** A score stays text, since an editor opens one that has faults too. */
export async function readContents(path: string): Promise<Input | ScoreContents> {
  const found = withSource(path, (source): Input | ScoreContents | Uint8Array => {
    if (source.size === 0) throw new InputError('the file is empty.');
    const layout = audioLayoutOf(source);
    if (layout) return { kind: 'audio', ...layout };
    const head = source.read(0, HEAD_BYTES);
    if (isMidiFile(head))
      return { kind: 'music', timeline: importMidi(wholeOf(source, MAX_MIDI_BYTES, 'a MIDI file')) };
    if (isNotation(head) || /\.(music)?xml$/i.test(path))
      return wholeOf(source, MAX_NOTATION_BYTES, 'a MusicXML or Guitar Pro file');
    if (!isScore(path, source))
      throw new InputError('this is not a MIDI file, a score, or a MusicXML, Guitar Pro or WAV file.');
    const { text, guessed } = decodeText(wholeOf(source, MAX_SCORE_BYTES, 'a score'));
    const notice = `${path} is not all Unicode, so letters outside English may be read wrongly. Save it as UTF-8.`;
    return { kind: 'score', text, notices: guessed ? [notice] : [] };
  });
  if (!(found instanceof Uint8Array)) return found;
  const importer = await within(path, () => importerFor(found));
  return within(path, () => ({ kind: 'music', timeline: perform(importer(surroundingsOf(path).findPatch)).timeline }));
}

/** A score's text goes through `edit` first. */
export async function readInput(path: string, edit = (text: string): string => text): Promise<Input> {
  const contents = await readContents(path);
  if (contents.kind !== 'score') return contents;
  const { readResponse: readBeside, findPatch } = surroundingsOf(path);
  const timeline = importScore(path, edit(contents.text), readBeside, findPatch);
  return { kind: 'music', timeline: { ...timeline, notices: [...contents.notices, ...(timeline.notices ?? [])] } };
}

export async function readMusic(path: string, edit?: (text: string) => string): Promise<Timeline> {
  const input = await readInput(path, edit);
  if (input.kind === 'music') return input.timeline;
  throw new InputError(`${path} is a recording, and has no notes. Give a MIDI file or a score.`);
}

export function readPatchFile(path: string): Patch {
  return withSource(path, (source) => readPatch(wholeOf(source, MAX_PATCH_BYTES, 'a patch file')));
}
