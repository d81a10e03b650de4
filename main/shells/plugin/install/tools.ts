// Finding the compiler and DPF, or saying how to get them.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../../engine/errors';
import { type System, type Target, thisComputer } from './formats';

export interface Tools {
  readonly compiler: string;
  /** The folder that holds distrho/ and utils/. */
  readonly dpf: string;
}

const DEBIAN_DPF = '/usr/share/dpf';
const CROSS_COMPILER = 'x86_64-w64-mingw32-g++-posix';
const CLONE_DPF =
  'run "git clone --branch v1.6 https://github.com/DISTRHO/DPF-Plugins", and set DPF to the folder "dpf" in that';

const GET_COMPILER: Readonly<Record<System, string>> = {
  linux: 'On Debian or Ubuntu, run "sudo apt install g++"',
  darwin: 'Run "xcode-select --install"',
  win32: 'Install MSYS2, run "pacman -S mingw-w64-ucrt-x86_64-gcc" in it, and put its ucrt64\\bin on your PATH',
};

/** The variables CXX and DPF choose others than the usual. */
export function findTools({ system }: Target): Tools {
  const own = thisComputer().system;
  const { CXX, DPF } = process.env;
  if (system !== own && system !== 'win32')
    throw new InputError(`The plugin for ${system} must be built on ${system}.`);
  const compiler = system === own ? (CXX ?? (own === 'darwin' ? 'clang++' : 'g++')) : CROSS_COMPILER;
  const dpf = resolve(DPF ?? DEBIAN_DPF);
  const missing: string[] = [];
  if (spawnSync(compiler, ['--version']).status !== 0) {
    const advice = system === own ? GET_COMPILER[own] : 'On Debian, run "sudo apt install g++-mingw-w64-x86-64-posix"';
    missing.push(`The C++ compiler ${compiler} is missing. ${advice}.`);
  }
  if (!existsSync(join(dpf, 'distrho', 'src', 'DistrhoPluginCLAP.cpp'))) {
    const advice =
      own === 'linux'
        ? `On Debian or Ubuntu, run "sudo apt install dpf-source". Elsewhere, ${CLONE_DPF}`
        : `To get it, ${CLONE_DPF}`;
    missing.push(`The plugin framework DPF 1.6 is not in ${dpf}. ${advice}.`);
  }
  if (missing.length > 0) throw new InputError(`The plugin cannot be built. ${missing.join(' ')}`);
  return { compiler, dpf };
}
