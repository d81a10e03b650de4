import type { Command } from 'commander';
import { EFFECT_PARAMETERS } from '../../../engine/effects/chain';
import { within } from '../../../engine/errors';
import { matchesSearch } from '../../../engine/formats/text/search';
import { checkPatch } from '../../../engine/instruments/patch-check';
import { instrumentById } from '../../../engine/instruments/registry';
import { withResponse } from '../../../engine/instruments/response-body';
import { defaultValues, describeRange } from '../../../engine/patches/parameters';
import { formatPatch, type Patch } from '../../../engine/patches/patch';
import { readResponse } from '../../files/audio-files';
import { readPatchFile } from '../../files/input-files';
import { writeTextFile } from '../../files/pending-file';
import { findPatch, withLibrary } from '../library-access';
import { print, printJson, printTable, say } from './terminal';
import { wholeNumber } from './whole-number';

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
  const usual = defaultValues(EFFECT_PARAMETERS);
  const effects = Object.entries(patch.effects ?? {}).filter(([key, value]) => value !== usual[key]);
  if (effects.length > 0) print(`Effects: ${effects.map(([key, value]) => `${key} = ${value}`).join(', ')}`);
}

function withBody(patch: Patch, file: string): Patch {
  const response = readResponse(file);
  const bodied = within('--body', () => withResponse(patch, response));
  return within(file, () => checkPatch(bodied));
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

function search(words: string[], { json, favourites }: { json?: boolean; favourites?: boolean }): void {
  const found = withLibrary((library) => library.list())
    .filter(({ id, name, description, tags, factoryTags }) =>
      matchesSearch(words.join(' '), [id, name, description, ...tags, ...factoryTags]),
    )
    .filter(({ favourite }) => favourite || !favourites)
    .map(({ id, name, instrument, favourite, tags, factoryTags }) => ({
      id,
      name,
      instrument,
      favourite,
      tags,
      factoryTags,
    }));
  if (json) printJson(found);
  else
    printTable([
      ['Id', 'Name', 'Favourite', 'Tags'],
      ...found.map(({ id, name, favourite, tags, factoryTags }) => [
        id,
        name,
        favourite ? 'yes' : '',
        [...tags, ...factoryTags].join(', '),
      ]),
    ]);
}

function listVersions(id: string, { json }: { json?: boolean }): void {
  const versions = withLibrary((library) => library.versions(id));
  if (json) printJson(versions);
  else
    printTable([['Version', 'Name', 'Saved'], ...versions.map(({ number, name, savedAt }) => [number, name, savedAt])]);
}

/** The commands that find, mark and copy patches, and go back to their earlier versions. */
function addOrganisingCommands(patch: Command): void {
  patch
    .command('search')
    .description('list the patches whose name, description or tags have these words')
    .argument('[words...]')
    .option('--favourites', 'only favourites')
    .option('--json', 'print JSON')
    .action(search);
  patch
    .command('duplicate <id> [name]')
    .description('copy a patch, and print the id of the copy')
    .action((id: string, name?: string) => print(withLibrary((library) => library.duplicate(id, name))));
  patch
    .command('rename <id> <name>')
    .description('rename one of your patches; its id stays')
    .action((id: string, name: string) => withLibrary((library) => library.rename(id, name)));
  patch
    .command('tag <id> [tags...]')
    .description('replace the tags that you gave a patch')
    .action((id: string, tags: string[]) => withLibrary((library) => library.setTags(id, tags)));
  patch
    .command('favourite <id>')
    .description('make a patch a favourite')
    .option('--off', 'no longer')
    .action((id: string, { off }: { off?: boolean }) => withLibrary((library) => library.setFavourite(id, !off)));
  patch
    .command('versions <id>')
    .description("list a patch's earlier versions")
    .option('--json', 'print JSON')
    .action(listVersions);
  patch
    .command('revert')
    .description('go back to an earlier version; the present one is kept as a version')
    .argument('<id>')
    .argument('<version>', 'as "versions" lists it', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .action(
      (id: string, number: number) => void withLibrary((library) => library.replace(id, library.version(id, number))),
    );
}

export function addPatchCommand(program: Command): void {
  const patch = program.command('patch').description('list, search, show, import, export and organise patches');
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
    .option('--body <file>', 'give a violin or guitar this impulse response as its body')
    .action(importPatch);
  patch
    .command('export')
    .description('write a patch as a file')
    .argument('<id>')
    .option('-o, --output <file>', 'the file to write, in place of standard output')
    .action(exportPatch);
  patch.command('delete').description('delete one of your patches').argument('<id>').action(deletePatch);
  addOrganisingCommands(patch);
}
