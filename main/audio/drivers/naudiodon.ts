// The naudiodon addon, loaded late and directly. Its own index.js needs a second addon that is tied to one version of
// Node, and wraps each stream in 16 KB of buffering.
import { createRequire } from 'node:module';
import { InputError } from '../../../engine/errors';
import type { Hertz } from '../../../engine/units';
import { type BackEnd, blocksFor, bytesOf, type Device, type Stream, type StreamRequest } from './driver';

interface PortAudioStream {
  start(): void;
  /** Resolves once the block is queued, with a message if the device has run dry since the last one. */
  write(block: Buffer): Promise<string | undefined>;
  /** Gives a message in place of the block if the device has run dry or over. */
  read(bytes: number): Promise<{ buf?: Buffer; err?: string }>;
  quit(how: 'WAIT'): Promise<void>;
}

interface StreamOptions {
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
    maxInputChannels: number;
    defaultSampleRate: Hertz;
    hostAPIName: string;
  }[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { name: string; defaultOutput: number; defaultInput: number }[] };
  create(options: { outOptions: StreamOptions; inOptions?: StreamOptions }): PortAudioStream;
}

const FLOAT_SAMPLES = 1;
/** The input never holds more than the output lets pass, so room for more adds no latency. */
const INPUT_QUEUE = 8;

const COMPILERS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Debian: sudo apt install build-essential python3 libasound2-dev',
  darwin: 'xcode-select --install',
  win32: 'Visual Studio Build Tools and Python',
};

function load(): Addon {
  try {
    return createRequire(import.meta.url)('naudiodon/build/Release/naudiodon.node') as Addon;
  } catch {
    const compiler = COMPILERS[process.platform] ?? 'with make and Python';
    throw new InputError(
      `The audio addon naudiodon is not built. Install a C++ compiler (${compiler}), then run "npm install && npm rebuild naudiodon".`,
    );
  }
}

function devices(): Device[] {
  const addon = load();
  const found = addon.getDevices();
  if (found.length === 0) return [];
  const { defaultHostAPI, HostAPIs } = addon.getHostAPIs();
  const isUsual = ({ driver }: Device): number => Number(driver === HostAPIs.at(defaultHostAPI)?.name);
  return found
    .map(({ id, name, hostAPIName, maxOutputChannels, maxInputChannels, defaultSampleRate }) => ({
      id,
      name,
      driver: hostAPIName,
      outputChannels: maxOutputChannels,
      inputChannels: maxInputChannels,
      rate: defaultSampleRate,
      isDefaultOutput: HostAPIs.some(({ defaultOutput }) => defaultOutput === id),
      isDefaultInput: HostAPIs.some(({ defaultInput }) => defaultInput === id),
    }))
    .sort((first, second) => isUsual(second) - isUsual(first));
}

function open({ format, output: outputDevice, input: inputDevice }: StreamRequest): Stream {
  const common = {
    sampleFormat: FLOAT_SAMPLES,
    sampleRate: format.rate,
    framesPerBuffer: format.bufferFrames,
    closeOnError: true,
  } as const;
  const stream = load().create({
    outOptions: { ...common, deviceId: outputDevice.id, channelCount: format.outputChannels, maxQueue: format.queue },
    ...(inputDevice && {
      inOptions: { ...common, deviceId: inputDevice.id, channelCount: format.inputChannels, maxQueue: INPUT_QUEUE },
    }),
  });
  const { output, input } = blocksFor(format);
  // The addon copies each block, so one buffer serves for all.
  const [outputBytes, inputBytes] = [output, input].map(bytesOf);
  let toPrime = format.queue - 1;

  // The output stalls unless the input is read. The input sets the pace, so the output needs a head start.
  async function exchangeBoth(): Promise<unknown> {
    if (toPrime-- > 0) return stream.write(outputBytes);
    const [ranDry, { buf, err }] = await Promise.all([stream.write(outputBytes), stream.read(inputBytes.length)]);
    if (buf?.length === inputBytes.length) buf.copy(inputBytes);
    else input.fill(0);
    return ranDry ?? err;
  }

  stream.start();
  return {
    format,
    output,
    input,
    exchange: inputDevice ? exchangeBoth : () => stream.write(outputBytes),
    close: () => stream.quit('WAIT'),
  };
}

export const naudiodon: BackEnd = { devices, open };
