// Every family of heads has the same controls, and so have those of cymbals and of plates.
// A key is the family, then the control.
import { layoutOf, type ParameterLayout } from '../../patches/parameter-layout';
import {
  choice,
  type Declarations,
  type Parameter,
  type ParameterValues,
  quantity,
  type Section,
  type ValuesOf,
} from '../../patches/parameters';
import { outputLevel } from '../common-parameters';
import { MALLET_NAMES } from './mallets';
import type { PressureValues } from './sensors/parameters';

const mix = {
  level: quantity({
    label: 'Level',
    unit: 'dB',
    min: -40,
    max: 18,
    default: 0,
    help: 'Its place in the mix.',
    invalidates: 'gain',
  }),
  pan: quantity({
    label: 'Pan',
    unit: '%',
    min: -100,
    max: 100,
    default: 0,
    help: 'From left to right. The drums of a family spread out from here.',
    invalidates: 'gain',
  }),
};

const head = {
  pitch: quantity({
    label: 'Pitch',
    unit: 'Hz',
    min: 30,
    max: 700,
    default: 100,
    scale: 'logarithmic',
    help: 'The lowest mode of the largest drum, which sets the tension.',
    invalidates: 'coefficients',
  }),
  diameter: quantity({
    label: 'Diameter',
    unit: 'mm',
    min: 120,
    max: 850,
    default: 400,
    scale: 'logarithmic',
    help: 'Of the largest drum. At one pitch, a wider head is tighter.',
    invalidates: 'geometry',
  }),
  density: quantity({
    label: 'Density',
    unit: 'g/m²',
    min: 100,
    max: 3000,
    default: 350,
    scale: 'logarithmic',
    help: 'About 260 for thin film, and over 1000 for hide.',
    invalidates: 'geometry',
  }),
  stiffness: quantity({
    label: 'Stiffness',
    unit: 'N·mm',
    min: 0.1,
    max: 100,
    default: 5,
    scale: 'logarithmic',
    help: 'Resistance to bending, which sharpens the high modes.',
    invalidates: 'geometry',
  }),
  airLoad: quantity({
    label: 'Air load',
    unit: '%',
    min: 0,
    max: 400,
    default: 100,
    help: 'The air that moves with the head. It flattens the low modes, and makes a kettledrum harmonic.',
    invalidates: 'geometry',
  }),
  decay: quantity({
    label: 'Decay',
    unit: 'ms',
    min: 10,
    max: 2000,
    default: 300,
    scale: 'logarithmic',
    help: 'The time constant of the loss that all modes share. They fall by 60 dB in seven of these.',
    invalidates: 'coefficients',
  }),
  trebleLoss: quantity({
    label: 'Treble loss',
    unit: '/s',
    min: 0.5,
    max: 200,
    default: 14,
    scale: 'logarithmic',
    help: 'More decay for each kilohertz.',
    invalidates: 'coefficients',
  }),
  radiationLoss: quantity({
    label: 'Radiation loss',
    unit: '/s',
    min: 0,
    max: 80,
    default: 0,
    help: 'More decay for the modes that pump air, as on a drum with no second head.',
    invalidates: 'coefficients',
  }),
  glide: quantity({
    label: 'Glide',
    unit: '%',
    min: 0,
    max: 2000,
    default: 100,
    help: 'A hard blow stretches the head and starts sharp. At 100 the head is polyester.',
    invalidates: 'nothing',
  }),
  mallet: choice({
    label: 'Mallet',
    options: MALLET_NAMES,
    default: 'stick',
    help: 'What strikes it.',
    invalidates: 'nothing',
  }),
  position: quantity({
    label: 'Position',
    unit: '%',
    min: 0,
    max: 90,
    default: 25,
    help: 'Where it is struck, from the middle to the rim.',
    invalidates: 'nothing',
  }),
  overtones: quantity({
    label: 'Overtones',
    unit: 'dB',
    min: -60,
    max: 18,
    default: 0,
    help: 'How well the higher modes are heard. Right down, the drum is a sine wave.',
    invalidates: 'coefficients',
  }),
  coupling: quantity({
    label: 'Coupling',
    unit: '%',
    min: 0,
    max: 60,
    default: 0,
    help: 'The stiffness of the air between this head and a lower one. At 0 there is none.',
    invalidates: 'coefficients',
  }),
  lowerPitch: quantity({
    label: 'Lower head',
    unit: '%',
    min: 50,
    max: 200,
    default: 130,
    scale: 'logarithmic',
    help: "The lower head's pitch, against the upper's.",
    invalidates: 'coefficients',
  }),
  ring: quantity({
    label: 'Ring',
    unit: '%',
    min: 0,
    max: 60,
    default: 0,
    help: 'How much of the blow the shell passes to the lower head, which rings on after the upper has died.',
    invalidates: 'coefficients',
  }),
  ringTime: quantity({
    label: 'Ring time',
    unit: 'ms',
    min: 30,
    max: 1200,
    default: 300,
    scale: 'logarithmic',
    help: 'The time constant of that ring.',
    invalidates: 'coefficients',
  }),
  wires: quantity({
    label: 'Wires',
    unit: '%',
    min: 0,
    max: 200,
    default: 0,
    help: 'How loud the wires on the lower head, or on the only one, are. At 0 they are thrown off.',
    invalidates: 'tone',
  }),
  wireKind: choice({
    label: 'Wire kind',
    options: ['noise', 'wires'],
    default: 'noise',
    help: "Wires bounce on the head. Noise only follows the head's level, as in a drum machine.",
    invalidates: 'tone',
  }),
  strainer: quantity({
    label: 'Strainer',
    unit: '%',
    min: 20,
    max: 400,
    default: 100,
    scale: 'logarithmic',
    help: 'How tight the wires are. Loose ones buzz long at the softest touch, and tight ones choke.',
    invalidates: 'tone',
  }),
  wireTime: quantity({
    label: 'Wire time',
    unit: 'ms',
    min: 2,
    max: 200,
    default: 25,
    scale: 'logarithmic',
    help: 'How long the wires rattle on by themselves.',
    invalidates: 'tone',
  }),
  wireTone: quantity({
    label: 'Wire tone',
    unit: 'Hz',
    min: 100,
    max: 5000,
    default: 300,
    scale: 'logarithmic',
    help: "The lower edge of their noise. High and short, it is the slap of a kick's beater.",
    invalidates: 'tone',
  }),
  click: quantity({
    label: 'Click',
    unit: '%',
    min: 0,
    max: 200,
    default: 0,
    help: 'The sound of the contact itself.',
    invalidates: 'gain',
  }),
  sweep: quantity({
    label: 'Sweep',
    unit: 'st',
    min: 0,
    max: 30,
    default: 0,
    help: "A drum machine's pitch envelope: how far above the pitch each stroke starts.",
    invalidates: 'nothing',
  }),
  sweepTime: quantity({
    label: 'Sweep time',
    unit: 'ms',
    min: 3,
    max: 300,
    default: 25,
    scale: 'logarithmic',
    help: 'How fast that falls.',
    invalidates: 'nothing',
  }),
  drive: quantity({
    label: 'Drive',
    unit: 'dB',
    min: 0,
    max: 30,
    default: 0,
    help: 'Saturation, which rounds the peaks and brings up the tail.',
    invalidates: 'tone',
  }),
  ...mix,
};

