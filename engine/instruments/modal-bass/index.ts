import { keysOfTuning } from '../../patches/parameters';
import { Bassist } from '../bass/bassist';
import { playableRange } from '../bass/fretting-hand';
import { BASS_PARAMETERS, BASS_SECTIONS } from '../bass/parameters';
import type { Instrument } from '../instrument';
import { ModalBassModel } from './model';

export const modalBass: Instrument = {
  id: 'modal-bass',
  name: 'Modal bass',
  sections: BASS_SECTIONS,
  parameters: BASS_PARAMETERS,
  programs: {
    32: 'modal-bass/finger',
    33: 'modal-bass/finger',
    34: 'modal-bass/pick',
    35: 'modal-bass/finger',
    36: 'modal-bass/slap',
    37: 'modal-bass/slap',
  },
  range: (values) => playableRange(keysOfTuning(String(values.tuning)), values.articulation === 'harmonic'),
  busiestChord: (values) => keysOfTuning(String(values.tuning)),
  create(stage) {
    const model = new ModalBassModel(stage);
    return { model, player: new Bassist(model, stage) };
  },
};
