import { keysOfTuning } from '../../patches/parameters';
import type { Instrument } from '../instrument';
import { designViolin, type ViolinDesign } from './design';
import { ViolinModel } from './model';
import { openKeysOf, VIOLIN_PARAMETERS, VIOLIN_SECTIONS, violinDataSchema, type ViolinValues } from './parameters';
import { highestKeyOf, lowestKeyOf } from './player/fingering';
import { Players } from './players';
import { GROUPS } from './section/members';

/** From the violins' lowest string. It has notes for every instrument. */
const SECTION_CHORD = [-19, -12, -7, 2, 9, 17, 24, 29];

export const violin: Instrument<ViolinValues, ViolinDesign> = {
  id: 'violin',
  name: 'Violin family',
  sections: VIOLIN_SECTIONS,
  parameters: VIOLIN_PARAMETERS,
  dataSchema: violinDataSchema,
  programs: {
    32: 'violin/upright',
    40: 'violin/arco',
    41: 'violin/viola',
    42: 'violin/cello',
    43: 'violin/double-bass',
    44: 'violin/section',
    45: 'violin/section-pizzicato',
    48: 'violin/section',
    49: 'violin/section',
    50: 'violin/section',
    51: 'violin/section',
    110: 'violin/arco',
  },
  range(values) {
    const openKeys = openKeysOf(values as ViolinValues);
    const lowestStrings = values.ensemble === 'section' ? GROUPS[0].transpose([...openKeys]) : openKeys;
    return { lowest: lowestKeyOf(lowestStrings, values.harmonics === 'on'), highest: highestKeyOf(openKeys) };
  },
  busiestChord(values) {
    const keys = keysOfTuning(String(values.tuning));
    if (values.ensemble === 'section')
      return SECTION_CHORD.map((interval) => Math.max(0, Math.min(...keys) + interval));
    return keys.slice(1, 3).map((key) => key + 2);
  },
  design: designViolin,
  create(context) {
    const model = new ViolinModel(context);
    return { model, player: new Players(model, context) };
  },
};
