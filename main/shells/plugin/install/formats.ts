// The three formats: how each is laid out, and where DAWs look for it.
import { homedir } from 'node:os';
import { join, parse } from 'node:path';

export const FORMATS = ['vst3', 'clap', 'lv2'] as const;
export type Format = (typeof FORMATS)[number];

export const SYSTEMS = ['linux', 'darwin', 'win32'] as const;
export type System = (typeof SYSTEMS)[number];

export interface Target {
  readonly system: System;
  readonly processor: 'x64' | 'arm64';
}

export const NAME = 'Soundpost';
export const RECORD_EXTENSION = '.engine';

/** The BSDs lay plugins out as Linux does. */
export function thisComputer(): Target {
  const system = SYSTEMS.find((name) => name === process.platform) ?? 'linux';
  return { system, processor: process.arch === 'arm64' ? 'arm64' : 'x64' };
}

/** A folder, except for a CLAP on Linux and Windows. */
export function bundleName(format: Format): string {
  return `${NAME}.${format}`;
}

export function binaryIn(bundle: string, format: Format, { system, processor }: Target): string {
  if (format === 'lv2') return join(bundle, `${NAME}.${{ linux: 'so', darwin: 'dylib', win32: 'dll' }[system]}`);
  if (system === 'darwin') return join(bundle, 'Contents', 'MacOS', NAME);
  if (format === 'clap') return bundle;
  return system === 'win32'
    ? join(bundle, 'Contents', `${processor === 'x64' ? 'x86_64' : 'arm64'}-win`, `${NAME}.vst3`)
    : join(bundle, 'Contents', `${processor === 'x64' ? 'x86_64' : 'aarch64'}-linux`, `${NAME}.so`);
}

/** The file that tells a binary where its engine is. */
export function recordBeside(binary: string): string {
  return join(parse(binary).dir, NAME + RECORD_EXTENSION);
}

/** The user's own, which needs no administrator. */
export function pluginFolder(format: Format, system: System): string {
  const { APPDATA, LOCALAPPDATA } = process.env;
  const name = format.toUpperCase();
  if (system === 'darwin') return join(homedir(), 'Library', 'Audio', 'Plug-Ins', name);
  if (system === 'linux') return join(homedir(), `.${format}`);
  if (format === 'lv2') return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), name);
  return join(LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'), 'Programs', 'Common', name);
}
