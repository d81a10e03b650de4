import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError } from '../../../engine/errors';
import { editsBetween, EMPTY_MIXER } from '../../../engine/host/mixer/edits';
import { planOf } from '../../../engine/host/offline/arrangement';
import { PROGRAM_MODES, type ProgramMode } from '../../../engine/host/sets/programs';
import { stripName } from '../../../engine/host/sets/session-state';
import { type RackSet, stripFor } from '../../../engine/host/sets/set';
import { oneForEachInstrument } from '../../../engine/host/warm-up';
import { inputsNeeded } from '../../../engine/instruments/drums/sensors/parameters';
import type { ParameterValues } from '../../../engine/patches/parameters';
import type { AudioEngine } from '../../audio/audio-engine';
import { MAX_BAUD, MIN_BAUD, USUAL_BAUD } from '../../devices/knob-box';
import { cacheFolder, prepare } from '../../jobs/preparation';
import { FACTORY_PATCHES, FIRST_PATCH } from '../../library/factory';
import { libraryHome } from '../../library/home';
import { PatchLibrary } from '../../library/patches';
import { SetLibrary } from '../../library/sets';
import { Store } from '../../library/store';
import { VIRTUAL_PORT } from '../../midi/rtmidi';
import { newSet, stateOf } from '../../session/draft';
import { LiveSession } from '../../session/live-session';
import { midiPathOf, Recorder } from '../../session/recorder';
import { Session } from '../../session/session';
import { stopSignal, whenAborted } from '../leave';
import { findPatch } from '../library-access';
import { arrangeFile, type Piece, rackOf, withFlags } from './arranging';
import { addDeviceFlags, choiceOf, type DeviceFlags, withDevices } from './live';
import { addMusicFlags, type MusicFlags } from './options';
import { counted, say } from './terminal';
import { wholeNumber } from './whole-number';

interface PlayFlags extends MusicFlags, DeviceFlags {
  readonly programs: ProgramMode;
  readonly serial?: string;
  readonly baud: number;
  readonly record?: string;
}

const SONG = 1;

/** Resolves once the piece has died away. */
function playPiece(engine: AudioEngine, { arrangement, notices }: Piece): Promise<void> {
  engine.command({ kind: 'play', what: 'song', plan: planOf(arrangement, SONG) });
  notices.forEach(say);
  return new Promise((resolve, reject) => {
    engine.on('finished', () => resolve());
    // A piece that has lost its device is not worth playing on in silence.
    engine.on('output', ({ problem }) => {
      if (problem !== null) reject(new InputError('The piece was not played to its end.'));
    });
  });
}

/** Records, if asked to, until what `start` gives has resolved. */
async function perform(
  engine: AudioEngine,
  { record }: PlayFlags,
  nameOf: (strip: number) => string | undefined,
  start: () => Promise<unknown>,
): Promise<void> {
  const recorder = record === undefined ? undefined : new Recorder(engine, record, nameOf, say);
  try {
    await start();
  } finally {
    recorder?.stop();
  }
  const { dropouts } = engine.meters.take();
  if (dropouts > 0) say(`The sound dropped out ${counted(dropouts, 'time')}. A larger --buffer helps.`);
}

async function playTracks(piece: Piece, flags: PlayFlags): Promise<void> {
  const { arrangement } = piece;
  const signal = stopSignal();
  const rehearse = oneForEachInstrument(arrangement.strips.flatMap(({ patch }) => patch ?? []));
  const choice = choiceOf(flags, { outputs: outputsNeeded(arrangement.strips), inputs: 0 });
  await withDevices({ rehearse, quality: flags.quality }, choice, async (engine, open) => {
    engine.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, arrangement) });
    await open(false);
    await perform(
      engine,
      flags,
      () => undefined,
      () => Promise.race([whenAborted(signal), playPiece(engine, piece)]),
    );
  });
}

function outputsNeeded(strips: readonly { readonly settings: ParameterValues }[]): number {
  return 2 * Math.max(1, ...strips.map(({ settings }) => Number(settings.output)));
}

function inputsOf({ strips }: RackSet): number {
  return Math.max(...strips.map(({ patch }) => (patch.instrument === 'drums' ? inputsNeeded(patch.parameters) : 0)));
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
  process.stdin.on('data', () => engine.command({ kind: 'panic' })).unref();
}

/** Plays a set from the MIDI inputs until Ctrl-C, or from them and a piece until that ends. */
async function playSet(set: RackSet, flags: PlayFlags, piece?: Piece): Promise<void> {
  const signal = stopSignal();
  const store = new Store(libraryHome(), say);
  const [patches, sets] = [new PatchLibrary(store), new SetLibrary(store)];
  const own = set.strips.map(({ patch }) => prepare(patch));
  // A program change may call for any instrument.
  const others =
    flags.programs === 'off' ? [] : oneForEachInstrument(FACTORY_PATCHES.values()).map((patch) => prepare(patch));
  const options = { rehearse: oneForEachInstrument([...others, ...own]), quality: flags.quality };
  const needed = { outputs: outputsNeeded(set.strips), inputs: piece?.arrangement.recording ? 0 : inputsOf(set) };
  await withDevices(options, choiceOf(flags, needed), async (engine, open) => {
    const state = stateOf({ ...set, master: piece?.arrangement.master ?? set.master }, null, patches);
    const session = new Session(patches, sets, state);
    const live = new LiveSession(engine, session, {
      patches,
      sets,
      cache: cacheFolder(),
      notify: say,
      seed: flags.seed,
    });
    const { controllers } = live;
    try {
      controllers.programChanges = flags.programs;
      controllers.on('program', (name) => say(`Now playing ${name}.`));
      followMidi(engine, signal);
      const [{ state: devices }] = await Promise.all([open(true), live.link.ready()]);
      if (flags.serial !== undefined) controllers.useKnobBox({ path: flags.serial, baud: flags.baud });
      controllers.knobBox?.on('status', (problem) => say(problem ?? 'The knob box is connected.'));
      panicOnReturn(engine);
      await perform(
        engine,
        flags,
        (id) => stripName(session.state, id),
        () => {
          if (piece) return Promise.race([whenAborted(signal), playPiece(engine, piece)]);
          if (devices.midiProblem) say(devices.midiProblem);
          say('Return silences everything, and Ctrl-C stops.');
          return whenAborted(signal);
        },
      );
    } finally {
      live.close();
      store.close();
    }
  });
}

async function play(input: string | undefined, flags: PlayFlags, command: Command): Promise<void> {
  if (input === undefined && flags.track) command.error('error: --track needs a file to play');
  const taken =
    flags.record === undefined ? undefined : [flags.record, midiPathOf(flags.record)].find((path) => existsSync(path));
  if (taken !== undefined)
    throw new InputError(`${taken} is already there, and a take cannot be played again. Choose another name.`);
  const rack = rackOf(flags);
  if (input === undefined)
    return playSet(rack ?? withFlags(newSet(stripFor(findPatch(flags.patch ?? FIRST_PATCH), null)), flags), flags);
  const given = ['serial', 'baud', 'programs'].filter((flag) => command.getOptionValueSource(flag) === 'cli');
  const piece = await arrangeFile(input, flags, rack, given.includes('programs') && flags.programs !== 'off');
  if (rack) return playSet(rack, flags, piece);
  for (const flag of given)
    say(`--${flag} works a set, and ${input} plays on its own patches. It has no effect without --rack.`);
  return playTracks(piece, flags);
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
