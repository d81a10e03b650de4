// Speed figures, as CPU time at 48 kHz in blocks of 128 frames. Each is the best of several runs after a warm-up.
import { instrumentById } from '../../engine/instruments/registry';
import { WASM_BASE64 } from '../../engine/kernels/compiled/core';
import { Kernels } from '../../engine/kernels/kernels';
import { BANK_BYTES } from '../../engine/kernels/layout';
import { ResonatorBank } from '../../engine/kernels/resonator-bank';
import type { Patch } from '../../engine/patches/patch';
import { midiMessage, Status } from '../../engine/performance/midi';
import { Rack } from '../../engine/rack/rack';
import { Slot } from '../../engine/rack/slot';
import { decayRateOf, type Seconds } from '../../engine/units';
import { FACTORY_PATCHES } from '../library/factory';

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
}

const RATE = 48000;
const BLOCK_FRAMES = 128;
const RUN_SECONDS: Seconds = 2;
const RUN_BLOCKS = (RUN_SECONDS * RATE) / BLOCK_FRAMES;
const WARM_UP_RUNS = 2;
const RUNS = 7;
/** Whatever is timed is struck twice a second. */
const BLOCKS_PER_STRIKE = 188;
const BANK_MODES = 200;
const HARD_VELOCITY = 110;

/** CPU seconds for each second of sound. */
function loadOf(strike: () => void, renderBlock: () => void): number {
  let best = Infinity;
  for (let run = -WARM_UP_RUNS; run < RUNS; run++) {
    const before = process.cpuUsage();
    for (let block = 0; block < RUN_BLOCKS; block++) {
      if (block % BLOCKS_PER_STRIKE === 0) strike();
      renderBlock();
    }
    const { user, system } = process.cpuUsage(before);
    if (run >= 0) best = Math.min(best, (user + system) / 1e6);
  }
  return best / RUN_SECONDS;
}

/** Every mode runs all the time and feeds two outputs. None is dropped, as they would be in an instrument. */
function resonatorKernel(): Figure[] {
  const kernels = new Kernels(WASM_BASE64, 2 * BANK_BYTES);
  const bank = new ResonatorBank(kernels);
  bank.resize(BANK_MODES);
  for (let mode = 0; mode < BANK_MODES; mode++) {
    const frequency = 220 * (1 + 0.41 * mode);
    bank.keep.values[mode] = Math.exp((-2 * decayRateOf(3 / (1 + 0.02 * mode))) / RATE);
    bank.pull.values[mode] = (2 * Math.sin((Math.PI * frequency) / RATE)) ** 2;
    for (const tap of bank.taps) tap.values[mode] = 1 / (mode + 1);
  }
  bank.wake();
  const load = loadOf(
    () => bank.step.values.fill(1, 0, BANK_MODES),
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

function rackLoad(name: string, patches: readonly Patch[], keysOf: (patch: Patch) => readonly number[]): Figure {
  const rack = new Rack(RATE, false);
  const slots = patches.map(
    (patch) => new Slot(patch, { rate: RATE, quality: 'live', seed: 1, warn: () => undefined }),
  );
  for (const slot of slots) rack.add(slot);
  const [left, right] = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  const strike = (): void => {
    slots.forEach((slot, index) => {
      for (const key of keysOf(patches[index])) {
        slot.schedule(slot.frame, midiMessage(Status.noteOff, key, 0));
        slot.schedule(slot.frame, midiMessage(Status.noteOn, key, HARD_VELOCITY));
      }
    });
  };
  const load = loadOf(strike, () => {
    rack.render(left, right, BLOCK_FRAMES);
  });
  return { name, value: 100 * load, unit: '% of a core' };
}

export function* benchmarks(): Generator<Figure, void> {
  yield* resonatorKernel();
  const busiestChord = (patch: Patch): readonly number[] =>
    instrumentById(patch.instrument).busiestChord(patch.parameters);
  for (const [id, patch] of FACTORY_PATCHES) yield rackLoad(`${id}, hard chords`, [patch], busiestChord);
  yield rackLoad('all of those, silent', [...FACTORY_PATCHES.values()], () => []);
}
