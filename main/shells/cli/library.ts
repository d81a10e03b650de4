// The commands for sets and for backups.
import type { Command } from 'commander';
import { formatSet } from '../../../engine/host/sets/set';
import { writeTextFile } from '../../files/pending-file';
import { onFile } from '../../files/system-errors';
import { backUp } from '../../library/backups';
import { restoreBackup } from '../../library/restore';
import { readSetFile, withSets, withStore } from '../library-access';
import { print, printJson, printTable, say } from './terminal';
import { factorySetSummaries } from '../../library/sets';

function listSets({ json, factory }: { json?: boolean; factory?: boolean }): void {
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

export function addLibraryCommands(program: Command): void {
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
