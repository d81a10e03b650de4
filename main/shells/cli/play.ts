import type { Command } from 'commander';
import { InputError, within } from '../../../engine/errors';
import type { Arrangement } from '../../../engine/rack/part';
import { MAX_RATE, MIN_RATE } from '../../../engine/rack/slot';
import { oneForEachInstrument } from '../../../engine/rack/warm-up';
import { applyChanges } from '../../../engine/score/arrange';
import { AudioEngine, type EngineOptions } from '../../audio/audio-engine';
import { MAX_BUFFER_FRAMES, MIN_BUFFER_FRAMES } from '../../audio/choice';
import type { OutputStatus } from '../../audio/messages';
import { Rig } from '../../devices/rig';
import { prepare } from '../../jobs/preparation';
import { FIRST_PATCH } from '../../library/factory';
import { abandonStuckDevice, stopSignal, whenAborted } from '../leave';
import { addMusicFlags, arrangeFile, findPatch, type MusicFlags, wholeNumber } from './options';
import { counted, say } from './terminal';

interface PlayFlags extends MusicFlags {
  readonly device?: string;
  readonly rate?: number;
  readonly buffer?: number;
}

function describeOutput({ device, rate, bufferFrames, queue, latencyMs }: OutputStatus): string {
  return `Playing on ${device ?? 'nothing'} at ${rate} Hz, ${queue} buffers of ${bufferFrames} frames (${latencyMs.toFixed(1)} ms).`;
}

/** Resolves with the problem, once the output has one. */
function followOutput(engine: AudioEngine): Promise<string> {
  return new Promise((resolve) => {
    engine.on('output', (status) => {
      if (status.problem === null) say(describeOutput(status));
      else resolve(status.problem);
    });
  });
}

function whenFinished(engine: AudioEngine): Promise<void> {
  return new Promise((resolve) => {
    engine.on('transport', ({ kind }: { kind: string }) => {
      if (kind === 'finished') resolve();
    });
  });
}

function followMidi(engine: AudioEngine, signal: AbortSignal): void {
  engine.on('listening', (ports) => {
    if (!signal.aborted) say(ports.length > 0 ? `Listening to ${ports.join(', ')}.` : 'Waiting for a MIDI input.');
  });
}

async function perform(
  options: EngineOptions,
  flags: PlayFlags,
  piece?: { arrangement: Arrangement; notices: string[] },
): Promise<void> {
  const signal = stopSignal();
  const engine = new AudioEngine(options).on('notice', say);
  const rig = new Rig(
    engine,
    { device: flags.device ?? null, rate: flags.rate ?? null, bufferFrames: flags.buffer ?? null },
    [],
  );
  const outputProblem = followOutput(engine);
  try {
    if (!piece) followMidi(engine, signal);
    await rig.refresh(!piece);
    if (signal.aborted) return;
    const { output, midiProblem } = rig.state;
    if (output?.problem) throw new InputError(output.problem);
    if (piece) engine.transport({ kind: 'play', arrangement: piece.arrangement });
    for (const line of piece?.notices ?? [midiProblem ?? [], 'Ctrl-C stops.'].flat()) say(line);
    const problem = await Promise.race([whenAborted(signal), whenFinished(engine), outputProblem]);
    if (typeof problem === 'string') throw new InputError(problem);
    const { dropouts } = engine.meters.take();
    if (dropouts > 0) say(`The sound dropped out ${counted(dropouts, 'time')}. A larger --buffer helps.`);
  } finally {
    rig.close();
    if (await engine.close()) setImmediate(abandonStuckDevice);
  }
}

async function play(input: string | undefined, flags: PlayFlags, command: Command): Promise<void> {
  const { quality, seed } = flags;
  if (input !== undefined) {
    const piece = await arrangeFile(input, flags);
    const rehearse = oneForEachInstrument(piece.arrangement.parts.map(({ patch }) => patch));
    return perform({ patch: undefined, rehearse, quality, seed }, flags, piece);
  }
  if (flags.track) command.error('error: --track needs a file to play');
  const chosen = findPatch(flags.patch ?? FIRST_PATCH);
  const patch = prepare(within('--set', () => applyChanges([chosen], flags.set ?? []))[0]);
  return perform({ patch, rehearse: [patch], quality, seed }, flags);
}

export function addPlayCommand(program: Command): void {
  const command = program
    .command('play')
    .description('play a MIDI file or a score, or live from every MIDI input, with no window')
    .argument('[input]', 'a MIDI file or a score');
  addMusicFlags(command)
    .option('--device <name>', 'the audio output, as "devices" lists it')
    .option('--rate <hz>', 'the sample rate', wholeNumber(MIN_RATE, MAX_RATE))
    .option(
      '--buffer <frames>',
      'a fixed buffer size; without it the buffer starts at 128 and grows if it must',
      wholeNumber(MIN_BUFFER_FRAMES, MAX_BUFFER_FRAMES),
    )
    .action(play);
}
