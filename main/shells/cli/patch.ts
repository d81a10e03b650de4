import type { Command } from 'commander';
import { MAX_RESPONSE_FRAMES } from '../../../engine/dsp/impulse-response';
import { InputError, within } from '../../../engine/errors';
import { instrumentById } from '../../../engine/instruments/registry';
import { describeRange } from '../../../engine/patches/parameters';
import { formatPatch, type Patch, withParameters } from '../../../engine/patches/patch';
import { checkPatch } from '../../../engine/patches/patch-file';
import { readResponse } from '../../files/audio-files';
import { readPatchFile } from '../../files/input-files';
import { writeTextFile } from '../../files/pending-file';
import { findPatch, withLibrary } from './options';
import { print, printJson, printTable, say } from './terminal';

function list({ json }: { json?: boolean }): void {
  const patches = withLibrary((library) => library.list()).map(({ id, name, instrument }) => ({
    id,
    name,
    instrument,
  }));
  if (json) printJson(patches);
  else printTable([['Id', 'Name', 'Instrument'], ...patches.map(({ id, name, instrument }) => [id, name, instrument])]);
}

function show(id: string, { json }: { json?: boolean }): void {
  const patch = findPatch(id);
  if (json) {
    printJson(patch);
    return;
  }
  const { name, parameters } = instrumentById(patch.instrument);
  print(`${patch.name} (${name}). ${patch.description ?? ''}`);
  printTable([
    ['Parameter', 'Value', 'Takes'],
    ...Object.entries(parameters).map(([key, parameter]) => [key, patch.parameters[key], describeRange(parameter)]),
  ]);
}

function withBody(patch: Patch, file: string): Patch {
  const { name, parameters } = instrumentById(patch.instrument);
  if (!('body' in parameters)) throw new InputError(`--body: the ${name.toLowerCase()} has no body to replace.`);
  const { rate, channels } = readResponse(file);
  // A response is faded out if it is longer than a patch can hold, and rounded to about 20 bits to keep the file small.
  const frames = Math.min(channels[0].length, MAX_RESPONSE_FRAMES);
  const fade = (frame: number): number =>
    frames < channels[0].length ? Math.min(1, (8 * (frames - frame)) / frames) : 1;
  const kept = channels.map((samples) =>
    samples.slice(0, frames).map((sample, frame) => Number((sample * fade(frame)).toPrecision(6))),
  );
  const data = { response: { rate, channels: kept } };
  return within(file, () => checkPatch({ ...withParameters(patch, { body: 'response' }), data }));
}

function importPatch(file: string, { body }: { body?: string }): void {
  const plain = readPatchFile(file);
  const patch = body === undefined ? plain : withBody(plain, body);
  print(withLibrary((library) => library.add(patch)));
}

function exportPatch(id: string, { output }: { output?: string }): void {
  const text = formatPatch(withLibrary((library) => library.get(id)));
  if (output === undefined) process.stdout.write(text);
  else writeTextFile(output, text);
}

function deletePatch(id: string): void {
  withLibrary((library) => {
    library.delete(id);
  });
  say(`Deleted ${id}.`);
}

export function addPatchCommand(program: Command): void {
  const patch = program.command('patch').description('list, show, import, export and delete patches');
  patch
    .command('list')
    .description('list the factory patches and your own')
    .option('--json', 'print JSON')
    .action(list);
  patch
    .command('show')
    .description("show a patch's parameters")
    .argument('<id|file>')
    .option('--json', 'print JSON')
    .action(show);
  patch
    .command('import')
    .description('add a patch file to the library, and print its id')
    .argument('<file>')
    .option('--body <wav>', 'give a violin or guitar this impulse response as its body')
    .action(importPatch);
  patch
    .command('export')
    .description('write a patch as a file')
    .argument('<id>')
    .option('-o, --output <file>', 'the file to write, in place of standard output')
    .action(exportPatch);
  patch.command('delete').description('delete one of your patches').argument('<id>').action(deletePatch);
}
