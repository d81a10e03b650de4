import { setFlagsFromString } from 'node:v8';
import { type Command, Option } from 'commander';
import { InputError } from '../../../engine/errors';
import { BIT_DEPTHS, type BitDepth } from '../../../engine/formats/audio/wav-encoder';
import { MAX_RATE, MIN_RATE } from '../../../engine/host/timebase';
import { decibelsOfGain } from '../../../engine/units';
import { refuseToReplace } from '../../files/pending-file';
import { renderToFiles } from '../../jobs/render';
import { MOST_THREADS } from '../../jobs/strip-renderers';
import { stopSignal } from '../leave';
import { arrangeFile } from './arranging';
import { addMusicFlags, type MusicFlags } from './options';
import { say, showProgress } from './terminal';
import { wholeNumber } from './whole-number';

interface RenderFlags extends MusicFlags {
  readonly output: string;
  readonly rate: number;
  readonly bits: string;
  readonly block: number;
  readonly stems?: string;
  readonly threads?: number;
}

const OTHER_FORMATS = /\.(mp3|ogg|opus|m4a|aac|aiff?)$/i;
const MAX_BLOCK_FRAMES = 65536;

async function render(input: string, flags: RenderFlags): Promise<void> {
  // Reading a long score would grow the young heap by tens of megabytes, which the render would then hold to its end.
  setFlagsFromString('--semi-space-growth-factor=1');
  const signal = stopSignal();
  const { output, rate, quality, stems } = flags;
  if (OTHER_FORMATS.test(output))
    throw new InputError(`${output}: only WAV and FLAC can be written. End the name with .wav or .flac.`);
  refuseToReplace([input, flags.patch, flags.rack, flags.tuning, flags.keymap], output);
  const flac = /\.flac$/i.test(output);
  if (flac && flags.bits === '32') throw new InputError(`${output}: FLAC holds 16 or 24 bits. For 32, write WAV.`);
  if (/\.(midi?|score|musicxml|gp|pdf)$/i.test(output))
    throw new InputError(`${output}: render writes WAV. Use "soundpost convert" for that.`);
  const { arrangement, notices } = await arrangeFile(input, flags);
  const bits = Number(flags.bits) as BitDepth;
  const { seconds, peak } = await renderToFiles(arrangement, {
    output,
    stems,
    rate,
    bits,
    flac,
    quality,
    signal,
    threads: flags.threads,
    blockFrames: flags.block,
    dry: flags.dry ?? false,
    warn: (message) => notices.push(message),
    progress: (share) => {
      showProgress('Rendering', share);
    },
  }).catch((error: unknown) => {
    throw signal.aborted ? new InputError('The render was stopped, and nothing was written.') : error;
  });
  notices.forEach(say);
  if (peak > 1 && bits !== 32) say('The sound passed full scale and was clipped. Leave out --dry, or use --bits 32.');
  say(
    `Wrote ${output}: ${seconds.toFixed(1)} s, ${peak > 0 ? `peak ${decibelsOfGain(peak).toFixed(1)} dBFS` : 'silent'}.`,
  );
}

export function addRenderCommand(program: Command): void {
  const command = program
    .command('render')
    .description('render a music file to WAV or FLAC')
    .argument('<input>', 'a score, or a MIDI, MusicXML or Guitar Pro file')
    .requiredOption('-o, --output <file>', 'the .wav or .flac file to write');
  addMusicFlags(command)
    .option('--rate <hz>', 'the sample rate', wholeNumber(MIN_RATE, MAX_RATE), 48000)
    .addOption(
      new Option('--bits <depth>', 'bits in a sample; 32 is floating point')
        .choices(BIT_DEPTHS.map(String))
        .default('24'),
    )
    .option(
      '--block <frames>',
      'frames rendered at a time, which does not change the sound',
      wholeNumber(1, MAX_BLOCK_FRAMES),
      512,
    )
    .option('--stems <folder>', 'also write each track to a file of its own')
    .option('--dry', 'the bare models: no effects, room or limiter, and no turning down of a band')
    .option(
      '--threads <count>',
      'how many threads play the tracks, which does not change the sound',
      wholeNumber(1, MOST_THREADS),
    )
    .action(render);
}
