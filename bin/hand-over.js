import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

const OLDEST_SUFFICIENT_NODE = 22;
const SIGNAL_EXIT_BASE = 128;

export const NODE_IS_TOO_OLD = parseInt(process.versions.node, 10) < OLDEST_SUFFICIENT_NODE;

/** @returns {string | undefined} The Node from the optional `node` package, if the running one is too old. */
export function newerNode() {
  if (!NODE_IS_TOO_OLD) return undefined;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    const binary = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Runs a script on another Node as if it were this process: same streams, same signals, same exit code.
 * @param {string} node
 * @param {string[]} args
 */
export function handOver(node, args) {
  // The channel carries no messages. Its closing tells the child that this process was killed.
  const child = spawn(node, args, { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    // On Windows a forwarded signal would kill the child outright, and the console already tells it.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('error', (error) => {
    console.error(`Soundpost could not start ${node}: ${error.message}`);
    process.exitCode = 1;
  });
  child.on('exit', (code, signal) => {
    process.exitCode = signal ? SIGNAL_EXIT_BASE + constants.signals[signal] : (code ?? 1);
  });
}
