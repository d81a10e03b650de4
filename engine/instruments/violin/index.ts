import { keysOfTuning } from '../../patches/parameters';
import type { Instrument } from '../instrument';
import { designViolin, type ViolinDesign } from './design';
import { ViolinModel } from './model';
import { openKeysOf, VIOLIN_PARAMETERS, VIOLIN_SECTIONS, violinDataSchema, type ViolinValues } from './parameters';
import { highestKeyOf, lowestKeyOf } from './player/fingering';
import { Violinist } from './player/violinist';

export const violin: Instrument<ViolinValues, ViolinDesign> = {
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
  range(values) {
    const openKeys = openKeysOf(values as ViolinValues);
    return { lowest: lowestKeyOf(openKeys, values.harmonics === 'on'), highest: highestKeyOf(openKeys) };
  },
  busiestChord: (values) =>
    keysOfTuning(String(values.tuning))
      .slice(1, 3)
      .map((key) => key + 2),
  design: designViolin,
  create(context) {
    const model = new ViolinModel(context);
    return { model, player: new Violinist(model, context) };
  },
};
