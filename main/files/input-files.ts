// Reading the files that users name. Each kind is known by its content, never by its extension.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { isWavFile, readWavLayout, type ByteSource, type WavLayout } from '../../engine/audio-files/wav-layout';
import { InputError, within } from '../../engine/errors';
import { MAX_PATCH_BYTES, type Patch } from '../../engine/patches/patch';
import { readPatch } from '../../engine/patches/patch-file';
import { isMidiFile, MAX_MIDI_BYTES } from '../../engine/score/midi-chunks';
import { importMidi } from '../../engine/score/midi-import';
import type { Timeline } from '../../engine/score/timeline';
import { onFile } from './system-errors';

export type Input = { kind: 'music'; timeline: Timeline } | ({ kind: 'audio' } & WavLayout);

const MEGABYTE = 1024 * 1024;
/** Enough to tell the kinds of file apart. */
const HEAD_BYTES = 64;

function readUpTo(descriptor: number, offset: number | null, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let filled = 0;
  for (let got = -1; got !== 0 && filled < length; filled += got) {
    got = readSync(descriptor, bytes, filled, length - filled, offset === null ? null : offset + filled);
  }
  return bytes.subarray(0, filled);
}

function sourceOf(descriptor: number): ByteSource {
  const stats = fstatSync(descriptor);
  if (stats.isFile()) return { size: stats.size, read: (offset, length) => readUpTo(descriptor, offset, length) };
  // A pipe can be read only once, and may never end.
  const bytes = readUpTo(descriptor, null, MAX_MIDI_BYTES + 1);
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

function withSource<Result>(path: string, work: (source: ByteSource) => Result): Result {
  return onFile(path, 'read', () => {
    const descriptor = openSync(path, 'r');
    try {
      return within(path, () => work(sourceOf(descriptor)));
    } finally {
      closeSync(descriptor);
    }
  });
}

function wholeOf(source: ByteSource, maxBytes: number, kind: string): Uint8Array {
  if (source.size > maxBytes) throw new InputError(`${kind} may be at most ${maxBytes / MEGABYTE} MB.`);
  return source.read(0, source.size);
}

export function readInput(path: string): Input {
  return withSource(path, (source): Input => {
    if (source.size === 0) throw new InputError('the file is empty.');
    if (isWavFile(source)) return { kind: 'audio', ...readWavLayout(source) };
    if (!isMidiFile(source.read(0, HEAD_BYTES))) throw new InputError('this is not a MIDI file or a WAV file.');
    return { kind: 'music', timeline: importMidi(wholeOf(source, MAX_MIDI_BYTES, 'a MIDI file')) };
  });
}

export function readMusic(path: string): Timeline {
  const input = readInput(path);
  if (input.kind === 'music') return input.timeline;
  throw new InputError(`${path} is a recording, and no instrument here is played by audio. Give a MIDI file.`);
}

export function readPatchFile(path: string): Patch {
  return withSource(path, (source) => readPatch(wholeOf(source, MAX_PATCH_BYTES, 'a patch file')));
}
