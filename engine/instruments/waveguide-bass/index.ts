import { Bassist } from '../bass/player/bassist';
import { bassReach } from '../bass/player/fretting-hand';
import type { Instrument } from '../instrument';
import { dataSchema } from './body/bridge-data';
import { designWaveguideBass, type WaveguideDesign } from './design';
import { WaveguideBassModel } from './model';
import { WAVEGUIDE_PARAMETERS, WAVEGUIDE_SECTIONS, type WaveguideValues } from './parameters';

export const waveguideBass: Instrument<WaveguideValues, WaveguideDesign> = {
  id: 'waveguide-bass',
  name: 'Waveguide bass',
  sections: WAVEGUIDE_SECTIONS,
  parameters: WAVEGUIDE_PARAMETERS,
  dataSchema,
  programs: { 32: 'waveguide-bass/finger', 35: 'waveguide-bass/fretless' },
  ...bassReach,
  design: designWaveguideBass,
  create(context) {
    const model = new WaveguideBassModel(context);
    return { model, player: new Bassist(model, context) };
  },
};