const plate = {
  lowest: quantity({
    label: 'Lowest',
    unit: 'Hz',
    min: 100,
    max: 1500,
    default: 300,
    scale: 'logarithmic',
    help: 'The lowest mode. A smaller or thicker plate has a higher one.',
    invalidates: 'coefficients',
  }),
  decay: quantity({
    label: 'Decay',
    unit: 'ms',
    min: 10,
    max: 1300,
    default: 700,
    scale: 'logarithmic',
    help: 'The time constant of the loss that all modes share.',
    invalidates: 'coefficients',
  }),
  trebleLoss: quantity({
    label: 'Treble loss',
    unit: '/s',
    min: 0.02,
    max: 20,
    default: 0.2,
    scale: 'logarithmic',
    help: 'More decay for each kilohertz.',
    invalidates: 'coefficients',
  }),
  thinness: quantity({
    label: 'Thinness',
    unit: 'Hz',
    min: 300,
    max: 12000,
    default: 4000,
    scale: 'logarithmic',
    help: 'Below this the plate radiates poorly. Higher is thinner and more silvery.',
    invalidates: 'coefficients',
  }),
  wash: quantity({
    label: 'Wash',
    unit: '%',
    min: 0,
    max: 200,
    default: 0,
    help: 'How much a hard blow goes on rattling it.',
    invalidates: 'nothing',
  }),
  mallet: head.mallet,
  ...mix,
};

