// Starting the Electron shell from the command line.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { APP_FOLDER } from '../../places';

/** A failure later than this is a crash, not a failure to start. */
const START_UP_MS = 10000;

/** Found as Electron's own index.js finds it. That file is not loaded, since it would start a download. */
function electronBinary(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const pathFile = join(folder, 'path.txt');
    const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
    const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || [process.env.DISPLAY, process.env.WAYLAND_DISPLAY].some(Boolean);
}

/** Runs the window until it closes, and resolves with its exit code, or with the reason why it cannot run. */
export function runElectron(signal: AbortSignal): Promise<number | string> {
  const binary = electronBinary();
  const missing = [
    ...(binary ? [] : ['Electron\'s binary is missing ("npx install-electron" fetches it)']),
    ...(hasDisplay() ? [] : [binary ? 'There is no display' : 'there is no display']),
  ];
  if (!binary || missing.length > 0) return Promise.resolve(missing.join(' and '));
  const started = performance.now();
  // Editors built on Electron set this in their terminals, and it would turn the binary into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  // In a process group of its own, it hears of a Ctrl-C once, from here. A second signal would end it mid-note.
  const child = spawn(binary, [APP_FOLDER], {
    stdio: ['ignore', 'inherit', 'inherit'],
    env,
    detached: process.platform !== 'win32',
  });
  signal.addEventListener('abort', () => process.platform === 'win32' || child.kill('SIGTERM'));
  return new Promise((resolve) => {
    child.on('error', (error) => {
      resolve(`Electron could not start (${error.message})`);
    });
    child.on('exit', (code, killedBy) => {
      const failedToStart = code !== 0 && !signal.aborted && performance.now() - started < START_UP_MS;
      resolve(failedToStart ? `Electron could not start (it ended with ${String(code ?? killedBy)})` : (code ?? 1));
    });
  });
}
