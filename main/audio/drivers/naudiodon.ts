// The naudiodon addon, loaded late and directly. Its own index.js needs a second addon that is tied to one version of
// Node, and wraps each stream in 16 KB of buffering.
import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../../engine/errors';
import type { Hertz, Seconds } from '../../../engine/units';
import { codeOf } from '../../files/system-errors';
import { APP_FOLDER } from '../../places';
import {
  type BackEnd,
  blocksFor,
  bytesOf,
  type Device,
  type Side,
  type Stream,
  type StreamRequest,
  USUAL_RATE,
} from './driver';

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
    defaultLowOutputLatency: Seconds;
    defaultLowInputLatency: Seconds;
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

/** Refused opens, and streams that are not closed yet. */
let holds = 0;

/** PortAudio looks for devices only when nothing in the process holds it, and the addon never lets go after a refusal. */
export function portAudioIsHeld(): boolean {
  return holds > 0;
}

/** Why the addon is not there, with what would mend that. */
export function whyNotBuilt(folder: string, platform: NodeJS.Platform, arch: string): string {
  if (arch === 'arm64' && platform !== 'darwin') return 'It brings no PortAudio for this processor.';
  const install = 'run "npm install && npm rebuild naudiodon"';
  if (platform === 'linux' && /\s/.test(folder))
    return `Its build fails in a folder with a space in its path. Move Soundpost to one without, then ${install}.`;
  return `Install a C++ compiler (${COMPILERS[platform] ?? 'with make and Python'}), then ${install}.`;
}

function load(): Addon {
  try {
    return createRequire(import.meta.url)('naudiodon/build/Release/naudiodon.node') as Addon;
  } catch (error) {
    const why = whyNotBuilt(APP_FOLDER, process.platform, process.arch);
    if (codeOf(error) !== 'ERR_DLOPEN_FAILED') throw new InputError(`The audio addon naudiodon is not built. ${why}`);
    throw new InputError(`The audio addon naudiodon did not load (${messageOf(error)}). Run "npm rebuild naudiodon".`);
  }
}

export function naudiodonProblem(): string | null {
  try {
    load();
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

function devices(): Device[] {
  const addon = load();
  const found = addon.getDevices();
  if (found.length === 0) return [];
  const { defaultHostAPI, HostAPIs } = addon.getHostAPIs();
  const isUsual = ({ driver }: Device): number => Number(driver === HostAPIs.at(defaultHostAPI)?.name);
  return found
    .map(({ id, name, hostAPIName, maxOutputChannels, maxInputChannels, defaultSampleRate, ...latencies }) => ({
      id,
      name,
      driver: hostAPIName,
      outputChannels: maxOutputChannels,
      inputChannels: maxInputChannels,
      rate: defaultSampleRate,
      isDefaultOutput: HostAPIs.some(({ defaultOutput }) => defaultOutput === id),
      isDefaultInput: HostAPIs.some(({ defaultInput }) => defaultInput === id),
      latency: { output: latencies.defaultLowOutputLatency, input: latencies.defaultLowInputLatency },
    }))
    .sort((first, second) => isUsual(second) - isUsual(first));
}

/** The addon asks for the device's default low latency and does not tell what it got, which is that in whole blocks. */
function latencyOf(device: Device | undefined, side: Side, period: Seconds): Seconds {
  // ALSA's way to a sound server takes no fewer than three periods, of which two wait.
  const least = side === 'output' && device?.driver === 'ALSA' && !device.name.includes('(hw:') ? 2 : 1;
  return period * Math.max(least, Math.ceil((device?.latency?.[side] ?? 0) / period));
}

function open({ format: wanted, rate: wantedRate, output: outputDevice, input: inputDevice }: StreamRequest): Stream {
  const rate = wantedRate ?? USUAL_RATE;
  const period = wanted.bufferFrames / rate;
  const driverLatency = {
    output: latencyOf(outputDevice, 'output', period),
    input: latencyOf(inputDevice, 'input', period),
  };
  // A block waits in `write` until the queue has room, unless it is the input that sets the pace.
  const blocksInFlight = wanted.queue + (inputDevice ? 0 : 1);
  const format = { ...wanted, rate, blocksInFlight, driverLatency };
  const common = {
    sampleFormat: FLOAT_SAMPLES,
    sampleRate: format.rate,
    framesPerBuffer: format.bufferFrames,
    closeOnError: true,
  } as const;
  holds++;
  const stream = load().create({
    outOptions: {
      ...common,
      deviceId: Number(outputDevice.id),
      channelCount: format.outputChannels,
      maxQueue: format.queue,
    },
    ...(inputDevice && {
      inOptions: {
        ...common,
        deviceId: Number(inputDevice.id),
        channelCount: format.inputChannels,
        maxQueue: INPUT_QUEUE,
      },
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
    async close() {
      await stream.quit('WAIT');
      holds--;
    },
  };
}

export const naudiodon: BackEnd = { devices, open };
