#!/usr/bin/env node
// Starts the built command line, on a Node new enough for the library's SQLite addon.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { handOver, newerNode } from './hand-over.js';

// A stream waits in one or two of these threads, and a device that dies keeps them. The usual four would soon be gone.
process.env.UV_THREADPOOL_SIZE ??= '32';

const cli = new URL('../out/main/cli.js', import.meta.url);
const node = newerNode();

if (!existsSync(cli)) {
  console.error('Soundpost is not built yet. Run "npm run build" in its folder.');
  process.exitCode = 1;
} else if (node) {
  handOver(node, [fileURLToPath(cli), ...process.argv.slice(2)]);
} else {
  await import(cli.href);
}
