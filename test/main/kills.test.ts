import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { PatchLibrary } from '../../main/library/patches';
import { Store } from '../../main/library/store';
import { ROOT } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { noise } from '../support/signals';

const KILLS = 200;

test(`${KILLS} kills in the middle of saves, by two processes at a time, lose no save that had returned`, async () => {
  const home = scratchFolder(onTestFinished);
  // Beside the packages, so that it finds SQLite.
  const outDir = join(ROOT, 'node_modules/.cache/saver');
  const options = {
    ssr: join(ROOT, 'test/support/hooks/saver.ts'),
    outDir,
    rolldownOptions: { output: { entryFileNames: 'saver.mjs' } },
  };
  await build({ configFile: false, logLevel: 'error', ssr: { noExternal: true }, build: options });
  const jitter = noise(4);
  const acknowledged = [];
  let started = 0;
  const killInTurn = async () => {
    while (started < KILLS) {
      const saver = spawn(process.execPath, [join(outDir, 'saver.mjs'), home, `Saver ${started++}`]);
      const ended = once(saver, 'close');
      let said = '';
      for (const stream of [saver.stdout, saver.stderr]) stream.on('data', (text) => (said += text));
      await Promise.race([once(saver.stdout, 'data'), ended]);
      await pause(5 + jitter());
      saver.kill('SIGKILL');
      await ended;
      expect(said).toMatch(/^(user\/saver-\d+ \d+\n)+$/);
      acknowledged.push(said.trim().split('\n').at(-1).split(' '));
    }
  };
  await Promise.all([killInTurn(), killInTurn()]);

  const store = new Store(home, expect.unreachable);
  onTestFinished(() => store.close());
  const library = new PatchLibrary(store);
  expect(store.use((database) => database.pragma('integrity_check', { simple: true }))).toBe('ok');
  expect(acknowledged).toHaveLength(KILLS);
  for (const [id, save] of acknowledged) {
    const stored = Number(library.get(id).description);
    // The save under way may have reached the disk or not, but its earlier version is there only if it did.
    expect([0, 1]).toContain(stored - Number(save));
    expect(library.versions(id).at(-1)?.number ?? 0).toBe(stored);
  }
}, 300000);
