// npm runs this after it has installed the packages: in a checkout, before packing, and when installing from git.
import { existsSync } from 'node:fs';
import { ensureBuilt } from './freshness.js';
import { inProject } from './project.js';

// An install without the build tools has nothing to build with.
if (existsSync(inProject('node_modules/electron-vite'))) ensureBuilt();
