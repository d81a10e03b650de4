// Runs once, before the plugin's tests: an install then finds the plugin built, as it does in an installer.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/command';
import { buildClapHost } from './daw.js';

export function setup() {
  const command = [join(ROOT, 'bin/soundpost.js'), 'plugin', 'build', '--strict', '-o', join(ROOT, 'out/plugin')];
  execFileSync(process.execPath, command, { stdio: 'inherit' });
  buildClapHost();
}
