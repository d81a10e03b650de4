import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../engine/errors';
import { audioLayoutOf } from '../../../engine/formats/audio/decoder';
import type { Measured, TakeSummary } from '../../../engine/lab/survey';
import { wholeOf, withSource } from '../../files/byte-source';
import { type LabFile, MAX_FILE_BYTES, runJob } from '../../jobs/lab-jobs';
import { withProgressBar } from './progress-bar';
import { print, printJson, printTable, say } from './terminal';
import { compressedFormatOf } from '../../../engine/formats/audio/compressed';
import { isTable, TABLE_HEAD_BYTES } from '../../../engine/lab/responses/table';
import { AUDIO_ENDING } from '../../../engine/formats/audio/endings';
import { onFile } from '../../files/system-errors';
import { wholeNumber } from './whole-number';

/** A folder stands for the recordings in it. Hidden files, such as those that macOS adds, are not recordings. */
export function recordingsAt(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = onFile(path, 'read', () => readdirSync(path)).filter(
    (name) => AUDIO_ENDING.test(name) && !name.startsWith('.'),
  );
  if (names.length === 0) throw new InputError(`${path}: there is no recording in this folder.`);
  return names.sort().map((name) => join(path, name));
}

export function readLabFile(path: string): LabFile {
  const bytes = withSource(path, (source) => {
    if (source.size === 0) throw new InputError('the file is empty.');
    if (!audioLayoutOf(source) && !compressedFormatOf(source) && !isTable(source.read(0, TABLE_HEAD_BYTES)))
      throw new InputError('this is not a WAV, AIFF or FLAC audio file, nor MP3, M4A, Ogg or Opus, nor a table.');
    if (source.cutShort) throw new InputError('it is too long to be read from a pipe. Save it as a file.');
    return wholeOf(source, MAX_FILE_BYTES, 'a recording');
  });
  return { name: path, origin: resolve(path), bytes, skipped: [] };
}

function show({ label }: TakeSummary, { f0, inharmonicity, partials, glideCents }: Measured): void {
  const stiffness =
    glideCents === undefined
      ? `inharmonicity ${inharmonicity.toExponential(2)}`
      : `starts ${glideCents.toFixed(0)} cents sharp`;
  print(`${label}: ${f0.toFixed(2)} Hz, ${stiffness}`);
  printTable([
    ['Partial', 'Hz', 'dB', 'T60 (s)'],
    ...partials
      .filter(({ heard }) => heard)
      .map(({ number, frequency, level, t60 }) => [
        number,
        frequency.toFixed(2),
        level.toFixed(1),
        t60?.toFixed(2) ?? 'held',
      ]),
  ]);
}

async function analyze(path: string, flags: { json?: boolean; take?: number }): Promise<void> {
  const file = readLabFile(path);
  const { takes } = await withProgressBar((signal, progress) => runJob('survey', { file }, signal, progress));
  const usable = takes.filter(({ measured }) => measured);
  // A click or a breath before the note is a take too, but not the one that was meant.
  const longest = Math.max(...usable.map(({ from, to }) => to - from));
  const meant = usable.find(({ from, to }) => to - from > longest / 3) ?? takes.at(0);
  const take = flags.take === undefined ? meant : takes.at(flags.take - 1);
  if (!take) throw new InputError(`${path}: there is no take ${flags.take ?? 1}. It has ${takes.length}.`);
  if (!take.measured)
    throw new InputError(`${path}: ${take.warnings.at(0) ?? 'it is a table, which only a fit can use.'}`);
  const placeOf = (each: TakeSummary): string =>
    takes.length === 1 ? path : `${path}, take ${takes.indexOf(each) + 1}`;
  for (const each of takes) for (const warning of each.warnings) say(`${placeOf(each)}: ${warning}`);
  if (flags.json) {
    const plain = ({ kind, label, from, to, warnings, measured }: TakeSummary): object => ({
      ...measured,
      kind,
      label,
      from,
      to,
      warnings,
    });
    printJson({ ...plain(take), takes: takes.length > 1 ? takes.map(plain) : undefined });
    return;
  }
  if (takes.length > 1) {
    printTable([
      ['Take', 'From (s)', 'To (s)', 'Is', 'Hz'],
      ...takes.map(({ from, to, label, measured }, index) => [
        index + 1,
        from.toFixed(2),
        to.toFixed(2),
        label,
        measured?.f0.toFixed(2) ?? '',
      ]),
    ]);
    print('');
  }
  show(take, take.measured);
}

export function addAnalyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description('measure the pitch and partials of a recorded note, or the modes of a hit')
    .argument('<file>', 'a WAV, AIFF, FLAC, MP3, M4A, Ogg or Opus file')
    .option('--take <number>', 'of several notes or hits, show this one and not the first', wholeNumber(1, 10000))
    .option('--json', 'print JSON')
    .action(analyze);
}
