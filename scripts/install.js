// Installs the packages if they are not there. An addon that cannot be compiled must not stop the rest.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { NODE_IS_TOO_OLD } from '../bin/hand-over.js';
import { fail, inProject, ROOT, TO_STANDARD_ERROR } from './project.js';

/** The optional packages that have an install step, and what that step leaves in their folders. */
const ADDONS = {
  ...(NODE_IS_TOO_OLD && { node: `bin/node${process.platform === 'win32' ? '.exe' : ''}` }),
  naudiodon: 'build/Release/naudiodon.node',
  audify: 'build/Release/audify.node',
  '@julusian/midi': `prebuilds/midi-${process.platform}-${process.arch}`,
};

/** @type {Partial<Record<string, string>>} */
const WITHOUT = {
  naudiodon: 'The packaged audio driver plays instead.',
  audify: 'Soundpost goes on without ASIO and JACK.',
};

/** @param {string} name */
function causeFor(name) {
  return name === 'naudiodon' && process.platform === 'linux' && /\s/.test(ROOT)
    ? 'Its build fails in a folder with a space in its path.'
    : `"npm rebuild ${name}" shows why.`;
}

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

function matchesLockfile() {
  const installed = packagesIn(inProject('node_modules/.package-lock.json'));
  return Object.entries(packagesIn(inProject('package-lock.json'))).every(
    ([path, { version, optional }]) =>
      path === '' || installed[path]?.version === version || (optional && !installed[path]),
  );
}

/**
 * @param {string} args
 * @param {import('node:child_process').StdioOptions} stdio
 */
function npm(args, stdio) {
  return spawnSync(`npm ${args} --loglevel=error`, { cwd: ROOT, shell: true, stdio }).status === 0;
}

/**
 * Does something once for each install, whether or not it works.
 * @param {string} name
 * @param {() => void} work
 */
export function oncePerInstall(name, work) {
  const stamp = inProject(`node_modules/.soundpost-${name}`);
  if (existsSync(stamp)) return;
  work();
  writeFileSync(stamp, '');
}

export function ensureInstalled() {
  if (!matchesLockfile()) {
    console.error('Installing packages…');
    if (!npm('ci --include=dev --ignore-scripts --no-audit --no-fund', TO_STANDARD_ERROR)) {
      fail('The packages could not be installed. The lines above say why.');
    }
  }
  oncePerInstall(`addons-${process.version}`, () => {
    for (const [name, product] of Object.entries(ADDONS)) {
      if (existsSync(inProject('node_modules', name, product)) || npm(`rebuild ${name}`, 'ignore')) continue;
      console.error(
        `${name} could not be set up. ${WITHOUT[name] ?? 'Soundpost goes on without it.'} ${causeFor(name)}`,
      );
    }
  });
}
