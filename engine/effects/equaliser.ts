import { invalidating, quantity, type ValuesOf } from '../patches/parameters';
import { gainOfDecibels, type Hertz } from '../units';
import type { Effect } from './effect';
import { StereoFilter } from './stereo-filter';

const NO_CUT: Hertz = 10;
const BASS_CORNER: Hertz = 120;
const TREBLE_CORNER: Hertz = 4000;
const MIDDLE_Q = 1;

const boost = { unit: 'dB', min: -15, max: 15, default: 0 };

const PART = 'equaliser';

export const equaliserParameters = invalidating('tone', PART, {
  lowCut: quantity({
    label: 'Low cut',
    unit: 'Hz',
    min: NO_CUT,
    max: 400,
    default: NO_CUT,
    scale: 'logarithmic',
    help: 'Takes away what lies below, at 12 dB an octave. Right down, it is off.',
  }),
  bass: quantity({ label: 'Bass', ...boost, help: `A shelf below ${BASS_CORNER} Hz.` }),
  middle: quantity({ label: 'Middle', ...boost, help: 'A bell, an octave and a half wide.' }),
  middleFrequency: quantity({
    label: 'Middle at',
    unit: 'Hz',
    min: 100,
    max: 8000,
    default: 800,
    scale: 'logarithmic',
    help: 'The centre of that bell.',
  }),
  treble: quantity({ label: 'Treble', ...boost, help: `A shelf above ${TREBLE_CORNER} Hz.` }),
});

type Values = ValuesOf<typeof equaliserParameters>;

export class Equaliser extends StereoFilter implements Effect<Values> {
  readonly part = PART;

  constructor(rate: Hertz) {
    super(rate, 4);
  }

  configure({ lowCut, bass, middle, middleFrequency, treble }: Values): void {
    this.section(0, lowCut > NO_CUT)
      ?.at(lowCut)
      .highPass();
    this.section(1, bass !== 0)
      ?.at(BASS_CORNER, gainOfDecibels(bass))
      .lowShelf();
    this.section(2, middle !== 0)
      ?.at(middleFrequency, gainOfDecibels(middle), MIDDLE_Q)
      .bell();
    this.section(3, treble !== 0)
      ?.at(TREBLE_CORNER, gainOfDecibels(treble))
      .highShelf();
    this.match();
  }
}
