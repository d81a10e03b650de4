// npm test: installs and builds what is missing, then runs the tests. Arguments choose test files by name.
import { ensureBuilt } from './freshness.js';
import { ensureInstalled } from './install.js';
import { runScript } from './project.js';

ensureInstalled();
ensureBuilt();

const filters = process.argv.slice(2);
const results = [
  runScript('node_modules/vitest/vitest.mjs', [
    'run',
    ...filters,
    ...(filters.length > 0 ? ['--passWithNoTests'] : []),
  ]),
  runScript('node_modules/@playwright/test/cli.js', [
    'test',
    ...filters,
    ...(filters.length > 0 ? ['--pass-with-no-tests'] : []),
  ]),
];
process.exitCode = results.every(Boolean) ? 0 : 1;
