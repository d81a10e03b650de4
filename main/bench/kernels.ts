// The speed of the two inner loops that other programs have too.
import { ModelContext } from '../../engine/instruments/context';
import { designGuitar } from '../../engine/instruments/guitar/design';
import { StringGestures } from '../../engine/instruments/guitar-family/gestures';
import { GuitarModel } from '../../engine/instruments/guitar/model';
import { GUITAR_PARAMETERS, type GuitarValues } from '../../engine/instruments/guitar/parameters';
import { PluckingHand } from '../../engine/instruments/guitar-family/player/strokes';
import { stringsOf } from '../../engine/instruments/guitar-family/string/string-design';
import { CoreKernels } from '../../engine/kernels/assembly/compiled';
import { BANK_BYTES } from '../../engine/kernels/layout';
import { KernelMemory } from '../../engine/kernels/memory';
import { ResonatorBank } from '../../engine/kernels/resonator-bank';
import { withParameters } from '../../engine/patches/patch';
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

/** The guitar's lowest string as it really runs: in two polarisations, and watching for its frets. */
function stringKernel(): Figure[] {
  const patch = withParameters(factoryPatch('guitar/steel'), {
    body: 'none',
    bass: 0,
    lowMiddle: 0,
    middle: 0,
    highMiddle: 0,
    treble: 0,
  });
  const options = {
    rate: RATE,
    quality: 'studio',
    tickPeriod: BLOCK_FRAMES / RATE,
    memory: new KernelMemory(),
  } as const;
  const context = new ModelContext<GuitarValues>(GUITAR_PARAMETERS, options, { atRest: true });
  const model = new GuitarModel(context);
  context.load(context.settings.layout.numbersOf(patch.parameters), 1);
  model.load({ ...designGuitar(patch, options), strings: stringsOf(context.values).slice(0, 1) });
  const { pluck } = new StringGestures(0);
  pluck.position = pluck.attackTime = 1;
  new PluckingHand(context).shape(pluck, context.values, 64, true);
  const output = new Float32Array(BLOCK_FRAMES);
  const load = loadOf(
    () => model.perform(pluck),
    () => {
      model.tick();
      model.render(output, output, BLOCK_FRAMES);
    },
  );
  const { nodes, substeps } = model.strings[0].fdtd.grid;
  return [{ name: 'stiff-string kernel, each node', value: (load * 1e9) / (RATE * nodes * substeps), unit: 'ns/step' }];
}

export function kernelFigures(): Figure[] {
  return [...resonatorKernel(), ...stringKernel()];
}
