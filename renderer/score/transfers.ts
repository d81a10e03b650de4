// Files between the window and the workstation, in pieces.
import { MAX_NOTATION_BYTES } from '../../engine/score/model/piece';
import type { Update } from '../../main/protocol';
import { base64Of, bytesOf, download } from '../files';
import type { Station } from '../station.svelte';

const PIECE_BYTES = 1 << 20;

export async function upload(station: Station, file: File): Promise<void> {
  if (file.size > MAX_NOTATION_BYTES) {
    station.notify(`${file.name}: a file may be at most ${MAX_NOTATION_BYTES / 2 ** 20} MB.`);
    return;
  }
  for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
    const base64 = await base64Of(file.slice(offset, offset + PIECE_BYTES));
    station.send({ kind: 'score-upload', name: file.name, offset, base64, last: offset + PIECE_BYTES >= file.size });
  }
}

export class Download {
  private pieces: Blob[] = [];

  /** The last piece hands the file to the browser. */
  add({ name, offset, base64, last }: Extract<Update, { kind: 'score-file' }>): void {
    // A file that was cut off with its connection must not become the start of the next.
    if (offset === 0) this.pieces = [];
    this.pieces.push(new Blob([bytesOf(base64)]));
    if (last) download(name, this.pieces.splice(0));
  }
}
