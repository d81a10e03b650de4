import type { Command } from 'commander';
import { listSerialPorts } from '../../devices/knob-box';
import { surveyDevices } from '../../devices/survey';
import { print, printJson, printTable, say } from './terminal';

async function devices({ json }: { json?: boolean }): Promise<void> {
  const [{ audio, midi }, serial] = await Promise.all([surveyDevices(true), listSerialPorts()]);
  const [outputs, inputs] = (['output', 'input'] as const).map((side) =>
    audio.devices
      .map((device) => ({
        name: device.name,
        driver: device.driver,
        channels: device[`${side}Channels`],
        rate: device.rate,
        isDefault: side === 'output' ? device.isDefaultOutput : device.isDefaultInput,
      }))
      .filter(({ channels }) => channels !== 0),
  );
  if (json) {
    printJson({ audio: { outputs, inputs, problem: audio.problem }, midi, serial });
    return;
  }
  for (const [title, list] of [
    ['Audio output', outputs],
    ['Audio input', inputs],
  ] as const) {
    const rows = list.map(({ name, driver, channels, rate, isDefault }) => [
      name,
      driver,
      channels ?? '?',
      rate ?? '?',
      isDefault ? 'default' : '',
    ]);
    if (rows.length === 0) print(`${title}s: none`);
    else printTable([[title, 'Driver', 'Channels', 'Rate', ''], ...rows]);
  }
  print(`MIDI inputs: ${midi.inputs.join(', ') || 'none'}`);
  print(`Serial ports: ${serial.join(', ') || 'none'}`);
  for (const problem of new Set([audio.problem, audio.note, midi.problem])) if (problem) say(problem);
}

export function addDevicesCommand(program: Command): void {
  program
    .command('devices')
    .description('list audio devices, MIDI inputs and serial ports')
    .option('--json', 'print JSON')
    .action(devices);
}
