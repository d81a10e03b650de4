import { instrumentById } from '../../engine/instruments/registry';
import { WAVEGUIDE_PARAMETERS } from '../../engine/instruments/waveguide-bass/parameters';
import { defaultValues } from '../../engine/patches/parameters';
import { contextFor } from '../modal-bass/plain-bass';

export { lightPluck } from '../modal-bass/plain-bass';

/** The declared defaults with nothing left to chance, so that these tests do not follow the factory's voicing. */
export function plainBass(changes = {}, data = undefined) {
  const parameters = { ...defaultValues(WAVEGUIDE_PARAMETERS), variation: 0, handNoise: 0, ...changes };
  return { format: 1, name: 'Plain', instrument: 'waveguide-bass', parameters, data };
}

/** A string alone: no bridge to lose energy to, no second pitch to beat with, and no stretch. */
export const ALONE = { coupling: 0, sidewaysDetune: 0, pitchGlide: 0 };

/** A model with no player and every string free. `run` calls back after each frame, or each tick. */
export function bareModel(patch, rate = 48000) {
  const tickFrames = Math.round(rate / 750);
  const instrument = instrumentById(patch.instrument);
  const context = contextFor(patch, tickFrames / rate, rate);
  const { model } = instrument.create(context);
  model.load(instrument.design(patch, context));
  for (let string = 0; string < 6; string++) model.perform({ kind: 'damp', string, amount: 0 });
  const block = new Float32Array(tickFrames);
  function run(seconds, after = () => undefined, frames = tickFrames) {
    for (let frame = 0; frame < seconds * rate || frame % tickFrames > 0; frame += frames) {
      if (frame % tickFrames === 0) model.tick();
      model.render(block, block, frames);
      after(frame / rate);
    }
  }
  return { model, run };
}
