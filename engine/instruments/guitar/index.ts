import { Guitarist } from '../guitar-family/player/guitarist';
import { busiestChordOf, rangeOf } from '../guitar-family/player/stops';
import type { Instrument } from '../instrument';
import { guitarDataSchema } from './data';
import { designGuitar, type GuitarDesign } from './design';
import { KnockingHand } from './knocks';
import { GuitarModel } from './model';
import { GUITAR_PARAMETERS, GUITAR_SECTIONS, type GuitarValues } from './parameters';
import { guitarPreparation } from './preparation';

export const guitar: Instrument<GuitarValues, GuitarDesign> = {
  id: 'guitar',
  name: 'Acoustic guitar',
  sections: GUITAR_SECTIONS,
  parameters: GUITAR_PARAMETERS,
  dataSchema: guitarDataSchema,
  preparation: guitarPreparation,
  programs: { 24: 'guitar/nylon', 25: 'guitar/steel' },
  range: rangeOf,
  busiestChord: busiestChordOf,
  design: designGuitar,
  create(context) {
    const model = new GuitarModel(context);
    return { model, player: new Guitarist(model, context, new KnockingHand(context.values)) };
  },
};
