// Patch files in and out through the browser's own dialogs, which Electron has too.
import { InputError } from '../../engine/errors';
import { formatPatch, MAX_PATCH_BYTES, type Patch } from '../../engine/patches/patch';
import { slugOf } from '../../engine/text/slug';

/** The bytes go across untouched, so that the workstation reads them as the command line would. */
export async function base64Of(file: File): Promise<string> {
  if (file.size > MAX_PATCH_BYTES) {
    throw new InputError(`${file.name}: a patch file may be at most ${MAX_PATCH_BYTES / 2 ** 20} MB.`);
  }
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''));
}

export function download(patch: Patch): void {
  const link = document.createElement('a');
  link.href = `data:application/json;charset=utf-8,${encodeURIComponent(formatPatch(patch))}`;
  link.download = `${slugOf(patch.name, 'patch')}.json`;
  link.click();
}