const cymbal = {
  ...plate,
  lowest: {
    ...plate.lowest,
    help: "Raises or lowers the first of the dome's many modes, which is heard as its pitch.",
  },
  wash: { ...plate.wash, help: 'How fast a hard blow spreads from the low modes to the high ones.' },
  mallet: {
    ...plate.mallet,
    help: 'What strikes it. A stick crashes with its shank, and otherwise plays with its tip.',
  },
  size: quantity({
    label: 'Size',
    unit: 'mm',
    min: 200,
    max: 650,
    default: 450,
    scale: 'logarithmic',
    help: 'Its diameter. At one weight, a larger cymbal is thinner and lower.',
    invalidates: 'geometry',
  }),
  weight: quantity({
    label: 'Weight',
    unit: 'g',
    min: 300,
    max: 4500,
    default: 1400,
    scale: 'logarithmic',
    help: 'A heavier cymbal is higher and clearer, and takes a harder blow to crash.',
    invalidates: 'geometry',
  }),
  taper: quantity({
    label: 'Taper',
    unit: '%',
    min: 0,
    max: 100,
    default: 50,
    help: 'How much it thins towards the edge, which then swings further and crashes sooner.',
    invalidates: 'geometry',
  }),
  bell: quantity({
    label: 'Bell',
    unit: '%',
    min: 12,
    max: 35,
    default: 20,
    help: "The bell's share of the diameter. A larger one rings lower, and stiffens the rest.",
    invalidates: 'geometry',
  }),
  swing: quantity({
    label: 'Swing',
    unit: '%',
    min: 0,
    max: 300,
    default: 100,
    help: 'How freely it rocks on its stand, which makes the sound waver.',
    invalidates: 'nothing',
  }),
};

const percussion = {
  tuning: quantity({
    label: 'Tuning',
    unit: 'st',
    min: -12,
    max: 12,
    default: 0,
    help: 'Makes all the small instruments larger or smaller.',
    invalidates: 'coefficients',
  }),
  decay: quantity({
    label: 'Decay',
    unit: '%',
    min: 25,
    max: 200,
    default: 100,
    scale: 'logarithmic',
    help: 'How long they ring.',
    invalidates: 'coefficients',
  }),
  ...mix,
};

