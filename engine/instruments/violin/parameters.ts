import { z } from 'zod';
import { impulseResponseSchema } from '../../dsp/impulse-response';
import { choice, keysOfTuning, quantity, type Section, tuning, type ValuesOf } from '../../patches/parameters';
import { outputLevel } from '../common-parameters';
import { STRING_COUNT } from './kernel/layout';

const playing = {
  stroke: choice({
    label: 'Stroke',
    options: ['detache', 'legato', 'portato', 'staccato', 'martele', 'spiccato', 'tremolo', 'pizzicato', 'col-legno'],
    default: 'detache',
    help: 'How notes are played. Overlapping notes are slurred in the first three.',
  }),
  contact: choice({
    label: 'Contact',
    options: ['ordinary', 'ponticello', 'tasto'],
    default: 'ordinary',
    help: 'Sul ponticello is close to the bridge and glassy; sul tasto is over the fingerboard and veiled.',
  }),
  overlap: choice({
    label: 'Overlap',
    options: ['judge', 'slur'],
    default: 'judge',
    help: 'Whether a note held on under a new one may stay as a double stop, or is always slurred from.',
  }),
  dynamicRange: quantity({
    label: 'Dynamics',
    unit: 'dB',
    min: 0,
    max: 36,
    default: 22,
    help: 'How much slower the bow is at the lowest velocity than at the highest.',
  }),
  attackTime: quantity({
    label: 'Attack',
    unit: 'ms',
    min: 5,
    max: 400,
    default: 65,
    scale: 'logarithmic',
    help: 'How long the bow takes to reach its speed. Loud notes are quicker.',
  }),
  bite: quantity({
    label: 'Bite',
    unit: '%',
    min: 0,
    max: 100,
    default: 25,
    help: 'How hard the bow lands at the start of a stroke, which knocks the body.',
  }),
  shortStroke: quantity({
    label: 'Short stroke',
    unit: 'ms',
    min: 40,
    max: 400,
    default: 100,
    scale: 'logarithmic',
    help: 'The length of a staccato. Spiccato, martelé and the break of a chord follow it.',
  }),
  tremoloRate: quantity({
    label: 'Tremolo rate',
    unit: 'Hz',
    min: 4,
    max: 20,
    default: 12,
    help: 'Strokes in a second.',
  }),
  variation: quantity({
    label: 'Variation',
    unit: '%',
    min: 0,
    max: 100,
    default: 40,
    help: 'How much the bow wanders in speed and force.',
  }),
  level: outputLevel,
};

const bow = {
  bow: choice({
    label: 'Bow model',
    options: ['friction', 'periodic', 'limited'],
    default: 'friction',
    help: 'Stick and slip on rosin; a periodic push with a pattern of hairs; or a grip that only limits the speed.',
  }),
  help: choice({
    label: 'Help',
    options: ['on', 'off'],
    default: 'on',
    help: 'Keeps the force playable, leads each attack and corrects the pitch. Off, the bow can scratch and whistle.',
  }),
  bowSpeed: quantity({
    label: 'Speed',
    unit: 'm/s',
    min: 0.05,
    max: 1.5,
    default: 0.28,
    scale: 'logarithmic',
    help: 'The speed of the loudest note on the lowest string. Faster is louder.',
  }),
  bowForce: quantity({
    label: 'Force',
    unit: '%',
    min: 1,
    max: 400,
    default: 40,
    scale: 'logarithmic',
    help: 'The force of the loudest note, against the most that the string can take. More is brighter.',
  }),
  bowPosition: quantity({
    label: 'Position',
    unit: '%',
    min: 4,
    max: 20,
    default: 9.5,
    scale: 'logarithmic',
    help: 'From the bridge, as a share of the open string.',
  }),
  hairNoise: quantity({
    label: 'Hair noise',
    unit: '%',
    min: 0,
    max: 100,
    default: 18,
    help: 'How unevenly the hair grips.',
  }),
  stickCorner: quantity({
    label: 'Stick',
    unit: 'Hz',
    min: 5,
    max: 200,
    default: 40,
    scale: 'logarithmic',
    help: "The stick's mass smooths changes of force that are faster than this.",
  }),
  bowLength: quantity({
    label: 'Length',
    unit: 'mm',
    min: 200,
    max: 5000,
    default: 650,
    scale: 'logarithmic',
    help: 'How much hair passes before the bow must turn.',
  }),
};

const leftHand = {
  vibrato: quantity({
    label: 'Vibrato',
    unit: '%',
    min: 0,
    max: 100,
    default: 50,
    help: 'How much there is until the modulation wheel is moved.',
  }),
  vibratoDepth: quantity({
    label: 'Vibrato depth',
    unit: 'cents',
    min: 0,
    max: 80,
    default: 32,
    help: 'The swing to each side at its fullest.',
  }),
  vibratoRate: quantity({
    label: 'Vibrato rate',
    unit: 'Hz',
    min: 3,
    max: 9,
    default: 5.8,
    help: 'The rate about which it wanders.',
  }),
  vibratoDelay: quantity({
    label: 'Vibrato delay',
    unit: 'ms',
    min: 0,
    max: 1000,
    default: 160,
    help: 'How long a note stays plain.',
  }),
  portamento: quantity({
    label: 'Portamento',
    unit: 'ms',
    min: 0,
    max: 600,
    default: 0,
    help: 'How long the finger slides in a slur. At 0 another finger drops.',
  }),
  ringTime: quantity({
    label: 'Ring',
    unit: 'ms',
    min: 0,
    max: 2000,
    default: 400,
    help: 'How long a released note rings before the hand quiets it.',
  }),
  trill: choice({
    label: 'Trill',
    options: ['off', 'semitone', 'tone'],
    default: 'off',
    help: 'Trills every note with the one above.',
  }),
  trillRate: quantity({
    label: 'Trill rate',
    unit: 'Hz',
    min: 3,
    max: 10,
    default: 6.5,
    help: 'Pairs of notes in a second.',
  }),
  harmonics: choice({
    label: 'Harmonics',
    options: ['off', 'on'],
    default: 'off',
    help: 'Each key sounds as a natural harmonic if there is one, or else as an artificial one.',
  }),
};

