// Small files in and out through the browser's own dialogs, which Electron has too.
import { InputError } from '../engine/errors';

const CHARACTERS_AT_ONCE = 0x8000;
const LINK_LIFE_MS = 60000;

/** The bytes go across untouched, so that the workstation reads them as the command line would. */
export async function base64Of(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  let text = '';
  for (let at = 0; at < bytes.length; at += CHARACTERS_AT_ONCE)
    text += String.fromCharCode(...bytes.subarray(at, at + CHARACTERS_AT_ONCE));
  return btoa(text);
}

export function wholeFile(file: File, mostBytes: number): Promise<string> {
  if (file.size <= mostBytes) return base64Of(file);
  const limit = mostBytes < 2 ** 20 ? `${mostBytes / 2 ** 10} kB` : `${mostBytes / 2 ** 20} MB`;
  throw new InputError(`${file.name}: such a file may be at most ${limit}.`);
}

export function download(name: string, parts: BlobPart[]): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(parts));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), LINK_LIFE_MS);
}

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