const kit = {
  layout: choice({
    label: 'Layout',
    options: ['pads', 'chromatic'],
    default: 'pads',
    help: 'Keys play the pads of General MIDI, or tune the toms to their own pitch, as timpani.',
    invalidates: 'nothing',
  }),
  dynamicRange: quantity({
    label: 'Dynamics',
    unit: 'dB',
    min: 0,
    max: 48,
    default: 30,
    help: 'How much slower the softest stroke is than the hardest.',
    invalidates: 'nothing',
  }),
  variation: quantity({
    label: 'Variation',
    unit: '%',
    min: 0,
    max: 100,
    default: 30,
    help: 'How much speed and place stray from stroke to stroke.',
    invalidates: 'nothing',
  }),
  sympathy: quantity({
    label: 'Sympathy',
    unit: '%',
    min: 0,
    max: 400,
    default: 0,
    help: "How much the kick and the toms shake the snare's lower head, and so set its wires buzzing.",
    invalidates: 'nothing',
  }),
  pressureBend: quantity({
    label: 'Pressure bend',
    unit: 'st',
    min: 0,
    max: 12,
    default: 2,
    help: 'How far aftertouch raises a head.',
    invalidates: 'nothing',
  }),
  pressureDamping: quantity({
    label: 'Pressure damping',
    unit: '/s',
    min: 0,
    max: 100,
    default: 20,
    help: 'How much aftertouch damps a head. It always chokes a cymbal.',
    invalidates: 'nothing',
  }),
  lfoRate: quantity({
    label: 'LFO rate',
    unit: 'Hz',
    min: 0.05,
    max: 30,
    default: 5,
    scale: 'logarithmic',
    help: 'The rate of a wave that moves every head.',
    invalidates: 'nothing',
  }),
  lfoPitch: quantity({
    label: 'LFO pitch',
    unit: 'st',
    min: 0,
    max: 12,
    default: 0,
    help: 'How far it bends them. The modulation wheel adds up to one semitone.',
    invalidates: 'nothing',
  }),
  lfoDamping: quantity({
    label: 'LFO damping',
    unit: '/s',
    min: 0,
    max: 100,
    default: 0,
    help: 'How much it damps them at its crest.',
    invalidates: 'nothing',
  }),
  level: { ...outputLevel, part: 'kit' },
};

export type HeadValues = ValuesOf<typeof head>;
export type PlateValues = ValuesOf<typeof plate>;
export type CymbalValues = ValuesOf<typeof cymbal>;
export type PercussionValues = ValuesOf<typeof percussion>;
export type MixValues = ValuesOf<typeof mix>;
export type KitValues = ValuesOf<typeof kit> & PressureValues;

const HEAD_FAMILIES = {
  kick: {
    title: 'Kick',
    pitch: 47,
    diameter: 560,
    density: 820,
    stiffness: 6,
    decay: 30,
    trebleLoss: 20,
    radiationLoss: 4,
    glide: 100,
    mallet: 'beater',
    position: 24,
    overtones: -9,
    wires: 7,
    wireTime: 18,
    click: 33,
    level: 10,
  },
  snare: {
    title: 'Snare',
    pitch: 190,
    diameter: 356,
    decay: 30,
    trebleLoss: 4,
    radiationLoss: 9,
    position: 36,
    overtones: -12,
    coupling: 7,
    lowerPitch: 160,
    wires: 92,
    wireKind: 'wires',
    wireTime: 52,
    click: 50,
    pan: -10,
    level: 9.5,
  },
  tom: {
    title: 'Toms',
    pitch: 58,
    diameter: 430,
    density: 560,
    stiffness: 9,
    decay: 370,
    trebleLoss: 8,
    glide: 110,
    position: 58,
    overtones: -6,
    click: 28,
    pan: 10,
    level: 8,
  },
  conga: {
    title: 'Congas',
    pitch: 165,
    diameter: 310,
    density: 1200,
    stiffness: 20,
    decay: 140,
    trebleLoss: 22,
    glide: 20,
    mallet: 'hand',
    position: 55,
    overtones: -14,
    click: 20,
    pan: -35,
    level: 8,
  },
  bongo: {
    title: 'Bongos',
    pitch: 350,
    diameter: 210,
    density: 900,
    stiffness: 10,
    decay: 90,
    trebleLoss: 12,
    glide: 20,
    mallet: 'finger',
    position: 48,
    overtones: -12,
    click: 25,
    pan: 35,
    level: 7,
  },
  timbale: {
    title: 'Timbales',
    pitch: 235,
    diameter: 356,
    density: 270,
    decay: 170,
    trebleLoss: 5,
    radiationLoss: 18,
    glide: 60,
    position: 68,
    overtones: 0,
    click: 45,
    pan: 20,
    level: -3,
  },
} satisfies Record<string, Partial<HeadValues> & { title: string }>;

