import type { Command } from 'commander';
import { addAnalyzeCommand } from './analyze';
import { addBenchCommands } from './bench';
import { addConvertCommand } from './convert';
import { addDevicesCommand } from './devices';
import { addFitCommand } from './fit';
import { addInspectCommand } from './inspect';
import { addLabCommand } from './lab';
import { addLibraryCommands } from './library';
import { addPatchCommand } from './patch';
import { addPlateCommand } from './plate';
import { addPlayCommand } from './play';
import { addPluginCommands } from './plugin';
import { addRenderCommand } from './render';
import { addSensorCommands } from './sensors';

export function addCommands(program: Command): void {
  for (const add of [
    addRenderCommand,
    addConvertCommand,
    addPlayCommand,
    addInspectCommand,
    addAnalyzeCommand,
    addFitCommand,
    addLabCommand,
    addPlateCommand,
    addDevicesCommand,
    addPatchCommand,
    addLibraryCommands,
    addSensorCommands,
    addPluginCommands,
    addBenchCommands,
  ])
    add(program);
}
