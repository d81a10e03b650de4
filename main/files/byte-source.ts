// A file as bytes that can be read from any place.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, within } from '../../engine/errors';
import { type ByteSource, sourceOfBytes } from '../../engine/formats/audio/bytes';
import { MAX_MIDI_BYTES } from '../../engine/score/import/midi-chunks';
import { onFile } from './system-errors';

const MEGABYTE = 1024 * 1024;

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
  return { ...sourceOfBytes(bytes), cutShort: bytes.length > MAX_MIDI_BYTES };
}

export function withSource<Result>(path: string, work: (source: ByteSource) => Result): Result {
  return onFile(path, 'read', () => {
    const descriptor = openSync(path, 'r');
    try {
      return within(path, () => work(sourceOf(descriptor)));
    } finally {
      closeSync(descriptor);
    }
  });
}

export function wholeOf(source: ByteSource, maxBytes: number, kind: string): Uint8Array {
  if (source.size > maxBytes) throw new InputError(`${kind} may be at most ${maxBytes / MEGABYTE} MB.`);
  return source.read(0, source.size);
}
