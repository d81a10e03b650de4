// npm run test:plugin: builds and lints the plugin, and plays it in hosts. Arguments choose test files by name.
import { ensureBuilt } from './freshness.js';
import { ensureInstalled } from './install.js';
import { runScript } from './project.js';

ensureInstalled();
ensureBuilt();

const args = ['run', '--project', 'plugin', ...process.argv.slice(2)];
process.exitCode = runScript('node_modules/vitest/vitest.mjs', args) ? 0 : 1;
