import type { Command } from 'commander';
import { surveyDevices } from '../../devices/survey';
import { print, printJson, printTable, say } from './terminal';

async function devices({ json }: { json?: boolean }): Promise<void> {
  const { audio, midi } = await surveyDevices();
  const outputs = audio.outputs.map(({ name, driver, channels, rate, isDefault }) => ({
    name,
    driver,
    channels,
    rate,
    isDefault,
  }));
  if (json) {
    printJson({ audio: { ...audio, outputs }, midi });
    return;
  }
  if (outputs.length === 0) print('Audio outputs: none');
  else {
    printTable([
      ['Audio output', 'Driver', 'Channels', 'Rate', ''],
      ...outputs.map((output) => [
        output.name,
        output.driver,
        output.channels,
        output.rate,
        output.isDefault ? 'default' : '',
      ]),
    ]);
  }
  print(`MIDI inputs: ${midi.inputs.join(', ') || 'none'}`);
  for (const problem of new Set([audio.problem, midi.problem])) if (problem) say(problem);
}

export function addDevicesCommand(program: Command): void {
  program
    .command('devices')
    .description('list audio outputs and MIDI inputs')
    .option('--json', 'print JSON')
    .action(devices);
}
