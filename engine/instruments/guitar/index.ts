import { keysOfTuning } from '../../patches/parameters';
import type { Instrument } from '../instrument';
import { guitarDataSchema } from './data';
import { designGuitar, type GuitarDesign } from './design';
import { GuitarModel } from './model';
import { GUITAR_PARAMETERS, GUITAR_SECTIONS, type GuitarValues } from './parameters';
import { Guitarist } from './player/guitarist';
import { highestKeyOf, lowestKeyOf } from './player/stops';
import { guitarPreparation } from './preparation';

export const guitar: Instrument<GuitarValues, GuitarDesign> = {
  id: 'guitar',
  name: 'Acoustic guitar',
  sections: GUITAR_SECTIONS,
  parameters: GUITAR_PARAMETERS,
  dataSchema: guitarDataSchema,
  preparation: guitarPreparation,
  programs: { 24: 'guitar/nylon', 25: 'guitar/steel' },
  range(parameters) {
    const values = parameters as GuitarValues;
    const openKeys = keysOfTuning(values.tuning);
    return { lowest: lowestKeyOf(values, openKeys), highest: highestKeyOf(values, openKeys) };
  },
  busiestChord: ({ tuning, capo }) => keysOfTuning(String(tuning)).map((key) => key + Number(capo) + 2),
  design: designGuitar,
  create(context) {
    const model = new GuitarModel(context);
    return { model, player: new Guitarist(model, context) };
  },
};
