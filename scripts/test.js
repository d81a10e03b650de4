// npm test: installs and builds what is missing, then runs the tests. Arguments choose test files by name.
import { ensureBuilt } from './freshness.js';
import { ensureInstalled } from './install.js';
import { inProject, startScript } from './project.js';

ensureInstalled();
ensureBuilt();

// The tests start hundreds of processes, and each would compile the same scripts.
process.env.NODE_COMPILE_CACHE ??= inProject('node_modules/.cache/compiled');

const filters = process.argv.slice(2);

/** @param {string} project */
function vitest(project) {
  const flags = filters.length > 0 ? ['--passWithNoTests'] : [];
  return startScript('node_modules/vitest/vitest.mjs', ['run', '--project', project, ...filters, ...flags]);
}

function playwright() {
  const flags = filters.length > 0 ? ['--pass-with-no-tests'] : [];
  return startScript('node_modules/@playwright/test/cli.js', ['test', ...filters, ...flags]);
}

// The offline tests fill every core. The other two spend much of their time waiting, and so can share.
const results = [await vitest('offline'), ...(await Promise.all([vitest('live'), playwright()]))];
process.exitCode = results.every(Boolean) ? 0 : 1;
