// npm run test:install: installs Soundpost as a user would, from a tarball and from the last commit, and runs it there.
// Then it installs the tarball with no compiler, and listens to that through a virtual sound card.
import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { inProject, ROOT, runScript } from './project.js';

const SECOND_OF_WAV = 48000 * 6;
const scratch = mkdtempSync(join(tmpdir(), 'soundpost-install-'));
// npm tells its scripts of this project's settings, which a user's folder would not have.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH?.split(/(?<=[:;])/)
    .filter((folder) => !folder.includes('node_modules'))
    .join(''),
  SOUNDPOST_HOME: join(scratch, 'home'),
};

/**
 * @param {string} command
 * @param {string} cwd
 */
function shell(command, cwd) {
  return execSync(command, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

/** @param {string} folder */
async function checkWorkstation(folder) {
  const launcher = join(folder, 'node_modules/soundpost/bin/soundpost.js');
  const child = spawn('node', [launcher, '--browser', '--no-open'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  try {
    for await (const address of createInterface(child.stdout)) {
      if (!address.startsWith('http')) continue;
      const page = await (await fetch(address)).text();
      const script = /src="([^"]+\.js)"/.exec(page)?.[1] ?? 'no script';
      assert.equal((await fetch(new URL(script, address))).status, 200);
      return;
    }
    assert.fail('The workstation printed no address.');
  } finally {
    child.kill();
    await ended;
  }
}

/** @param {string} folder */
function checkProgram(folder) {
  const [, example] = /```js\n([^`]+)```/.exec(readFileSync(inProject('docs/programming.md'), 'utf8')) ?? [];
  writeFileSync(join(folder, 'example.mjs'), example);
  shell('node example.mjs', folder);
  assert.ok(statSync(join(folder, 'note.wav')).size > SECOND_OF_WAV);
  const flags = '--noEmit --strict --allowJs --checkJs --module nodenext --types node --typeRoots'.split(' ');
  const compiler = inProject('node_modules/typescript/bin/tsc');
  execFileSync('node', [compiler, ...flags, inProject('node_modules/@types'), 'example.mjs'], {
    cwd: folder,
    stdio: 'inherit',
  });
}

/**
 * @param {string} name
 * @param {string} source
 */
async function check(name, source) {
  console.log(`Installing from ${name}…`);
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  shell(`npm install "${source}" --no-audit --no-fund --loglevel=error`, folder);
  shell('npx --no soundpost render node_modules/soundpost/presets/scores/low-tide.score -o tune.wav', folder);
  assert.ok(statSync(join(folder, 'tune.wav')).size > SECOND_OF_WAV);
  assert.match(shell('npx --no soundpost patch duplicate guitar/nylon Mine', folder), /^user\/mine/);
  await checkWorkstation(folder);
  checkProgram(folder);
  rmSync(folder, { recursive: true });
}

try {
  console.log(`On Node ${shell('node --version', scratch).trim()}.`);
  const tarball = shell(`npm pack --loglevel=error --pack-destination "${scratch}"`, ROOT).trim().replace(/^.*\n/s, '');
  await check('tarball', join(scratch, tarball));
  await check('git', `git+${pathToFileURL(ROOT).href}#${shell('git rev-parse HEAD', ROOT).trim()}`);
  console.log('Installing with no compiler…');
  const vitest = ['run', '--project', 'install'];
  assert.ok(runScript('node_modules/vitest/vitest.mjs', vitest, { env: { ...env, TARBALL: join(scratch, tarball) } }));
  console.log('The installs work.');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
