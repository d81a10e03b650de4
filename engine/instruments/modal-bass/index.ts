import { packDecayTables } from '../../patches/decay-tables';
import { Bassist } from '../bass/player/bassist';
import { bassReach } from '../bass/player/fretting-hand';
import type { Instrument } from '../instrument';
import { type ModalBassDesign, ModalBassModel } from './model';
import { MODAL_PARAMETERS, MODAL_SECTIONS, type ModalValues } from './parameters';

export const modalBass: Instrument<ModalValues, ModalBassDesign> = {
  id: 'modal-bass',
  name: 'Modal bass',
  sections: MODAL_SECTIONS,
  parameters: MODAL_PARAMETERS,
  programs: {
    33: 'modal-bass/finger',
    34: 'modal-bass/pick',
    36: 'modal-bass/slap',
    37: 'modal-bass/slap',
  },
  ...bassReach,
  design: (patch) => ({ decayTables: packDecayTables(patch.decayTables) }),
  create(context) {
    const model = new ModalBassModel(context);
    return { model, player: new Bassist(model, context) };
  },
};
