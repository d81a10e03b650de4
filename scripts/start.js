// npm start: installs and builds what is missing, then runs the command line with the arguments given.
import { existsSync } from 'node:fs';
import { ensureBuilt } from './freshness.js';
import { ensureInstalled, oncePerInstall } from './install.js';
import { inProject, runScript } from './project.js';

const DOWNLOAD_PATIENCE_MS = 5 * 60 * 1000;

ensureInstalled();
ensureBuilt();

const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
if (process.argv.length === 2 && hasDisplay && !existsSync(inProject('node_modules/electron/path.txt'))) {
  // If this fails, the command line says that the binary is missing and uses the browser.
  oncePerInstall('electron', () => {
    console.error('Fetching Electron…');
    runScript('node_modules/electron/install.js', [], { stdio: 'ignore', timeout: DOWNLOAD_PATIENCE_MS });
  });
}

// npm moves to the project's folder, but paths on the command line are meant from where the user stands.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import('../bin/soundpost.js');
