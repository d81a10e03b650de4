// Voices a factory patch on recordings, with the lab's own fit, and writes it back to presets/.
//
//   npm run voice -- guitar/steel FOLDER_OR_FILES... [--effort usual]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { ensureBuilt } from './freshness.js';

const [id, ...rest] = process.argv.slice(2);
if (!/^[a-z-]+\/[a-z0-9-]+$/.test(id ?? '') || rest.length === 0) {
  console.error('Usage: npm run voice -- INSTRUMENT/PATCH FOLDER_OR_FILES...');
  process.exit(2);
}
ensureBuilt();
const [launcher, preset] = ['../bin/soundpost.js', `../presets/${id}.json`].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);
/** @param {string} path */
const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
/** @param {string[]} flags */
const soundpost = (...flags) => execFileSync(process.execPath, [launcher, ...flags], { stdio: 'inherit' });
const folder = mkdtempSync(join(tmpdir(), 'soundpost-'));
try {
  const [before, after] = ['before.json', 'after.json'].map((name) => join(folder, name));
  soundpost('patch', 'export', id, '-o', before);
  soundpost(
    'fit',
    id.split('/')[0],
    '--from',
    id,
    '--voicing',
    '--effort',
    'thorough',
    '--no-store',
    '-o',
    after,
    ...rest,
  );
  const [stored, whole, fitted] = [preset, before, after].map(read);
  const changed = Object.entries(fitted.parameters).filter(([key, value]) => value !== whole.parameters[key]);
  const voiced = { ...stored, parameters: { ...stored.parameters, ...Object.fromEntries(changed) }, data: fitted.data };
  writeFileSync(
    preset,
    await format(JSON.stringify(voiced, null, 2), { ...(await resolveConfig(preset)), filepath: preset }),
  );
} catch (error) {
  // The command has said what was wrong.
  if (!(error instanceof Error && 'status' in error)) throw error;
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
