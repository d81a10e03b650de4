import type { Command } from 'commander';
import { InputError } from '../../../engine/errors';
import { midiFileOf } from '../../../engine/score/export/midi-file';
import { midiNotices } from '../../../engine/score/perform/mix-notices';
import { readAsScore } from '../../files/convert';
import { readMusic } from '../../files/input-files';
import { refuseToReplace, writeTextFile, writeWholeFile } from '../../files/pending-file';
import { say } from './terminal';

async function convert(input: string, { output }: { output?: string }): Promise<void> {
  if (output !== undefined) refuseToReplace([input], output);
  if (output !== undefined && /\.midi?$/i.test(output)) {
    const timeline = await readMusic(input);
    writeWholeFile(output, midiFileOf(timeline));
    [...(timeline.notices ?? []), ...midiNotices(timeline)].forEach(say);
  } else if (output === undefined || /\.(score|txt)$/i.test(output)) {
    const { text, notices } = await readAsScore(input);
    if (output === undefined) process.stdout.write(text);
    else writeTextFile(output, text);
    notices.forEach(say);
  } else {
    throw new InputError(`${output}: end the name with .score or .mid. For WAV, use "soundpost render".`);
  }
  if (output !== undefined) say(`Wrote ${output}.`);
}

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description('write a music file as the text of a score, or as MIDI')
    .argument('<input>', 'a score, or a MIDI, MusicXML or Guitar Pro file')
    .option('-o, --output <file>', 'a .score or .mid file; without it the score is printed')
    .action(convert);
}
