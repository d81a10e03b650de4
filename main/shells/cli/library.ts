// The commands that keep the library in order: those for sets and backups, and for marking and copying patches.
import type { Command } from 'commander';
import { matchesSearch } from '../../../engine/formats/text/search';
import { formatSet } from '../../../engine/host/sets/set';
import { writeTextFile } from '../../files/pending-file';
import { onFile } from '../../files/system-errors';
import { backUp } from '../../library/backups';
import { restoreBackup } from '../../library/restore';
import { readSetFile, withLibrary, withSets, withStore } from '../library-access';
import { print, printJson, printTable, say } from './terminal';
import { factorySetSummaries } from '../../library/sets';
import { wholeNumber } from './whole-number';

interface JsonFlag {
  readonly json?: boolean;
}

function search(words: string[], { json, favourites }: JsonFlag & { favourites?: boolean }): void {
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

function listVersions(id: string, { json }: JsonFlag): void {
  const versions = withLibrary((library) => library.versions(id));
  if (json) printJson(versions);
  else
    printTable([['Version', 'Name', 'Saved'], ...versions.map(({ number, name, savedAt }) => [number, name, savedAt])]);
}

function addPatchCare(patch: Command): void {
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

function listSets({ json, factory }: JsonFlag & { factory?: boolean }): void {
  const sets = factory ? factorySetSummaries() : withSets((library) => library.list());
  if (json) printJson(sets);
  else if (factory) printTable([['Id', 'Name'], ...sets.map(({ id, name }) => [id, name])]);
  else printTable([['Program', 'Id', 'Name'], ...sets.map(({ id, name }, index) => [index + 1, id, name])]);
}

function importSet(file: string): void {
  const set = readSetFile(file);
  print(withSets((sets) => sets.add(set)));
}

function exportSet(id: string, { output }: { output?: string }): void {
  const text = formatSet(withSets((sets) => sets.get(id)));
  if (output === undefined) process.stdout.write(text);
  else writeTextFile(output, text);
}

function addSetCommand(program: Command): void {
  const set = program
    .command('set')
    .description('list, import, export, rename and delete sets, which store the whole rack');
  set
    .command('list')
    .description('list your sets')
    .option('--factory', 'those that come with Soundpost instead')
    .option('--json', 'print JSON')
    .action(listSets);
  set.command('import <file>').description('add a set file to the library, and print its id').action(importSet);
  set
    .command('export <id>')
    .description('write a set as one file, with its patches and tuning in it')
    .option('-o, --output <file>', 'the file to write, in place of standard output')
    .action(exportSet);
  set
    .command('rename <id> <name>')
    .description('rename a set; its id stays')
    .action((id: string, name: string) => withSets((sets) => sets.rename(id, name)));
  set
    .command('delete <id>')
    .description('delete a set')
    .action((id: string) => withSets((sets) => sets.delete(id)));
}

/** The patch command must be there already. */
export function addLibraryCommands(program: Command): void {
  program.commands.filter((command) => command.name() === 'patch').forEach(addPatchCare);
  addSetCommand(program);
  const library = program.command('library').description('back the library up, or restore it');
  library
    .command('backup')
    .description('make a backup now, and print its path')
    .action(() =>
      print(withStore((store) => store.use((database) => onFile('The backup', 'written', () => backUp(database))))),
    );
  library
    .command('restore')
    .description('bring back what the last backup holds, beside what the library holds now')
    .action(() => say(`Patches and sets that came back: ${withStore(restoreBackup)}.`));
}
