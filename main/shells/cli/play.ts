import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError } from '../../../engine/errors';
import { PROGRAM_MODES, type ProgramMode } from '../../../engine/host/sets/programs';
import { type RackSet, stripFor } from '../../../engine/host/sets/set';
import { oneForEachInstrument } from '../../../engine/host/warm-up';
import { inputsNeeded } from '../../../engine/instruments/drums/sensors/parameters';
import type { AudioEngine } from '../../audio/audio-engine';
import { MAX_BAUD, MIN_BAUD, USUAL_BAUD } from '../../devices/knob-box';
import { cacheFolder, prepare } from '../../jobs/preparation';
import { FACTORY_PATCHES, FIRST_PATCH } from '../../library/factory';
import { libraryHome } from '../../library/home';
import { PatchLibrary } from '../../library/patches';
import { SetLibrary } from '../../library/sets';
import { Store } from '../../library/store';
import { VIRTUAL_PORT } from '../../midi/rtmidi';
import { LiveStage } from '../../session/controllers';
import { newSet, stateOf } from '../../session/draft';
import { midiPathOf, Recorder } from '../../session/recorder';
import { Session } from '../../session/session';
import { stopSignal, whenAborted } from '../leave';
import { arrangeFile, withFlags } from './arranging';
import { findPatch, findSet } from './library-access';
import { addDeviceFlags, choiceOf, type DeviceFlags, withDevices } from './live';
import { addMusicFlags, type MusicFlags, wholeNumber } from './options';
import { counted, say } from './terminal';

interface PlayFlags extends MusicFlags, DeviceFlags {
  readonly programs: ProgramMode;
  readonly serial?: string;
  readonly baud: number;
  readonly record?: string;
}

function whenFinished(engine: AudioEngine): Promise<void> {
  return new Promise((resolve, reject) => {
    engine.on('transport', ({ kind }: { kind: string }) => {
      if (kind === 'finished') resolve();
    });
    // A piece that has lost its device is not worth playing on in silence.
    engine.on('output', ({ problem }) => {
      if (problem !== null) reject(new InputError('The piece was not played to its end.'));
    });
  });
}

/** Records, if asked to, until `end`. */
async function perform(engine: AudioEngine, { record }: PlayFlags, start: () => Promise<unknown>): Promise<void> {
  const recorder = record === undefined ? undefined : new Recorder(engine, record, say);
  try {
    await start();
  } finally {
    recorder?.stop();
  }
  const { dropouts } = engine.meters.take();
  if (dropouts > 0) say(`The sound dropped out ${counted(dropouts, 'time')}. A larger --buffer helps.`);
}

async function playFile(input: string, flags: PlayFlags): Promise<void> {
  const { arrangement, notices } = await arrangeFile(input, flags);
  const signal = stopSignal();
  const rehearse = oneForEachInstrument(arrangement.parts.map(({ patch }) => patch));
  await withDevices(
    { rehearse, quality: flags.quality, seed: flags.seed },
    choiceOf(flags, { outputs: 2, inputs: 0 }),
    async (engine, open) => {
      await open(false);
      await perform(engine, flags, () => {
        engine.transport({ kind: 'play', arrangement });
        notices.forEach(say);
        return Promise.race([whenAborted(signal), whenFinished(engine)]);
      });
    },
  );
}

function channelsNeeded({ strips }: RackSet): { outputs: number; inputs: number } {
  return {
    outputs: 2 * Math.max(...strips.map(({ settings }) => Number(settings.output))),
    inputs: Math.max(...strips.map(({ patch }) => (patch.instrument === 'drums' ? inputsNeeded(patch.parameters) : 0))),
  };
}

function followMidi(engine: AudioEngine, signal: AbortSignal): void {
  engine.on('listening', (ports) => {
    const real = ports.filter((port) => port !== VIRTUAL_PORT);
    if (!signal.aborted) say(real.length > 0 ? `Listening to ${real.join(', ')}.` : 'Waiting for a MIDI input.');
  });
}

/** The return key is the panic button. */
function panicOnReturn(engine: AudioEngine): void {
  if (!process.stdin.isTTY) return;
  process.stdin.on('data', () => engine.post({ kind: 'panic' })).unref();
}

async function playLive(flags: PlayFlags): Promise<void> {
  const set = withFlags(
    flags.rack === undefined ? newSet(stripFor(findPatch(flags.patch ?? FIRST_PATCH), null)) : findSet(flags.rack),
    flags,
  );
  const signal = stopSignal();
  const store = new Store(libraryHome(), say);
  const [patches, sets] = [new PatchLibrary(store), new SetLibrary(store)];
  const own = set.strips.map(({ patch }) => prepare(patch));
  // A program change may call for any instrument.
  const others =
    flags.programs === 'off' ? [] : oneForEachInstrument(FACTORY_PATCHES.values()).map((patch) => prepare(patch));
  const options = { rehearse: oneForEachInstrument([...others, ...own]), quality: flags.quality, seed: flags.seed };
  await withDevices(options, choiceOf(flags, channelsNeeded(set)), async (engine, open) => {
    const stage = new LiveStage(
      engine,
      new Session(patches, sets, stateOf(set, null, patches)),
      patches,
      sets,
      cacheFolder(),
    );
    try {
      stage.programChanges = flags.programs;
      stage.on('notice', say).on('program', (name) => say(`Now playing ${name}.`));
      followMidi(engine, signal);
      const { midiProblem } = (await open(true)).state;
      if (flags.serial !== undefined) stage.useKnobBox({ path: flags.serial, baud: flags.baud });
      stage.knobBox?.on('status', (problem) => say(problem ?? 'The knob box is connected.'));
      panicOnReturn(engine);
      await perform(engine, flags, () => {
        if (midiProblem) say(midiProblem);
        say('Return silences everything, and Ctrl-C stops.');
        return whenAborted(signal);
      });
    } finally {
      stage.close();
      store.close();
    }
  });
}

function play(input: string | undefined, flags: PlayFlags, command: Command): Promise<void> {
  if (input === undefined && flags.track) command.error('error: --track needs a file to play');
  const taken =
    flags.record === undefined ? undefined : [flags.record, midiPathOf(flags.record)].find((path) => existsSync(path));
  if (taken !== undefined)
    throw new InputError(`${taken} is already there, and a take cannot be played again. Choose another name.`);
  return input === undefined ? playLive(flags) : playFile(input, flags);
}

export function addPlayCommand(program: Command): void {
  const command = program
    .command('play')
    .description('play a file, or live from MIDI inputs and sensors, with no window')
    .argument('[input]', 'anything that "render" takes');
  addDeviceFlags(addMusicFlags(command))
    .addOption(
      new Option('--programs <what>', 'what program changes step through').choices(PROGRAM_MODES).default('patches'),
    )
    .option('--serial <port>', 'the serial port of a knob box')
    .option('--baud <rate>', 'its speed', wholeNumber(MIN_BAUD, MAX_BAUD), USUAL_BAUD)
    .option('--record <file>', 'record to this WAV file, and to a MIDI file beside it')
    .action(play);
}
