import type { Instrument } from '../instrument';
import { legacy } from '../legacy';
import { guitarDataSchema } from './data';
import { GuitarModel } from './model';
import { GUITAR_PARAMETERS, GUITAR_SECTIONS, type GuitarValues } from './parameters';
import { Guitarist } from './player/guitarist';
import { openKeysOf, rangeOf } from './player/stops';
import { guitarPreparation } from './preparation';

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
  ...legacy((context) => {
    const model = new GuitarModel(context);
    return { model, player: new Guitarist(model, context) };
  }),
};
