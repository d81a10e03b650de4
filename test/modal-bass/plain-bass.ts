import { ModelContext } from '../../engine/instruments/context';
import { MODAL_PARAMETERS } from '../../engine/instruments/modal-bass/parameters';
import { instrumentById } from '../../engine/instruments/registry';
import { KernelMemory } from '../../engine/kernels/memory';
import { defaultValues } from '../../engine/patches/parameters';
import { gesture } from '../support/play';

/** The declared defaults with nothing left to chance, so that these tests do not follow the factory's voicing. */
export function plainBass(changes = {}) {
  const parameters = { ...defaultValues(MODAL_PARAMETERS), variation: 0, handNoise: 0, ...changes };
  return { format: 1, name: 'Plain', instrument: 'modal-bass', parameters };
}

/** A context that has a patch's values, for a model or a player with no host. */
export function contextFor(patch, tickPeriod, rate = 48000) {
  const options = { rate, quality: 'studio', tickPeriod, memory: new KernelMemory(0) };
  const context = new ModelContext(instrumentById(patch.instrument).parameters, options, { atRest: true });
  context.load(context.settings.layout.numbersOf(patch.parameters), 1);
  return context;
}

/** A light pick stroke straight towards the body, too weak to reach the frets or to stretch the string. */
export function lightPluck(changes = {}, time = 0) {
  const pluck = {
    kind: 'pluck',
    string: 0,
    fret: 0,
    tool: 'pick',
    place: 0.1,
    force: 0.3,
    angle: Math.PI / 2,
    speed: 8,
  };
  return gesture(time, { ...pluck, ...changes });
}
