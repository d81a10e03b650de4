// Files between the window and the workstation, in pieces.
import { MAX_NOTATION_BYTES } from '../../engine/score/import/musicxml';
import type { Station } from '../station.svelte';

const PIECE_BYTES = 1 << 20;
const LINK_LIFE_MS = 60000;

export async function upload(station: Station, file: File): Promise<void> {
  if (file.size > MAX_NOTATION_BYTES) {
    station.notify(`${file.name}: a file may be at most ${MAX_NOTATION_BYTES / 2 ** 20} MB.`);
    return;
  }
  for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
    const bytes = new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer());
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    station.send({ kind: 'score-upload', name: file.name, offset, base64, last: offset + PIECE_BYTES >= file.size });
  }
}

export class Download {
  private pieces: Blob[] = [];

  /** The last piece hands the file to the browser. */
  add(name: string, base64: string, last: boolean): void {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    this.pieces.push(new Blob([bytes]));
    if (!last) return;
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob(this.pieces.splice(0)));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), LINK_LIFE_MS);
  }
}
