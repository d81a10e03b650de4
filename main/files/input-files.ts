// Reading the files that users name. Each kind is known by its content, and a score also by its extension.
import { statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join } from 'node:path';
import type { ByteSource, WavLayout } from '../../engine/audio-files/wav-layout';
import { InputError } from '../../engine/errors';
import { MAX_PATCH_BYTES, type Patch } from '../../engine/patches/patch';
import { readPatch } from '../../engine/patches/patch-file';
import { importScore, looksLikeScore, MAX_SCORE_BYTES } from '../../engine/score/language/compile';
import { isMidiFile, MAX_MIDI_BYTES } from '../../engine/score/midi-chunks';
import { importMidi } from '../../engine/score/midi-import';
import type { Timeline } from '../../engine/score/timeline';
import { decodeText } from '../../engine/text/decode';
import { audioLayoutOf, readResponse } from './audio-files';
import { wholeOf, withSource } from './byte-source';
import { onFile } from './system-errors';

export type Input = { kind: 'music'; timeline: Timeline } | ({ kind: 'audio' } & WavLayout);

/** Enough to tell the kinds of file apart. */
const HEAD_BYTES = 64;
/** Enough to get past the comments that a score starts with. */
const SCORE_HEAD_BYTES = 16384;

function isScore(path: string, source: ByteSource): boolean {
  return extname(path).toLowerCase() === '.score' || looksLikeScore(decodeText(source.read(0, SCORE_HEAD_BYTES)).text);
}

/** Only a plain file is looked into, since a pipe can be read only once. */
export function isScoreFile(path: string): boolean {
  const isFile = onFile(path, 'read', () => statSync(path, { throwIfNoEntry: false })?.isFile());
  return isFile ? withSource(path, (source) => isScore(path, source)) : extname(path).toLowerCase() === '.score';
}

export function readInput(path: string): Input {
  const input = withSource(path, (source): Input | string => {
    if (source.size === 0) throw new InputError('the file is empty.');
    const layout = audioLayoutOf(source);
    if (layout) return { kind: 'audio', ...layout };
    if (isMidiFile(source.read(0, HEAD_BYTES)))
      return { kind: 'music', timeline: importMidi(wholeOf(source, MAX_MIDI_BYTES, 'a MIDI file')) };
    if (!isScore(path, source)) throw new InputError('this is not a MIDI file, a score or a WAV file.');
    return decodeText(wholeOf(source, MAX_SCORE_BYTES, 'a score')).text;
  });
  if (typeof input !== 'string') return input;
  // A score names files from its own folder, and may have been written on Windows.
  const beside = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file.replaceAll('\\', '/')));
  return { kind: 'music', timeline: importScore(path, input, (file) => readResponse(beside(file))) };
}

export function readMusic(path: string): Promise<Timeline> {
  const input = readInput(path);
  if (input.kind === 'music') return Promise.resolve(input.timeline);
  throw new InputError(
    `${path} is a recording, and no instrument here is played by audio. Give a MIDI file or a score.`,
  );
}

export function readPatchFile(path: string): Patch {
  return withSource(path, (source) => readPatch(wholeOf(source, MAX_PATCH_BYTES, 'a patch file')));
}