const strings = {
  tuning: tuning({
    label: 'Tuning',
    minStrings: STRING_COUNT,
    maxStrings: STRING_COUNT,
    lowestKey: 23,
    highestKey: 81,
    default: 'G3 D4 A4 E5',
    help: 'The open strings.',
  }),
  stringLength: quantity({
    label: 'Length',
    unit: 'mm',
    min: 250,
    max: 1100,
    default: 328,
    scale: 'logarithmic',
    help: 'From nut to bridge. With the tension it sets how heavy the strings are.',
  }),
  tension: quantity({
    label: 'Tension',
    unit: 'N',
    min: 30,
    max: 350,
    default: 52,
    scale: 'logarithmic',
    help: 'Tighter strings are heavier, take more bow, and drive the body harder.',
  }),
  sustain: quantity({
    label: 'Sustain',
    unit: 's',
    min: 0.3,
    max: 8,
    default: 2.2,
    scale: 'logarithmic',
    help: "How long an open string's lowest partial takes to fall by 60 dB.",
  }),
  trebleSustain: quantity({
    label: 'Treble sustain',
    unit: 's',
    min: 0.02,
    max: 1,
    default: 0.45,
    scale: 'logarithmic',
    help: 'The same for a partial at 4 kHz.',
  }),
  fingerLoss: quantity({
    label: 'Finger loss',
    unit: '%',
    min: 0.2,
    max: 8,
    default: 1.5,
    scale: 'logarithmic',
    help: 'How much of each wave a stopping finger absorbs. It takes more of the top.',
  }),
  nutLoss: quantity({ label: 'Nut loss', unit: '%', min: 0, max: 3, default: 0.1, help: 'The same for the nut.' }),
  sympathy: quantity({
    label: 'Sympathy',
    unit: '%',
    min: 0,
    max: 100,
    default: 25,
    help: "The share of a string's loss that goes through the bridge, and so reaches the other strings.",
  }),
};

const body = {
  body: choice({
    label: 'Body',
    options: ['modes', 'response'],
    default: 'modes',
    help: "The modes that are set below, or the patch's measured impulse response if it has one.",
  }),
  mute: quantity({
    label: 'Mute',
    unit: '%',
    min: 0,
    max: 100,
    default: 0,
    help: 'Mass on the bridge. About 60 is an orchestral mute, and 100 a practice mute.',
  }),
  airResonance: quantity({
    label: 'Air resonance',
    unit: 'Hz',
    min: 50,
    max: 350,
    default: 290,
    scale: 'logarithmic',
    help: 'The air in the body, breathing through the f-holes.',
  }),
  woodResonance: quantity({
    label: 'Wood resonance',
    unit: 'Hz',
    min: 80,
    max: 650,
    default: 465,
    scale: 'logarithmic',
    help: 'The middle of the two main bending modes. The higher modes follow it.',
  }),
  bridgeHill: quantity({
    label: 'Bridge hill',
    unit: 'Hz',
    min: 400,
    max: 5000,
    default: 3300,
    scale: 'logarithmic',
    help: 'Where the bridge rocks. The top falls away above it.',
  }),
  hillPeak: quantity({
    label: 'Hill peak',
    unit: '',
    min: 0.5,
    max: 3,
    default: 0.9,
    scale: 'logarithmic',
    help: 'The Q of that rocking. More lifts the brilliant range above the nasal one.',
  }),
  brilliance: quantity({
    label: 'Brilliance',
    unit: 'dB',
    min: -18,
    max: 12,
    default: 0,
    help: 'How strongly the higher modes radiate, beside the main ones.',
  }),
  bodyDamping: quantity({
    label: 'Damping',
    unit: '%',
    min: 1,
    max: 10,
    default: 3.8,
    scale: 'logarithmic',
    help: "The wood's loss factor. Less makes notes more uneven, and vibrato livelier.",
  }),
  grain: quantity({
    label: 'Grain',
    unit: '',
    min: 1,
    max: 99,
    default: 7,
    scale: 'integer',
    help: 'Each number is another body of the same build, with its higher modes elsewhere.',
  }),
  width: quantity({
    label: 'Width',
    unit: '%',
    min: 0,
    max: 100,
    default: 50,
    help: 'How differently the higher modes reach the two ears.',
  }),
};

export const VIOLIN_SECTIONS: readonly Section[] = [
  { title: 'Playing', parameters: playing },
  { title: 'Bow', parameters: bow },
  { title: 'Left hand', parameters: leftHand },
  { title: 'Strings', parameters: strings },
  { title: 'Body', parameters: body },
];

export const VIOLIN_PARAMETERS = { ...playing, ...bow, ...leftHand, ...strings, ...body };

export type ViolinValues = ValuesOf<typeof VIOLIN_PARAMETERS>;

export const violinDataSchema = z.strictObject({ response: impulseResponseSchema }, 'must be an object with response');

export type ViolinData = z.infer<typeof violinDataSchema>;

/** Lowest first, in whatever order they were written. */
export function openKeysOf({ tuning }: ViolinValues): number[] {
  return keysOfTuning(tuning).sort((low, high) => low - high);
}
