import type { Command } from 'commander';
import type { Report } from '../../../engine/lab/job';
import type { LabFile } from '../../jobs/lab-jobs';
import { Measurements } from '../../lab/measurements';
import { libraryHome } from '../../library/home';
import { Store } from '../../library/store';
import { print, printJson, printTable, say } from './terminal';

export function withMeasurements<Result>(work: (measurements: Measurements) => Result): Result {
  const store = new Store(libraryHome());
  try {
    return work(new Measurements(store));
  } finally {
    store.close();
  }
}

export function printReport({ verdict = [], findings, likenesses }: Report, files: readonly LabFile[]): void {
  if (findings.length > 0) printTable(findings);
  if (likenesses.length === 0) return;
  print('');
  printTable([
    ['File', 'Take', 'Key', 'dB away before', 'After', ''],
    ...likenesses.map(({ source, label, key, before, after, keptOut }) => [
      files[source].name,
      label,
      key,
      before.toFixed(1),
      after.toFixed(1),
      keptOut ? 'kept out' : '',
    ]),
  ]);
  if (verdict.length > 0) print(`\n${verdict.join(' ')}`);
}

function list({ json }: { json?: boolean }): void {
  const sets = withMeasurements((measurements) => measurements.list());
  if (json) printJson(sets);
  else
    printTable([
      ['Id', 'Name', 'Instrument', 'Files', 'Made'],
      ...sets.map(({ id, name, instrument, files, madeAt }) => [id, name, instrument, files, madeAt]),
    ]);
}

function show(id: string, { json }: { json?: boolean }): void {
  const { settings, files, report } = withMeasurements((measurements) => measurements.get(id));
  if (json) {
    printJson({ ...report, settings, files: files.map(({ name, origin, skipped }) => ({ name, origin, skipped })) });
    return;
  }
  for (const { origin } of files) print(origin);
  printReport(report, files);
}

function remove(id: string): void {
  withMeasurements((measurements) => measurements.delete(id));
  say(`Deleted ${id}.`);
}

export function addLabCommand(program: Command): void {
  const lab = program.command('lab').description('list, show and delete the measurements that fits have stored');
  lab.command('list').description('list them, the newest first').option('--json', 'print JSON').action(list);
  lab
    .command('show')
    .description('show where one came from, and what it found')
    .argument('<id>')
    .option('--json', 'print JSON')
    .action(show);
  lab.command('delete').description('delete one, with its audio').argument('<id>').action(remove);
}
