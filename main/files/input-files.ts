// Reading the files that users name. Each kind is known by its content, and a score also by its extension.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join } from 'node:path';
import { readWavSamples } from '../../engine/audio-files/wav-decoder';
import { isWavFile, readWavLayout, type ByteSource, type WavLayout } from '../../engine/audio-files/wav-layout';
import type { ImpulseResponse } from '../../engine/dsp/impulse-response';
import { InputError, within } from '../../engine/errors';
import { MAX_PATCH_BYTES, type Patch } from '../../engine/patches/patch';
import { readPatch } from '../../engine/patches/patch-file';
import { MAX_RATE, MIN_RATE } from '../../engine/rack/slot';
import { importScore, looksLikeScore, MAX_SCORE_BYTES } from '../../engine/score/language/compile';
import { isMidiFile, MAX_MIDI_BYTES } from '../../engine/score/midi-chunks';
import { importMidi } from '../../engine/score/midi-import';
import type { Timeline } from '../../engine/score/timeline';
import { decodeText } from '../../engine/text/decode';
import { onFile } from './system-errors';

export type Input = { kind: 'music'; timeline: Timeline } | ({ kind: 'audio' } & WavLayout);

const MEGABYTE = 1024 * 1024;
/** Enough to tell the kinds of file apart. */
const HEAD_BYTES = 64;
/** Enough to get past the comments that a score starts with. */
const SCORE_HEAD_BYTES = 16384;
const LONGEST_RESPONSE_SECONDS = 10;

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

function isScore(path: string, source: ByteSource): boolean {
  return extname(path).toLowerCase() === '.score' || looksLikeScore(decodeText(source.read(0, SCORE_HEAD_BYTES)).text);
}

/** Only a plain file is looked into, since a pipe can be read only once. */
export function isScoreFile(path: string): boolean {
  const isFile = onFile(path, 'read', () => statSync(path, { throwIfNoEntry: false })?.isFile());
  return isFile ? withSource(path, (source) => isScore(path, source)) : extname(path).toLowerCase() === '.score';
}

export function readResponse(path: string): ImpulseResponse {
  return withSource(path, (source) => {
    if (!isWavFile(source)) throw new InputError('this is not a WAV file. Save the response as one.');
    const { rate, frames } = readWavLayout(source);
    if (rate < MIN_RATE || rate > MAX_RATE)
      throw new InputError(`its rate is ${rate} Hz. Resample it to between ${MIN_RATE} and ${MAX_RATE}.`);
    if (frames > LONGEST_RESPONSE_SECONDS * rate)
      throw new InputError(`a response may last at most ${LONGEST_RESPONSE_SECONDS} s. Trim it.`);
    const channels = readWavSamples(source, 2);
    if (!channels.every((samples) => samples.every((sample) => Math.abs(sample) < 2 ** 32))) {
      throw new InputError('some of its samples are not usable numbers. Export it again.');
    }
    if (channels.every((samples) => samples.every((sample) => sample === 0)))
      throw new InputError('it is silent. Give a recorded response.');
    return { rate, channels };
  });
}

export function readInput(path: string): Input {
  const input = withSource(path, (source): Input | string => {
    if (source.size === 0) throw new InputError('the file is empty.');
    if (isWavFile(source)) return { kind: 'audio', ...readWavLayout(source) };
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

export function readMusic(path: string): Timeline {
  const input = readInput(path);
  if (input.kind === 'music') return input.timeline;
  throw new InputError(
    `${path} is a recording, and no instrument here is played by audio. Give a MIDI file or a score.`,
  );
}

export function readPatchFile(path: string): Patch {
  return withSource(path, (source) => readPatch(wholeOf(source, MAX_PATCH_BYTES, 'a patch file')));
}
