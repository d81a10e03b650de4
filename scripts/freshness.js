// Builds the product when its sources differ from those of the last build.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fail, inProject, runScript, TO_STANDARD_ERROR } from './project.js';

const SOURCE_FOLDERS = ['engine', 'main', 'preload', 'presets', 'renderer'];
const SOURCE_FILES = [
  'package.json',
  'package-lock.json',
  'electron.vite.config.ts',
  'scripts/build-kernels.js',
  'scripts/build-types.js',
  'scripts/index-loops.js',
  'scripts/kernel-signatures.js',
];
const STAMP = inProject('out/sources.sha256');

function hashOfSources() {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(inProject(folder), { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
  );
  const hash = createHash('sha256');
  for (const file of [...SOURCE_FILES, ...inFolders].sort()) {
    if (statSync(inProject(file)).isFile()) hash.update(file).update(readFileSync(inProject(file)));
  }
  return hash.digest('hex');
}

export function ensureBuilt() {
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashOfSources()) return;
  console.error('Building…');
  rmSync(STAMP, { force: true });
  const options = { stdio: TO_STANDARD_ERROR };
  const built =
    runScript('scripts/build-kernels.js', [], options) &&
    runScript('node_modules/electron-vite/bin/electron-vite.js', ['build', '--logLevel', 'warn'], options) &&
    runScript('scripts/build-types.js', [], options) &&
    runScript('out/main/prepare-factory.js', [], options);
  if (!built) fail('Soundpost could not be built. The lines above say why.');
  writeFileSync(STAMP, hashOfSources());
}
