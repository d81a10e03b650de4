// What the commands that open a sound card have in common.
import type { Command } from 'commander';
import { MAX_INPUT_CHANNELS } from '../../../engine/dsp/audio-input';
import { InputError } from '../../../engine/errors';
import { MAX_RATE, MIN_RATE } from '../../../engine/host/timebase';
import { AudioEngine } from '../../audio/audio-engine';
import type { EngineOptions } from '../../audio/connection';
import { type AudioChoice, MAX_BUFFER_FRAMES, MAX_OUTPUT_CHANNELS, MIN_BUFFER_FRAMES } from '../../audio/choice';
import type { OutputStatus } from '../../audio/messages';
import { DeviceManager } from '../../devices/device-manager';
import { ALL_PORTS } from '../../devices/midi-ports';
import { abandonStuckDevice } from '../leave';
import { counted, say } from './terminal';
import { wholeNumber } from './whole-number';

export interface DeviceFlags {
  readonly driver?: string;
  readonly device?: string;
  readonly rate?: number;
  readonly buffer?: number;
  readonly channels?: number;
  readonly input?: string;
  readonly inputChannels?: number;
}

export function addDeviceFlags(command: Command): Command {
  return command
    .option('--driver <name>', 'the audio driver, as "devices" lists it')
    .option('--device <name>', 'the audio output')
    .option('--rate <hz>', 'the sample rate', wholeNumber(MIN_RATE, MAX_RATE))
    .option(
      '--buffer <frames>',
      'a fixed buffer size; without it the buffer starts at 128 and grows if it must',
      wholeNumber(MIN_BUFFER_FRAMES, MAX_BUFFER_FRAMES),
    )
    .option('--channels <count>', 'how many output channels to open', wholeNumber(1, MAX_OUTPUT_CHANNELS))
    .option('--input <name>', 'the audio input')
    .option('--input-channels <count>', 'how many input channels to open', wholeNumber(0, MAX_INPUT_CHANNELS));
}

/** `needed` is what is opened where the flags do not say. */
export function choiceOf(flags: DeviceFlags, needed: { outputs: number; inputs: number }): AudioChoice {
  return {
    driver: flags.driver ?? null,
    device: flags.device ?? null,
    rate: flags.rate ?? null,
    bufferFrames: flags.buffer ?? null,
    outputChannels: flags.channels ?? needed.outputs,
    inputDevice: flags.input ?? null,
    inputChannels: flags.inputChannels ?? needed.inputs,
  };
}

function describe(status: OutputStatus): string {
  const { device, driver, rate, bufferFrames, blocksInFlight, latencyMs, inputDevice, inputChannels } = status;
  const input = inputDevice === null ? '' : ` Hearing ${counted(inputChannels, 'channel')} of ${inputDevice}.`;
  const packaged = status.backEnd === 'cpal' ? ', packaged driver' : '';
  return (
    `Playing on ${device ?? 'nothing'} (${driver ?? 'no driver'}${packaged}) at ${rate} Hz, with ${blocksInFlight} buffers ` +
    `of ${bufferFrames} frames in flight and an estimated latency of ${latencyMs.toFixed(1)} ms.${input}`
  );
}

/** `work` calls `open` once it is ready for sound. The devices are closed on every way out. */
export async function withDevices<Result>(
  options: EngineOptions,
  choice: AudioChoice,
  work: (engine: AudioEngine, open: (withMidi: boolean) => Promise<DeviceManager>) => Promise<Result>,
): Promise<Result> {
  const engine = new AudioEngine(options).on('notice', say);
  const devices = new DeviceManager(engine, choice, ALL_PORTS).on('notice', say);
  const open = async (withMidi: boolean): Promise<DeviceManager> => {
    await devices.refresh(withMidi);
    const { status } = engine;
    if (status?.problem !== null) throw new InputError(status?.problem ?? 'No audio device opened.');
    let said = describe(status);
    say(said);
    engine.on('output', (later) => {
      const line = later.problem ?? describe(later);
      if (line !== said) say(line);
      said = line;
    });
    return devices;
  };
  try {
    return await work(engine, open);
  } finally {
    devices.close();
    if (await engine.close()) setImmediate(abandonStuckDevice);
  }
}
