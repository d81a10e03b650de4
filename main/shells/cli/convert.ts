import type { Command } from 'commander';
import { InputError } from '../../../engine/errors';
import { midiFileOf } from '../../../engine/score/export/midi-file';
import { midiNotices } from '../../../engine/score/perform/mix-notices';
import { type ConvertOptions, readAsScore, readToConvert, summaryFor } from '../../files/convert';
import { notationFormatOf, notationOfText } from '../../files/notation-export';
import { refuseToReplace, writeTextFile, writeWholeFile } from '../../files/pending-file';
import { movementOption } from './options';
import { say } from './terminal';

async function convert(
  input: string,
  { output, part, ...options }: ConvertOptions & { output?: string; part?: string },
): Promise<void> {
  if (output !== undefined) refuseToReplace([input], output);
  const format = notationFormatOf(output ?? '');
  if (part !== undefined && !format) throw new InputError('--part is for a .musicxml, .gp or .pdf file.');
  if (output !== undefined && format) {
    const { text, notices } = await readAsScore(input, options);
    const file = await notationOfText(input, text, format, part);
    writeWholeFile(output, file.bytes);
    [...notices, ...file.notices].forEach(say);
  } else if (output !== undefined && /\.midi?$/i.test(output)) {
    const timeline = await readToConvert(input, options);
    writeWholeFile(output, midiFileOf(timeline));
    [...(timeline.notices ?? []), ...summaryFor(timeline, input), ...midiNotices(timeline)].forEach(say);
  } else if (output === undefined || /\.(score|txt)$/i.test(output)) {
    const { text, notices } = await readAsScore(input, options);
    if (output === undefined) process.stdout.write(text);
    else writeTextFile(output, text);
    notices.forEach(say);
  } else {
    throw new InputError(
      `${output}: end the name with .score, .mid, .musicxml, .gp or .pdf. For WAV, use "soundpost render".`,
    );
  }
  if (output !== undefined) say(`Wrote ${output}.`);
}

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description('write a music file as the text of a score, or as MIDI, MusicXML, Guitar Pro or PDF')
    .argument('<input>', 'a score, or a MIDI, MusicXML or Guitar Pro file')
    .option('-o, --output <file>', 'a .score, .mid, .musicxml, .gp or .pdf file; without it the score is printed')
    .option('--part <track>', 'write only this track as notation')
    .addOption(movementOption())
    .option('--tidy', 'move played notes onto a grid, and give them plain dynamics')
    .action(convert);
}
