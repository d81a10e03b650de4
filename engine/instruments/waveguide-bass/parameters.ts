// What this bass has beyond the parameters that both basses share.
import { choice, quantity, type Section, type ValuesOf } from '../../patches/parameters';
import { BASS_PARAMETERS, bassSections } from '../bass/parameters';

const COILS = ['single', 'split', 'humbucking'] as const;
export type Coil = (typeof COILS)[number];

const plucking = {
  pickWidth: quantity({
    label: 'Pick width',
    unit: 'mm',
    min: 0.5,
    max: 20,
    default: 2,
    scale: 'logarithmic',
    help: 'The length of string that the pick covers. Wider is darker.',
    invalidates: 'nothing',
  }),
};

const slapping = {
  thumbWidth: quantity({
    label: 'Thumb width',
    unit: 'mm',
    min: 4,
    max: 30,
    default: 12,
    help: 'The length of string that the thumb covers.',
    invalidates: 'nothing',
  }),
};

const frettingHand = {
  stoppedBy: choice({
    label: 'Stopped by',
    options: ['finger', 'slide'],
    default: 'finger',
    help: 'A metal slide rests on the string above the frets. Every slur then glides, and nothing buzzes.',
    invalidates: 'geometry',
    part: 'strings',
  }),
};

const neck = {
  fingerboard: choice({
    label: 'Fingerboard',
    options: ['fretted', 'fretless'],
    default: 'fretted',
    help: 'With no frets a fingertip ends the string, slides are smooth, and the string sings against the wood.',
    invalidates: 'geometry',
    part: 'strings',
  }),
};

const pickups = {
  neckCoil: choice({
    label: 'Neck coil',
    options: COILS,
    default: 'single',
    help: 'A split coil has its halves at two places. A humbucker hears every string at both.',
    invalidates: 'coefficients',
    part: 'pickups',
  }),
  bridgeCoil: choice({
    label: 'Bridge coil',
    options: COILS,
    default: 'single',
    help: 'The same for the bridge pickup.',
    invalidates: 'coefficients',
    part: 'pickups',
  }),
  piezo: quantity({
    label: 'Piezo',
    unit: '%',
    min: 0,
    max: 100,
    default: 0,
    help: 'From the magnetic pickups alone to the piezo under the bridge alone.',
    invalidates: 'gain',
    part: 'circuit',
  }),
};

const bridge = {
  coupling: quantity({
    label: 'Coupling',
    unit: '%',
    min: 0,
    max: 400,
    default: 100,
    help: 'How readily the bridge moves. More gives more sympathy and less sustain; at 0 it is rigid.',
    invalidates: 'coefficients',
    part: 'bridge',
  }),
};

const ADDED: Readonly<Record<string, Section['parameters']>> = {
  'Finger and pick': plucking,
  'Slap and pop': slapping,
  'Fretting hand': frettingHand,
  Neck: neck,
  Pickups: pickups,
};

export const WAVEGUIDE_SECTIONS: readonly Section[] = [...bassSections(ADDED), { title: 'Bridge', parameters: bridge }];

export const WAVEGUIDE_PARAMETERS = {
  ...BASS_PARAMETERS,
  ...plucking,
  ...slapping,
  ...frettingHand,
  ...neck,
  ...pickups,
  ...bridge,
};

export type WaveguideValues = ValuesOf<typeof WAVEGUIDE_PARAMETERS>;
