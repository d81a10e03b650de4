// What the scripts share. They run before anything is installed, so they import only from Node itself.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { newerNode } from '../bin/hand-over.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** @param {...string} parts */
export function inProject(...parts) {
  return join(ROOT, ...parts);
}

/**
 * Runs a script of the project or of a package, on the Node that the product itself uses.
 * @param {string} script
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} Whether it succeeded.
 */
export function runScript(script, args, options = {}) {
  const node = newerNode() ?? process.execPath;
  return spawnSync(node, [inProject(script), ...args], { cwd: ROOT, stdio: 'inherit', ...options }).status === 0;
}

/**
 * The same, without blocking.
 * @param {string} script
 * @param {string[]} args
 */
export async function startScript(script, args) {
  const child = spawn(newerNode() ?? process.execPath, [inProject(script), ...args], { cwd: ROOT, stdio: 'inherit' });
  const [code] = await once(child, 'close');
  return code === 0;
}

/** Standard output is kept for results, so that `npm start -s -- inspect --json` can be piped. */
export const TO_STANDARD_ERROR = /** @type {import('node:child_process').StdioOptions} */ (['ignore', 2, 2]);

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}
