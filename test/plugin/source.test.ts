// The C++: its layout, its lint, and the build for Windows.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, run } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { DPF } from './daw.js';

const SOURCES = readdirSync(join(ROOT, 'plugin'))
  .filter((name) => /\.(h|hpp|cpp)$/.test(name))
  .map((name) => `plugin/${name}`);
const FLAGS = ['-std=gnu++17', '-Iplugin', '-isystem', 'out/plugin', '-isystem', join(DPF, 'distrho')];
const WINDOWS = 'plugin/process-windows.cpp';

function outputOf(program, ...args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  });
  expect(status, error?.message ?? stdout + stderr).toBe(0);
  return stdout;
}

test('it is laid out as clang-format would', () => {
  outputOf(
    'clang-format',
    '--style=file:plugin/.clang-format',
    '--dry-run',
    '-Werror',
    ...SOURCES,
    'test/plugin/clap-host.cpp',
  );
});

test.each(SOURCES.filter((path) => path.endsWith('.cpp')))('clang-tidy finds nothing in %s', (path) => {
  const headers = '/usr/lib/gcc/x86_64-w64-mingw32/12-posix/include/c++';
  const cross = ['--target=x86_64-w64-mingw32', '-isystem', headers, '-isystem', `${headers}/x86_64-w64-mingw32`];
  outputOf('clang-tidy', '--quiet', path, '--', ...FLAGS, ...(path === WINDOWS ? cross : []));
});

test('it compiles for Windows with no warning, and needs no library but those of Windows', () => {
  const folder = scratchFolder(onTestFinished);
  const { status, stderr } = run(folder, ['plugin', 'build', '--system', 'win32', '--strict', '-o', 'built']);
  expect(status, stderr).toBe(0);
  for (const [binary, entry] of [
    ['Soundpost.vst3/Contents/x86_64-win/Soundpost.vst3', 'GetPluginFactory'],
    ['Soundpost.clap', 'clap_entry'],
    ['Soundpost.lv2/Soundpost.dll', 'lv2_descriptor'],
  ]) {
    const headers = outputOf('x86_64-w64-mingw32-objdump', '-p', join(folder, 'built', binary));
    expect(headers).toMatch(new RegExp(`\\] ${entry}$`, 'm'));
    expect(headers.match(/(?<=DLL Name: ).*/g).sort()).toEqual(['KERNEL32.dll', 'msvcrt.dll']);
  }
});
