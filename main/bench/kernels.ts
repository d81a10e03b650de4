// The speed of the two inner loops that other programs have too.
import { GuitarKernels } from '../../engine/instruments/guitar/kernel/compiled';
import type { GuitarValues } from '../../engine/instruments/guitar/parameters';
import { pluckOf } from '../../engine/instruments/guitar/player/strokes';
import { GuitarString, stringBytesFor } from '../../engine/instruments/guitar/string/guitar-string';
import { stringsOf } from '../../engine/instruments/guitar/string/string-design';
import { mostNodes } from '../../engine/instruments/guitar/string/string-grid';
import type { ModelContext } from '../../engine/instruments/legacy';
import { CoreKernels } from '../../engine/kernels/assembly/compiled';
import { BANK_BYTES, ROW_BYTES } from '../../engine/kernels/layout';
import { ResonatorBank } from '../../engine/kernels/resonator-bank';
import { Controls } from '../../engine/midi/controls';
import { Random } from '../../engine/random';
import { decayRateOf } from '../../engine/units';
import { factoryPatch } from '../library/factory';
import { BLOCK_FRAMES, type Figure, loadOf, RATE } from './timing';

const BANK_MODES = 200;

/** Every mode runs all the time and feeds two outputs. None is dropped, as they would be in an instrument. */
function resonatorKernel(): Figure[] {
  const kernels = new CoreKernels(2 * BANK_BYTES);
  const bank = new ResonatorBank(kernels);
  bank.resize(BANK_MODES);
  for (let mode = 0; mode < BANK_MODES; mode++) {
    const frequency = 220 * (1 + 0.41 * mode);
    bank.damping.values[mode] = Math.exp((-2 * decayRateOf(3 / (1 + 0.02 * mode))) / RATE);
    bank.stiffness.values[mode] = (2 * Math.sin((Math.PI * frequency) / RATE)) ** 2;
    for (const tap of bank.taps) tap.values[mode] = 1 / (mode + 1);
  }
  bank.wake();
  const load = loadOf(
    () => bank.velocity.values.fill(1, 0, BANK_MODES),
    () => {
      kernels.call.ringResonators(bank.address, BLOCK_FRAMES);
    },
  );
  const nanoseconds = (load * 1e9) / RATE;
  return [
    { name: `resonator kernel, ${BANK_MODES} modes`, value: nanoseconds, unit: 'ns/sample' },
    { name: 'resonator kernel, each mode', value: nanoseconds / BANK_MODES, unit: 'ns/sample' },
  ];
}

/** The guitar's lowest string as it really runs: in two polarisations, under a finger, and watching for its frets. */
function stringKernel(): Figure[] {
  const patch = factoryPatch('guitar/steel');
  const context: ModelContext = {
    rate: RATE,
    quality: 'studio',
    tickPeriod: BLOCK_FRAMES / RATE,
    patch,
    values: patch.parameters,
    controls: new Controls(),
    random: new Random(1),
    warn: () => undefined,
  };
  const [design] = stringsOf(patch.parameters as GuitarValues);
  const room = mostNodes(design, context.quality);
  const kernels = new GuitarKernels(stringBytesFor(room) + 2 * ROW_BYTES);
  const [displacements, output] = [kernels.newRow().address, kernels.newRow().address];
  const string = new GuitarString(kernels, context, design, room);
  const guitar = kernels.call.createGuitar(0, displacements, 1 / RATE ** 2);
  kernels.call.addGuitarString(guitar, string.fdtd.address);
  kernels.call.setStringAwake(string.fdtd.address, 1);
  const load = loadOf(
    () => string.perform(pluckOf(context, 0, 1, 64)),
    () => {
      string.tick();
      kernels.call.playGuitar(guitar, 1, output, output, BLOCK_FRAMES);
    },
  );
  const { nodes, substeps } = string.fdtd.grid;
  return [{ name: 'stiff-string kernel, each node', value: (load * 1e9) / (RATE * nodes * substeps), unit: 'ns/step' }];
}

export function kernelFigures(): Figure[] {
  return [...resonatorKernel(), ...stringKernel()];
}
