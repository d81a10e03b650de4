import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { type System, SYSTEMS, thisComputer } from '../plugin/install/formats';
import { print, printJson, printTable, say } from './terminal';

async function install(): Promise<void> {
  const installer = await import('../plugin/install/install');
  for (const { path } of await installer.install(say)) print(path);
}

async function uninstall(): Promise<void> {
  const removed = (await import('../plugin/install/install')).uninstall();
  for (const { path } of removed) say(`Removed ${path}.`);
  if (removed.length === 0) say('The plugin was not installed.');
}

async function status({ json }: { json?: boolean }): Promise<void> {
  const { installations, engineProblem } = await import('../plugin/install/install');
  const all = installations();
  if (json) printJson(all);
  else printTable(all.map(({ format, path, installed }) => [format, installed ? 'installed' : 'not installed', path]));
  for (const installation of all.filter(({ installed }) => installed)) {
    const problem = await engineProblem(installation);
    if (problem) say(`${installation.path} cannot play. ${problem} Run "soundpost plugin install".`);
  }
}

async function build(flags: { output: string; system: System; strict?: boolean }): Promise<void> {
  const { buildPlugin, isBuilt } = await import('../plugin/install/build');
  const own = thisComputer();
  const target = flags.system === own.system ? own : ({ system: flags.system, processor: 'x64' } as const);
  const folder = resolve(flags.output);
  if (!isBuilt(folder, target, flags.strict)) await buildPlugin(folder, { target, strict: flags.strict, notify: say });
  say(`The plugin in ${flags.output} is up to date.`);
}

export function addPluginCommands(program: Command): void {
  const plugin = program.command('plugin').description('install the instruments in your DAW, as VST3, CLAP and LV2');
  plugin
    .command('install')
    .description('build the plugin if need be, and put it in your plugin folders')
    .action(install);
  plugin.command('uninstall').description('take it out of them').action(uninstall);
  plugin
    .command('status')
    .description('say where it is installed, and whether its engine starts')
    .option('--json', 'print JSON')
    .action(status);
  plugin
    .command('build')
    .description('build it into a folder, without installing it')
    .requiredOption('-o, --output <folder>', 'the folder to write')
    .addOption(
      new Option('--system <name>', 'the system that it is for; Linux can also build for win32')
        .choices(SYSTEMS)
        .default(thisComputer().system, 'this one'),
    )
    .option('--strict', 'make warnings errors')
    .action(build);
}
