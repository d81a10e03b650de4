import { packDecayTables } from '../../patches/decay-tables';
import { Guitarist } from '../guitar-family/player/guitarist';
import { busiestChordOf, rangeOf } from '../guitar-family/player/stops';
import type { Instrument } from '../instrument';
import { type ElectricDesign, ElectricGuitarModel } from './model';
import { ELECTRIC_PARAMETERS, ELECTRIC_SECTIONS, type ElectricValues } from './parameters';

export const electricGuitar: Instrument<ElectricValues, ElectricDesign> = {
  id: 'electric-guitar',
  name: 'Electric guitar',
  sections: ELECTRIC_SECTIONS,
  parameters: ELECTRIC_PARAMETERS,
  programs: {
    26: 'electric-guitar/jazz',
    27: 'electric-guitar/clean',
    28: 'electric-guitar/muted',
    29: 'electric-guitar/crunch',
    30: 'electric-guitar/lead',
    31: 'electric-guitar/harmonics',
  },
  range: rangeOf,
  busiestChord: busiestChordOf,
  design: (patch) => ({ decayTables: packDecayTables(patch.decayTables) }),
  create(context) {
    const model = new ElectricGuitarModel(context);
    return { model, player: new Guitarist(model, context) };
  },
};