const CYMBAL_FAMILIES = {
  hiHat: {
    title: 'Hi-hat',
    size: 356,
    weight: 1000,
    lowest: 380,
    level: 10,
    decay: 450,
    trebleLoss: 0.14,
    thinness: 8000,
    wash: 60,
    pan: -30,
  },
  crash: { title: 'Crashes', lowest: 260, level: 7, decay: 700, trebleLoss: 0.14, thinness: 4500, wash: 100, pan: -5 },
  ride: {
    title: 'Ride',
    size: 510,
    weight: 2500,
    lowest: 240,
    level: 9,
    decay: 900,
    trebleLoss: 0.12,
    thinness: 5000,
    wash: 5,
    pan: 35,
  },
} satisfies Record<string, Partial<CymbalValues> & { title: string }>;

const PLATE_FAMILIES = {
  cowbell: { title: 'Cowbell', level: -14, lowest: 540, decay: 110, trebleLoss: 5, thinness: 400, pan: 15 },
  rim: { title: 'Side stick', level: -16, lowest: 480, decay: 14, trebleLoss: 12, thinness: 900, pan: -10 },
} satisfies Record<string, Partial<PlateValues> & { title: string }>;

export type HeadFamily = keyof typeof HEAD_FAMILIES;
export type CymbalFamily = keyof typeof CYMBAL_FAMILIES;
export type PlateFamily = keyof typeof PLATE_FAMILIES;

function keyOf(family: string, control: string): string {
  return `${family}${control[0].toUpperCase()}${control.slice(1)}`;
}

function sectionsOf(families: Record<string, ParameterValues & { title: string }>, controls: Declarations): Section[] {
  return Object.entries(families).map(([family, defaults]) => ({
    title: defaults.title,
    parameters: Object.fromEntries(
      Object.entries(controls).map(([control, parameter]) => [
        keyOf(family, control),
        {
          ...parameter,
          part: family,
          default: control in defaults ? defaults[control] : parameter.default,
        } as Parameter,
      ]),
    ),
  }));
}

export function headValues(values: ParameterValues, family: HeadFamily): HeadValues {
  return Object.fromEntries(
    Object.keys(head).map((control) => [control, values[keyOf(family, control)]]),
  ) as HeadValues;
}

/** Reads a family's controls, by their own names, among the numbers of a whole kit. */
export function headView(kitLayout: ParameterLayout, numbers: Float64Array, family: HeadFamily): HeadValues {
  return layoutOf(head).viewOf(numbers.subarray(kitLayout.indexOf(keyOf(family, 'pitch')))) as HeadValues;
}

/** A cymbal's controls begin with a plate's. */
export function plateView(
  kitLayout: ParameterLayout,
  numbers: Float64Array,
  family: PlateFamily | CymbalFamily,
): PlateValues {
  return layoutOf(plate).viewOf(numbers.subarray(kitLayout.indexOf(keyOf(family, 'lowest')))) as PlateValues;
}

export function cymbalView(kitLayout: ParameterLayout, numbers: Float64Array, family: CymbalFamily): CymbalValues {
  return layoutOf(cymbal).viewOf(numbers.subarray(kitLayout.indexOf(keyOf(family, 'lowest')))) as CymbalValues;
}

export function percussionView(kitLayout: ParameterLayout, numbers: Float64Array): PercussionValues {
  return layoutOf(percussion).viewOf(numbers.subarray(kitLayout.indexOf('percussionTuning'))) as PercussionValues;
}

export const DRUM_SECTIONS: readonly Section[] = [
  { title: 'Kit', parameters: kit },
  ...sectionsOf(HEAD_FAMILIES, head),
  ...sectionsOf(CYMBAL_FAMILIES, cymbal),
  ...sectionsOf(PLATE_FAMILIES, plate),
  ...sectionsOf({ percussion: { title: 'Percussion' } }, percussion),
];
