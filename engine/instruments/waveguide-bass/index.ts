import { bassReach } from '../bass/player/fretting-hand';
import type { Instrument } from '../instrument';
import { legacy } from '../legacy';
import { dataSchema } from './body/bridge-data';
import { WaveguideBassModel } from './model';
import { WAVEGUIDE_PARAMETERS, WAVEGUIDE_SECTIONS } from './parameters';
import { MutingBassist } from './player/muting-bassist';

export const waveguideBass: Instrument = {
  id: 'waveguide-bass',
  name: 'Waveguide bass',
  sections: WAVEGUIDE_SECTIONS,
  parameters: WAVEGUIDE_PARAMETERS,
  dataSchema,
  programs: { 32: 'waveguide-bass/finger', 35: 'waveguide-bass/fretless' },
  ...bassReach,
  ...legacy((context) => {
    const model = new WaveguideBassModel(context);
    return { model, player: new MutingBassist(model, context) };
  }),
};
