// The naudiodon addon, loaded late and directly. Its own index.js needs a second addon that is tied to one version of
// Node, and wraps each stream in 16 KB of buffering.
import { createRequire } from 'node:module';
import { InputError } from '../../engine/errors';
import type { Hertz } from '../../engine/units';

export interface PortAudioStream {
  start(): void;
  /** Resolves once the block is queued, with a message if the device has run dry since the last one. */
  write(block: Buffer): Promise<string | undefined>;
  quit(how: 'WAIT'): Promise<void>;
}

export interface StreamOptions {
  readonly deviceId: number;
  readonly channelCount: number;
  readonly sampleFormat: number;
  readonly sampleRate: Hertz;
  readonly framesPerBuffer: number;
  readonly maxQueue: number;
  /** Despite its name, this only has `write` report dropouts, which would otherwise be printed. */
  readonly closeOnError: true;
}

interface Addon {
  getDevices(): {
    id: number;
    name: string;
    maxOutputChannels: number;
    defaultSampleRate: Hertz;
    hostAPIName: string;
  }[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { defaultOutput: number }[] };
  create(options: { outOptions: StreamOptions }): PortAudioStream;
}

export interface OutputDevice {
  /** Holds only until devices are next plugged in or out. */
  readonly id: number;
  readonly name: string;
  readonly driver: string;
  readonly channels: number;
  readonly rate: Hertz;
  readonly isDefault: boolean;
}

export const FLOAT_SAMPLES = 1;

const COMPILERS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Debian: sudo apt install build-essential python3 libasound2-dev',
  darwin: 'xcode-select --install',
  win32: 'Visual Studio Build Tools and Python',
};

export function loadNaudiodon(): Addon {
  try {
    return createRequire(import.meta.url)('naudiodon/build/Release/naudiodon.node') as Addon;
  } catch {
    const compiler = COMPILERS[process.platform] ?? 'with make and Python';
    throw new InputError(
      `The audio addon naudiodon is not built. Install a C++ compiler (${compiler}), then run "npm install && npm rebuild naudiodon".`,
    );
  }
}

export function listOutputDevices(): OutputDevice[] {
  const addon = loadNaudiodon();
  const devices = addon.getDevices().filter((device) => device.maxOutputChannels > 0);
  if (devices.length === 0) return [];
  const { defaultHostAPI, HostAPIs } = addon.getHostAPIs();
  // Windows lists one device once for each of its drivers.
  const manyDrivers = new Set(devices.map((device) => device.hostAPIName)).size > 1;
  return devices.map(({ id, name, hostAPIName, maxOutputChannels, defaultSampleRate }) => ({
    id,
    name: manyDrivers ? `${name} (${hostAPIName})` : name,
    driver: hostAPIName,
    channels: maxOutputChannels,
    rate: defaultSampleRate,
    isDefault: id === HostAPIs.at(defaultHostAPI)?.defaultOutput,
  }));
}
