// The packaged driver: cpal, through node-web-audio-api, whose binaries for every system come inside its npm package.
// It uses a ScriptProcessorNode, because that package's AudioWorklet spins on a core of its own.
import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../../engine/errors';
import type { Hertz } from '../../../engine/units';
import { type BackEnd, blocksFor, type Device, type Stream, type StreamRequest, USUAL_RATE } from './driver';

interface AudioNode {
  channelCount: number;
  channelInterpretation: 'discrete';
  connect(next: AudioNode): void;
}

interface AudioProcessingEvent {
  /** When the output that is asked for will be needed. */
  readonly playbackTime: number;
  readonly inputBuffer: { copyFromChannel(samples: Float32Array, channel: number): void };
  readonly outputBuffer: { copyToChannel(samples: Float32Array, channel: number): void };
}

interface AudioContext {
  readonly sampleRate: Hertz;
  readonly currentTime: number;
  readonly outputLatency: number;
  readonly destination: AudioNode & { readonly maxChannelCount: number };
  createScriptProcessor(
    frames: number,
    inputs: number,
    outputs: number,
  ): AudioNode & { onaudioprocess: (event: AudioProcessingEvent) => void };
  createMediaStreamSource(stream: unknown): AudioNode;
  close(): Promise<void>;
}

interface WebAudio {
  readonly AudioContext: new (options: { sinkId: string; sampleRate?: Hertz; latencyHint: number }) => AudioContext;
  readonly mediaDevices: {
    enumerateDevices(): Promise<{ kind: 'audiooutput' | 'audioinput'; label: string; deviceId: string }[]>;
    getUserMedia(constraints: {
      audio: { deviceId: string; sampleRate: Hertz; channelCount: number; latency: number };
    }): Promise<unknown>;
  };
}

/** By PortAudio's names, so that a stored choice holds whichever of the two plays. */
const DRIVERS: Partial<Record<NodeJS.Platform, string>> = { win32: 'Windows WASAPI', darwin: 'Core Audio' };
/** This device takes samples as fast as they come. */
const ALSA_NULL = 'Discard all samples';
const SMALLEST_SCRIPT_FRAMES = 256;
/** WASAPI takes 10 ms at a time, and a script processor falls silent if two of its blocks are taken at once. */
const LEAST_PERIOD = process.platform === 'win32' ? 0.01 : 0;
/** The driver has filled its own buffer by then, and can tell how long that is. */
const SETTLING_BLOCKS = 8;

function load(): WebAudio {
  try {
    return createRequire(import.meta.url)('node-web-audio-api') as WebAudio;
  } catch (error) {
    const needs = process.platform === 'linux' ? ' It needs ALSA (Debian: sudo apt install libasound2).' : '';
    const [cause] = messageOf(error).split('\n');
    throw new InputError(
      `The packaged audio driver node-web-audio-api did not load (${cause}).${needs} Run "npm install" to get it.`,
    );
  }
}

async function defaultOpens(): Promise<boolean> {
  try {
    await new (load().AudioContext)({ sinkId: '', latencyHint: 0.1 }).close();
    return true;
  } catch {
    return false;
  }
}

async function devices(): Promise<Device[]> {
  const found = (await load().mediaDevices.enumerateDevices()).filter(({ label }) => !label.startsWith(ALSA_NULL));
  // ALSA lists only what its configuration describes, and that may leave out a default that works.
  const kinds =
    found.length === 0 && (await defaultOpens())
      ? (['audiooutput', 'audioinput'] as const)
      : new Set(found.map(({ kind }) => kind));
  // It does not say which is the system's default, but opens that for an empty id.
  const defaults = [...kinds].map((kind) => ({ kind, label: 'default', deviceId: '' }));
  return [...defaults, ...found.filter(({ label }) => label !== 'default')].map(({ kind, label, deviceId }) => ({
    id: deviceId,
    name: label,
    driver: DRIVERS[process.platform] ?? 'ALSA',
    outputChannels: kind === 'audiooutput' ? null : 0,
    inputChannels: kind === 'audioinput' ? null : 0,
    rate: null,
    isDefaultOutput: kind === 'audiooutput' && deviceId === '',
    isDefaultInput: kind === 'audioinput' && deviceId === '',
  }));
}

function blockFramesFor(wanted: number, rate: Hertz): number {
  return 2 ** Math.ceil(Math.log2(Math.max(wanted, SMALLEST_SCRIPT_FRAMES, LEAST_PERIOD * rate)));
}

async function play(context: AudioContext, { format: wanted, input: inputDevice }: StreamRequest): Promise<Stream> {
  const { sampleRate: rate, destination } = context;
  const bufferFrames = blockFramesFor(wanted.bufferFrames, rate);
  const outputChannels = Math.min(wanted.outputChannels, destination.maxChannelCount);
  const { inputChannels } = wanted;
  const { output, input } = blocksFor({ bufferFrames, outputChannels, inputChannels });
  const samples = new Float32Array(bufferFrames);
  const script = context.createScriptProcessor(bufferFrames, Math.max(1, inputChannels), outputChannels);
  let taken: ((ranDry: boolean) => void) | undefined;
  let missed = false;
  script.onaudioprocess = ({ playbackTime, inputBuffer, outputBuffer }) => {
    missed ||= !taken || context.currentTime > playbackTime;
    for (let channel = 0; channel < outputChannels; channel++) {
      for (let frame = 0; frame < bufferFrames; frame++)
        samples[frame] = taken ? output[frame * outputChannels + channel] : 0;
      outputBuffer.copyToChannel(samples, channel);
    }
    if (!taken) return;
    for (let channel = 0; channel < inputChannels; channel++) {
      inputBuffer.copyFromChannel(samples, channel);
      for (let frame = 0; frame < bufferFrames; frame++) input[frame * inputChannels + channel] = samples[frame];
    }
    taken(missed);
    [taken, missed] = [undefined, false];
  };
  const exchange = (): Promise<boolean> => new Promise((resolve) => (taken = resolve));

  script.channelInterpretation = destination.channelInterpretation = 'discrete';
  destination.channelCount = outputChannels;
  script.connect(destination);
  const period = bufferFrames / rate;
  if (inputDevice) {
    const audio = { deviceId: String(inputDevice.id), sampleRate: rate, channelCount: inputChannels, latency: period };
    context.createMediaStreamSource(await load().mediaDevices.getUserMedia({ audio })).connect(script);
  }
  for (let block = 0; block < SETTLING_BLOCKS; block++) await exchange();
  // The device gathers a block of input, and then the script processor does.
  const driverLatency = { output: context.outputLatency, input: 2 * period };
  const format = { ...wanted, rate, bufferFrames, outputChannels, blocksInFlight: 2, driverLatency };
  return { format, output, input, exchange, close: () => context.close() };
}

async function open(request: StreamRequest): Promise<Stream> {
  const { format, rate, output } = request;
  const context = new (load().AudioContext)({
    sinkId: String(output.id),
    sampleRate: rate ?? undefined,
    latencyHint: blockFramesFor(format.bufferFrames, rate ?? USUAL_RATE) / (rate ?? USUAL_RATE),
  });
  try {
    // It falls back to the device's own rate without a word.
    if (rate !== null && context.sampleRate !== rate) throw new Error(`it runs at ${context.sampleRate} Hz`);
    return await play(context, request);
  } catch (error) {
    await context.close();
    throw error;
  }
}

export const cpal: BackEnd = { devices, open };
