import type { Instrument } from '../instrument';
import { DrumModel } from './model';
import { type DrumData, drumDataSchema } from './pads';
import { DRUM_SECTIONS, type KitValues } from './parameters';
import { CHROMATIC_RANGE, Drummer } from './player/drummer';
import { padTableOf } from './player/pads';
import { gatesInUse, SENSOR_SECTIONS } from './sensors/parameters';

const sections = [...DRUM_SECTIONS, ...SENSOR_SECTIONS];

export const drums: Instrument<KitValues, Int8Array> = {
  id: 'drums',
  name: 'Drums',
  sections,
  parameters: Object.fromEntries(sections.flatMap(({ parameters }) => Object.entries(parameters))),
  dataSchema: drumDataSchema,
  programs: { 47: 'drums/timpani' },
  kits: {
    0: 'drums/kit',
    16: 'drums/rock',
    24: 'drums/machine',
    32: 'drums/jazz',
    40: 'drums/brushes',
    48: 'drums/kit',
  },
  range: (values) => (values.layout === 'chromatic' ? CHROMATIC_RANGE : { lowest: 27, highest: 87 }),
  busiestChord: () => [36, 38, 42, 43, 48, 49],
  hears: (values) => gatesInUse(values).length > 0,
  design: ({ data }) => padTableOf(data as DrumData | undefined),
  create(context) {
    const model = new DrumModel(context);
    const player = new Drummer(model, context);
    model.meetStroke = (pad) => player.meetStroke(pad);
    return { model, player };
  },
};
