import { keysOfTuning } from '../../patches/parameters';
import type { Instrument } from '../instrument';
import { legacy } from '../legacy';
import { ViolinModel } from './model';
import { VIOLIN_PARAMETERS, VIOLIN_SECTIONS, violinDataSchema } from './parameters';
import { playableRange } from './player/fingering';
import { Violinist } from './player/violinist';

export const violin: Instrument = {
  id: 'violin',
  name: 'Violin family',
  sections: VIOLIN_SECTIONS,
  parameters: VIOLIN_PARAMETERS,
  dataSchema: violinDataSchema,
  programs: {
    40: 'violin/arco',
    41: 'violin/viola',
    42: 'violin/cello',
    43: 'violin/double-bass',
    45: 'violin/pizzicato',
    // A section is played by one of its members.
    48: 'violin/arco',
    110: 'violin/arco',
  },
  range: (values) => playableRange(keysOfTuning(String(values.tuning)), values.harmonics === 'on'),
  busiestChord: (values) =>
    keysOfTuning(String(values.tuning))
      .slice(1, 3)
      .map((key) => key + 2),
  ...legacy((context) => {
    const model = new ViolinModel(context);
    return { model, player: new Violinist(model, context) };
  }),
};
