// What the release ea09464 wrote. Later versions may add fields to its JSON, so that is compared with toMatchObject.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect } from 'vitest';
import { ROOT, start, startWorkstation, withHook } from '../../support/command';
import { scratchFolder } from '../../support/scratch';
import { connectTo } from '../../support/window-client';

export const storedPath = (name) => join(ROOT, 'test/stored/ea09464', name);
export const storedText = (name) => readFileSync(storedPath(name), 'utf8');
export const storedJson = (name) => JSON.parse(storedText(name));

/** A scratch folder whose library is the stored one. */
export function folderWithLibrary(onEnd) {
  const folder = scratchFolder(onEnd);
  mkdirSync(join(folder, '.home'));
  new Database(join(folder, '.home/library.sqlite')).exec(storedText('library.sql')).close();
  return folder;
}

/** Runs a command without blocking, so that several can share the cores. */
export async function outcomeOf(folder, args, onEnd) {
  const { ended, output } = start(folder, args, withHook('no-addons.js'), onEnd);
  return { ...(await ended), ...output };
}

/** What a command prints. It must succeed. */
export async function printedBy(folder, args, onEnd) {
  const { code, stdout, stderr } = await outcomeOf(folder, args, onEnd);
  expect(code, `${args.join(' ')}: ${stderr}`).toBe(0);
  return stdout;
}

export async function openWindow(folder, onEnd) {
  const { address, ended } = await startWorkstation(folder, withHook('no-addons.js'), onEnd);
  return { ...(await connectTo(address, onEnd)), ended };
}
