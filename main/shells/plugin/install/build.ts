// Compiles the C++ shell in plugin/ into the three formats.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError, messageOf } from '../../../../engine/errors';
import { version } from '../../../../package.json';
import { makeFolder, onFile } from '../../../files/system-errors';
import { APP_FOLDER } from '../../../places';
import { DPF_FIXES_DIGEST, fixDpf } from './dpf-fixes';
import { binaryIn, bundleName, type Format, FORMATS, NAME, type Target, thisComputer } from './formats';
import { declarationsHeader } from './header';
import { findTools, type Tools } from './tools';

export interface BuildOptions {
  readonly target: Target;
  /** Makes warnings errors. A user's newer compiler may have new ones, which must not stop an install. */
  readonly strict?: boolean;
  readonly notify: (text: string) => void;
}

const SOURCES = join(APP_FOLDER, 'plugin');
const STAMP = 'sources.sha256';
const HEADER = 'declarations.hpp';
const LANGUAGE = ['-std=gnu++17', '-O2', '-fPIC', '-fvisibility=hidden', '-pthread', '-DNDEBUG'];
const WARNINGS = ['-Wall', '-Wextra', '-Wpedantic', '-Wshadow', '-Wconversion', '-Wold-style-cast'];
const SYMBOLS: Readonly<Record<Format, string>> = { vst3: 'vst3', clap: 'clap', lv2: 'lv2-dsp' };

/** A strict build's begins with that of any other. */
function stampOf({ system, processor }: Target, strict = false): string {
  const hash = createHash('sha256').update([system, processor, DPF_FIXES_DIGEST, declarationsHeader()].join());
  for (const name of readdirSync(SOURCES).sort())
    if (/\.(h|hpp|cpp)$/.test(name)) hash.update(readFileSync(join(SOURCES, name)));
  return hash.digest('hex') + (strict ? ' strict' : '');
}

/** Whether the folder holds a build of today's sources. */
export function isBuilt(folder: string, target: Target, strict = false): boolean {
  const files = [
    join(folder, STAMP),
    ...FORMATS.map((format) => binaryIn(join(folder, bundleName(format)), format, target)),
  ];
  return files.every(existsSync) && readFileSync(join(folder, STAMP), 'utf8').startsWith(stampOf(target, strict));
}

function propertyList(format: Format): string {
  const entries = Object.entries({
    CFBundleExecutable: NAME,
    CFBundleIdentifier: `org.soundpost.instrument.${format}`,
    CFBundleName: NAME,
    CFBundlePackageType: 'BNDL',
    CFBundleVersion: version,
  }).map(([key, value]) => `  <key>${key}</key><string>${value}</string>\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0"><dict>\n${entries.join('')}</dict></plist>\n`;
}

async function run(program: string, args: readonly string[], cwd: string): Promise<void> {
  await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 }).catch((error: unknown) => {
    throw new InputError(`The plugin could not be built. ${messageOf(error)}`);
  });
}

class Build {
  constructor(
    private readonly folder: string,
    private readonly scratch: string,
    private readonly tools: Tools,
    private readonly options: BuildOptions,
  ) {}

  private get processorFlags(): string[] {
    const { system, processor } = this.options.target;
    return system === 'darwin' ? ['-arch', processor === 'x64' ? 'x86_64' : 'arm64', '-mmacosx-version-min=10.15'] : [];
  }

  async run(): Promise<void> {
    const { folder, scratch, tools, options } = this;
    const { system } = options.target;
    cpSync(join(tools.dpf, 'distrho'), join(scratch, 'distrho'), { recursive: true, dereference: true });
    const unfixed = fixDpf(join(scratch, 'distrho'));
    if (options.strict && unfixed.length > 0) throw new InputError(unfixed.join(' '));
    unfixed.forEach(options.notify);
    writeFileSync(join(folder, HEADER), declarationsHeader());

    const shared = ['block-link', 'controls', 'supervisor', system === 'win32' ? 'process-windows' : 'process-posix'];
    const warnings = [...WARNINGS, ...(options.strict ? ['-Werror'] : [])];
    const jobs = [
      ...FORMATS.flatMap((format) => {
        const define = `-DDISTRHO_PLUGIN_TARGET_${format.toUpperCase()}`;
        return [
          () => this.compile(join('distrho', 'DistrhoPluginMain.cpp'), `dpf-${format}`, ['-w', define]),
          () => this.compile(join(SOURCES, 'plugin.cpp'), `plugin-${format}`, [...warnings, define]),
        ];
      }),
      ...shared.map((name) => () => this.compile(join(SOURCES, `${name}.cpp`), name, warnings)),
    ];
    const work = async (): Promise<void> => {
      for (let job = jobs.shift(); job; job = jobs.shift()) await job();
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    for (const format of FORMATS)
      await this.link(
        format,
        [...shared, `dpf-${format}`, `plugin-${format}`].map((name) => `${name}.o`),
      );
  }

  private compile(source: string, object: string, flags: readonly string[]): Promise<void> {
    const includes = ['-I', SOURCES, '-isystem', this.folder, '-isystem', 'distrho'];
    const args = [...LANGUAGE, ...this.processorFlags, ...includes, ...flags, '-c', source, '-o', `${object}.o`];
    return run(this.tools.compiler, args, this.scratch);
  }

  private async link(format: Format, objects: readonly string[]): Promise<void> {
    const { folder, scratch, tools } = this;
    const { target } = this.options;
    const bundle = join(folder, bundleName(format));
    const binary = binaryIn(bundle, format, target);
    const symbols = join(tools.dpf, 'utils', 'symbols', SYMBOLS[format]);
    // A DAW may bring an older C++ library than the system's, so the binary has its own.
    const libraries = { linux: ['-static-libstdc++', '-static-libgcc', '-ldl'], darwin: [], win32: ['-static'] };
    const exports = {
      linux: ['-s', '-Xlinker', `--version-script=${symbols}.version`, '-Wl,--no-undefined'],
      darwin: ['-exported_symbols_list', `${symbols}.exp`],
      win32: ['-s', `${symbols}.def`],
    };
    const common = [...LANGUAGE, ...this.processorFlags, ...objects, ...libraries[target.system]];
    rmSync(bundle, { recursive: true, force: true });
    makeFolder(dirname(binary));
    await run(tools.compiler, ['-shared', ...common, ...exports[target.system], '-o', binary], scratch);
    if (format !== 'lv2') {
      if (target.system === 'darwin') writeFileSync(join(bundle, 'Contents', 'Info.plist'), propertyList(format));
    } else if (target.system === thisComputer().system) {
      const writer = join(scratch, 'write-turtle.exe');
      await run(tools.compiler, [join(SOURCES, 'write-turtle.cpp'), ...common, '-o', writer], scratch);
      await run(writer, [], bundle);
    } else {
      this.options.notify('The LV2 has no description, which only a build on its own system can write.');
    }
  }
}

/** Writes the three bundles into a folder, with the header that they were compiled with. */
export async function buildPlugin(folder: string, options: BuildOptions): Promise<void> {
  const tools = findTools(options.target);
  options.notify('Building the plugin…');
  makeFolder(folder);
  onFile(folder, 'written', () => writeFileSync(join(folder, STAMP), ''));
  const scratch = mkdtempSync(join(tmpdir(), 'soundpost-plugin-'));
  try {
    await new Build(folder, scratch, tools, options).run();
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  writeFileSync(join(folder, STAMP), stampOf(options.target, options.strict));
}
