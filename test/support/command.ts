// Runs the built `soundpost` command as a user would.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const LAUNCHER = join(ROOT, 'bin/soundpost.js');

/** Has Node load a file of test/support/hooks before the product. */
export const withHook = (name) => ({ NODE_OPTIONS: `--import=${new URL(`hooks/${name}`, import.meta.url).href}` });

/** Its own library, no display, and an ALSA with no devices, so that nothing on the developer's desk is touched. */
export function environmentIn(folder, extra = {}) {
  writeFileSync(join(folder, '.no-alsa.conf'), '');
  const own = { SOUNDPOST_HOME: join(folder, '.home'), ALSA_CONFIG_PATH: join(folder, '.no-alsa.conf') };
  return { ...process.env, ...own, DISPLAY: '', WAYLAND_DISPLAY: '', ...extra };
}

export function run(folder, args, extra = {}, nodeFlags = []) {
  return spawnSync(process.execPath, [...nodeFlags, LAUNCHER, ...args.map(String)], {
    cwd: folder,
    env: environmentIn(folder, extra),
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  });
}

export async function until(condition, what = String(condition)) {
  for (let tries = 0; tries < 3000; tries++) {
    const result = await condition();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`Gave up waiting for ${typeof what === 'function' ? what() : what}`);
}

/** Starts a program that runs until it is stopped, which happens at the latest through `onEnd`. */
export function startProgram(program, args, options, onEnd) {
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name]?.on('data', (data) => (output[name] += data));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onEnd(() => stop());
  const printed = (pattern) =>
    until(
      () => pattern.exec(output.stdout + output.stderr),
      () => `${pattern} in:\n${output.stdout}${output.stderr}`,
    );
  return { child, output, ended, stop, printed };
}

export function start(folder, args, extra, onEnd) {
  return startProgram(
    process.execPath,
    [LAUNCHER, ...args.map(String)],
    { cwd: folder, env: environmentIn(folder, extra) },
    onEnd,
  );
}

export async function startWorkstation(folder, extra, onEnd, args = ['--browser', '--no-open']) {
  const workstation = start(folder, args, extra, onEnd);
  const [address] = await workstation.printed(/http:\/\/\S+(?=\n)/);
  return { ...workstation, address };
}
