import { cpus } from 'node:os';
import type { Command } from 'commander';
import { benchmarks } from '../../jobs/bench';
import { printJson, printTable, say } from './terminal';

function bench({ json }: { json?: boolean }): void {
  const machine = { cpu: cpus().at(0)?.model ?? 'an unknown processor', node: process.versions.node };
  say(`Measuring CPU time at 48 kHz on ${machine.cpu}, with Node ${machine.node}…`);
  const figures = [...benchmarks()].map((figure) => ({ ...figure, value: Number(figure.value.toPrecision(3)) }));
  if (json) printJson({ ...machine, figures });
  else printTable(figures.map(({ name, value, unit }) => [name, `${value} ${unit}`]));
}

export function addBenchCommand(program: Command): void {
  program
    .command('bench')
    .description('measure the speed of the kernels and patches')
    .option('--json', 'print JSON')
    .action(bench);
}
