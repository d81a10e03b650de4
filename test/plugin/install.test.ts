import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import beforePack from '../../packaging/before-pack.js';
import { environmentIn, ROOT, run } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { RATE, startDaw, userIn } from './daw.js';
import { peakOf } from './song';

const NO_TOOLS = { CXX: 'no-such-compiler', DPF: '/no/such/folder' };

test('an app that carries the plugin installs it with no compiler, and removes it without a trace', () => {
  beforePack({ electronPlatformName: 'linux' });
  const folder = scratchFolder(onTestFinished);
  const plugin = (...args) => run(folder, ['plugin', ...args], { ...userIn(folder), ...NO_TOOLS });
  const statusOf = (installed) =>
    ['vst3', 'clap', 'lv2'].map((format) => ({
      format,
      path: join(folder, `.${format}/Soundpost.${format}`),
      installed,
    }));
  mkdirSync(join(folder, '.clap'));
  writeFileSync(join(folder, '.clap/Other.clap'), '');
  for (let times = 0; times < 2; times++) expect(plugin('install').status).toBe(0);
  expect(plugin('status').stderr).toBe('');
  expect(JSON.parse(plugin('status', '--json').stdout)).toEqual(statusOf(true));
  expect(plugin('uninstall').status).toBe(0);
  expect(JSON.parse(plugin('status', '--json').stdout)).toEqual(statusOf(false));
  expect(['.vst3', '.clap', '.lv2'].flatMap((name) => readdirSync(join(folder, name)))).toEqual(['Other.clap']);
});

test('a copy that lacks it builds it, under a path with a space and an accent, and that plays', async () => {
  const folder = join(scratchFolder(onTestFinished), 'Zoë Müller');
  const app = join(folder, 'My Soundpost');
  for (const part of ['bin', 'plugin', 'out/main', 'package.json'])
    cpSync(join(ROOT, part), join(app, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(app, 'node_modules'));
  const install = (more) =>
    spawnSync(process.execPath, [join(app, 'bin/soundpost.js'), 'plugin', 'install'], {
      env: environmentIn(folder, { ...userIn(folder), ...more }),
      encoding: 'utf8',
    });
  expect(install(NO_TOOLS)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/apt install g\+\+.*apt install dpf-source/),
  });
  expect(existsSync(join(folder, '.clap'))).toBe(false);
  expect(install()).toMatchObject({ status: 0, stderr: expect.stringContaining('Building') });
  expect(install(NO_TOOLS).status).toBe(0);

  const daw = startDaw(folder, onTestFinished);
  const instance = await daw.create();
  await instance.activate();
  await instance.send([0, 0x90, 40, 100]);
  expect(peakOf((await daw.play(RATE))[0])).toBeGreaterThan(0.01);
});
