import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the work an empty folder for a library, so that the user's own is not touched. */
export async function inScratchHome<Result>(work: (home: string) => Result | Promise<Result>): Promise<Result> {
  const home = mkdtempSync(join(tmpdir(), 'soundpost-bench-'));
  try {
    return await work(home);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
