// Tests that need something from the system.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function onPath(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** Skips a test, saying how to install what it lacks. Under CI=true nothing may be lacking, and it fails. */
export function need(skip, isPresent, command) {
  if (isPresent) return;
  const reason = `This test needs: ${command}`;
  if (process.env.CI === 'true') throw new Error(reason);
  console.warn(`Skipped. ${reason}`);
  skip(true, reason);
}
