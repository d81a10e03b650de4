// Sends a file in pieces, each only when the last has arrived, so that notes and knobs never wait behind it.
import { base64Of } from '../files';
import type { Station } from '../station.svelte';

const PIECE_BYTES = 2 ** 20;

function answerTo(station: Station, upload: string): Promise<boolean> {
  return new Promise((resolve) => {
    const stop = station.listen((update) => {
      if (update.kind !== 'lab-received' || update.upload !== upload) return;
      stop();
      resolve(update.accepted);
    });
  });
}

async function sendFile(station: Station, file: File): Promise<void> {
  const upload = crypto.getRandomValues(new Uint32Array(2)).join('-');
  for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
    const base64 = await base64Of(file.slice(offset, offset + PIECE_BYTES));
    const answer = answerTo(station, upload);
    station.send({ kind: 'lab-upload', upload, name: file.name, size: file.size, offset, base64 });
    if (!(await answer)) return;
  }
}

export async function sendFiles(station: Station, files: readonly File[]): Promise<void> {
  for (const file of files) {
    await sendFile(station, file).catch(() =>
      station.notify(`${file.name}: it cannot be read. If it is a folder, add the files in it.`),
    );
  }
}
