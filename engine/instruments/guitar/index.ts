import type { Instrument } from '../instrument';
import { guitarDataSchema } from './data';
import { Guitarist } from './guitarist';
import { GuitarModel } from './model';
import { GUITAR_PARAMETERS, GUITAR_SECTIONS, type GuitarValues } from './parameters';
import { guitarPreparation } from './preparation';
import { openKeysOf, rangeOf } from './stops';

export const guitar: Instrument = {
  id: 'guitar',
  name: 'Acoustic guitar',
  sections: GUITAR_SECTIONS,
  parameters: GUITAR_PARAMETERS,
  dataSchema: guitarDataSchema,
  preparation: guitarPreparation,
  programs: { 24: 'guitar/nylon', 25: 'guitar/steel' },
  range: (values) => rangeOf(values as GuitarValues),
  busiestChord: (values) => openKeysOf(values as GuitarValues).map((key) => key + 2),
  create(stage) {
    const model = new GuitarModel(stage);
    return { model, player: new Guitarist(model, stage) };
  },
};
