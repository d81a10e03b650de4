import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { InputError, messageOf, within } from '../../../engine/errors';
import { checkPatch } from '../../../engine/instruments/patch-check';
import { INSTRUMENTS } from '../../../engine/instruments/registry';
import {
  checkSettings,
  DRUM_FAMILIES,
  EFFORT_NAMES,
  MAX_FILES,
  METHOD_NAMES,
  type Report,
  SENSORS,
  type Settings,
  settingsSchema,
} from '../../../engine/lab/job';
import { readNumber, readNumbers, readPairs } from '../../../engine/lab/typed-numbers';
import { formatPatch } from '../../../engine/patches/patch';
import { refuseToReplace, writeTextFile } from '../../files/pending-file';
import { onFile } from '../../files/system-errors';
import { runJob } from '../../jobs/lab-jobs';
import { allStarts, startsFor } from '../../lab/starts';
import { findPatch } from '../library-access';
import { readLabFile, recordingsAt } from './analyze';
import { printReport, withMeasurements } from './lab';
import { withProgressBar } from './progress-bar';
import { printJson, say } from './terminal';
import { AUDIO_ENDING } from '../../../engine/formats/audio/endings';
import { wholeNumber } from './whole-number';

interface FitFlags extends Omit<Settings, 'instrument' | 'sag'> {
  readonly output: string;
  readonly from?: string;
  readonly name?: string;
  readonly sag?: [number, number][];
  readonly stringMass?: number;
  readonly store: boolean;
  readonly json?: boolean;
}

function flagReader<Value>(read: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return read(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

function settingsOf(instrument: string, files: number, flags: FitFlags, command: Command): Settings {
  const { method, resonances, sag: points, stringMass: mass } = flags;
  if ((points === undefined) !== (mass === undefined)) command.error('error: --sag and --string-mass go together.');
  // Most flags are settings under the same name, and the schema drops the others.
  const { data, error } = settingsSchema.strip().safeParse({
    ...flags,
    instrument,
    method: resonances && method === 'notes' ? 'plate' : method,
    sag: points && { mass, points },
  });
  if (!data) command.error(`error: --${String(error.issues[0].path[0])}: ${error.issues[0].message}.`);
  try {
    checkSettings(data, files);
  } catch (refusal) {
    command.error(`error: ${messageOf(refusal)}`);
  }
  return data;
}

async function suggested(paths: readonly string[]): Promise<string> {
  if (paths.length === 0 || paths.length > MAX_FILES) throw new InputError(`Give from 1 to ${MAX_FILES} recordings.`);
  const job = { files: paths.map(readLabFile), patches: allStarts() };
  const id = await withProgressBar((signal, progress) => runJob('suggest', job, signal, progress));
  say(`These sound most like the ${id}.`);
  return id;
}

async function fit(named: string, given: string[], flags: FitFlags, command: Command): Promise<void> {
  const paths = given.flatMap(recordingsAt);
  const instrument =
    named !== 'auto' ? named : flags.from === undefined ? await suggested(paths) : findPatch(flags.from).instrument;
  const settings = settingsOf(instrument, paths.length, flags, command);
  const { output, name } = flags;
  // All that can be refused is refused before the wait.
  if (AUDIO_ENDING.test(output)) {
    throw new InputError(`${output} is a recording, and would be lost. Name a .json file for the patch.`);
  }
  refuseToReplace(paths, output);
  onFile(output, 'written', () => accessSync(dirname(output), constants.W_OK));
  const starts = flags.from === undefined ? startsFor(settings) : [findPatch(flags.from)];
  if (name !== undefined) within('--name', () => checkPatch({ ...starts[0], name }));
  const files = paths.map(readLabFile);
  const found = await withProgressBar((signal, progress) =>
    runJob('fit', { settings, files, starts }, signal, progress),
  );
  let report: Report = { ...found, patch: checkPatch({ ...found.patch, name: name ?? found.patch.name }) };
  const notices = [...report.notices];
  try {
    const measurement = flags.store
      ? withMeasurements((measurements) => measurements.add({ settings, files, report }))
      : undefined;
    report = { ...report, patch: { ...report.patch, measurement } };
  } catch (error) {
    notices.push(`The recordings were not stored. ${messageOf(error)}`);
  }
  writeTextFile(output, formatPatch(report.patch));
  for (const notice of notices) say(notice);
  if (flags.json) printJson(report);
  else printReport(report, files);
  say(`Wrote ${output}.`);
}

export function addFitCommand(program: Command): void {
  program
    .command('fit')
    .description('make a patch from recordings of an instrument')
    .addArgument(
      new Argument('<instrument>', 'auto goes by the recordings').choices([...INSTRUMENTS.map(({ id }) => id), 'auto']),
    )
    .argument('[files...]', 'recordings of one note or of many, folders of them, or a table')
    .requiredOption('-o, --output <file>', 'the patch file to write')
    .option('--from <id|file>', 'start from this patch, and not from the nearest factory one')
    .option('--name <text>', 'name the patch')
    .addOption(new Option('--method <kind>', 'what the recordings are').choices(METHOD_NAMES).default('notes'))
    .addOption(new Option('--effort <kind>', 'how long to search (default: usual)').choices(EFFORT_NAMES))
    .option('--voicing', 'refine the start on all the notes, as for a factory patch')
    .addOption(new Option('--drum <kind>', 'the drum that the hits are of').choices(DRUM_FAMILIES))
    .option('--force-channel <number>', "the hammer's channel", wholeNumber(1, 64))
    .addOption(
      new Option('--sensor <kind>', "what a hammered bridge's sensor measures (default: acceleration)").choices(
        SENSORS,
      ),
    )
    .option('--scale <number>', "a bridge sensor's full scale, in its SI unit for each newton", flagReader(readNumber))
    .option('--ports <list>', 'for each file, the saddle pulled and the one heard, such as 1v:1v,1v:2h', (text) =>
      text.split(','),
    )
    .option('--resonances <list>', "a guitar top's lowest modes in Hz, such as 185,290,370", flagReader(readNumbers))
    .option(
      '--sag <list>',
      "the lowest string's free lengths and drops in mm, such as 100:5.5,140:21",
      flagReader(readPairs),
    )
    .option('--string-mass <g/m>', 'the mass of that string', flagReader(readNumber))
    .option('--no-store', 'do not keep the recordings and results in the library')
    .option('--json', 'print the whole report as JSON, with the data of its plots')
    .action(fit);
}
