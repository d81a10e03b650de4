import type { Instrument } from '../instrument';
import { CHROMATIC_RANGE, Drummer } from './drummer';
import { drumDataSchema } from './kit';
import { DrumModel } from './model';
import { DRUM_PARAMETERS, DRUM_SECTIONS } from './parameters';

export const drums: Instrument = {
  id: 'drums',
  name: 'Drums',
  sections: DRUM_SECTIONS,
  parameters: DRUM_PARAMETERS,
  dataSchema: drumDataSchema,
  programs: { 47: 'drums/timpani' },
  percussion: 'drums/kit',
  range: (values) => (values.layout === 'chromatic' ? CHROMATIC_RANGE : { lowest: 35, highest: 64 }),
  busiestChord: () => [36, 38, 42, 43, 48, 49],
  create(stage) {
    const model = new DrumModel(stage);
    return { model, player: new Drummer(model, stage) };
  },
};
