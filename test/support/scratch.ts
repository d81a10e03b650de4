import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A new empty folder. `onEnd` is the test runner's way to run something afterwards. */
export function scratchFolder(onEnd) {
  const folder = mkdtempSync(join(tmpdir(), 'soundpost-'));
  onEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
