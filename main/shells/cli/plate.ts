import type { Command } from 'commander';
import { InputError, quote, within } from '../../../engine/errors';
import { guitar } from '../../../engine/instruments/guitar';
import type { PlateDesign } from '../../../engine/instruments/guitar/body/plate/design';
import { Plate } from '../../../engine/instruments/guitar/body/plate/modes';
import { dataOf } from '../../../engine/instruments/guitar/data';
import { topOfPatch } from '../../../engine/instruments/guitar/preparation';
import { isScoreFile, readMusic } from '../../files/input-files';
import { FACTORY_PATCHES } from '../../library/factory';
import { findPatch } from '../library-access';
import { printJson, printTable } from './terminal';
import { wholeNumber } from './whole-number';

const MOST_MODES = 1000;

async function plateIn(name: string): Promise<PlateDesign> {
  if (!FACTORY_PATCHES.has(name) && isScoreFile(name)) {
    const patch = (await readMusic(name)).tracks[0].written?.patch;
    const top = patch && dataOf(patch).top;
    if (!top) throw new InputError(`${name}: this score has no plate. Add a sound_board and its sound_board_boundary.`);
    return top.plate;
  }
  const patch = findPatch(name);
  if (patch.instrument !== guitar.id)
    throw new InputError(
      `${name}: only a guitar has a top plate, and this patch is for the instrument ${quote(patch.instrument)}.`,
    );
  return topOfPatch(patch).plate;
}

async function showModes(
  name: string,
  { modes: count, json = false }: { modes: number; json?: boolean },
): Promise<void> {
  const plate = new Plate(await plateIn(name));
  if (count > plate.resolvedModes) {
    throw new InputError(
      `${name}: its grid resolves only ${plate.resolvedModes} modes. Ask for fewer, or use a finer grid.`,
    );
  }
  const modes = within(name, () => plate.modes(count));
  const frequencies = modes.map(({ elasticFrequency }) => elasticFrequency / (2 * Math.PI));
  if (json) printJson({ frequencies });
  else printTable([['Mode', 'Hz'], ...frequencies.map((frequency, index) => [index + 1, frequency.toFixed(2)])]);
}

export function addPlateCommand(program: Command): void {
  program
    .command('plate')
    .description("list the modes of a guitar's top plate, without air or rigid-body modes")
    .argument('<file>', 'a score, a patch file or a patch id')
    .option('--modes <count>', 'how many, from the lowest', wholeNumber(1, MOST_MODES), 10)
    .option('--json', 'print JSON')
    .action(showModes);
}
