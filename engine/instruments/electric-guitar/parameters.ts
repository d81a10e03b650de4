// The parameters of the electric guitar.
import {
  choice,
  type Choice,
  invalidating,
  type Quantity,
  quantity,
  type Section,
  type ValuesOf,
} from '../../patches/parameters';
import * as family from '../guitar-family/parameters';

/** A shared declaration with the defaults that suit light strings on a solid body. */
function withDefaults<Declared extends Readonly<Record<string, { readonly default: unknown }>>>(
  declarations: Declared,
  defaults: { readonly [Key in keyof Declared]?: Declared[Key]['default'] },
): Declared {
  const entries = Object.entries(declarations).map(([key, parameter]) => [
    key,
    { ...parameter, default: defaults[key] ?? parameter.default },
  ]);
  return Object.fromEntries(entries) as Declared;
}

const playing = {
  ...withDefaults(family.playing, { strumTime: 5, dynamicRange: 22 }),
  articulation: choice({
    label: 'Articulation',
    options: ['normal', 'harmonic', 'pinch'],
    default: 'normal',
    help: 'Harmonics sound at the pitch of the key. A pinch frets the key, and squeals at the node nearest to the pick.',
    invalidates: 'nothing',
  }),
  ...invalidating('gain', 'whammy', {
    whammy: quantity({
      label: 'Whammy bar',
      unit: 'semitones',
      min: -24,
      max: 3,
      default: 0,
      help: 'How far the bar moves the string that it moves most. It moves them all.',
    }),
    whammySpread: quantity({
      label: 'Whammy spread',
      unit: '%',
      min: 0,
      max: 100,
      default: 100,
      help: 'From a bar that keeps a chord in tune to a plain one, under which thick cores fall furthest.',
    }),
  }),
};

const pluckingHand = withDefaults(family.pluckingHand, {
  pluckPosition: 110,
  pluckForce: 2,
  pluckAngle: 30,
  drawPeriods: 1,
});

const frettingHand = withDefaults(family.frettingHand, { fingerForce: 10, openStrings: 'muted', vibratoDepth: 40 });

const strings = {
  ...withDefaults(family.strings, {
    woundTension: 78,
    plainTension: 72,
    woundSustain: 14,
    plainSustain: 12,
    woundTaper: 100,
  }),
  strings: choice({
    label: 'Winding',
    options: ['roundwound', 'flatwound'],
    default: 'roundwound',
    help: 'A roundwound set is plain from F3 up. A flatwound one is plain from B\u266d3, and hardly squeaks.',
    invalidates: 'geometry',
  }),
};

const neck = withDefaults(family.neck, { scaleLength: 648, frets: 22, action: 2 });

const body = invalidating('coefficients', 'body', {
  coupling: quantity({
    label: 'Coupling',
    unit: '%',
    min: 0,
    max: 100,
    default: 60,
    help: 'How much the neck and the body give under the strings. It makes dead spots, and wakes free strings.',
  }),
  neckResonance: quantity({
    label: 'Neck resonance',
    unit: 'Hz',
    min: 40,
    max: 90,
    default: 58,
    help: "The neck's first bending mode. The others, and so the dead spots, move with it.",
  }),
  hollow: quantity({
    label: 'Hollow',
    unit: '%',
    min: 0,
    max: 100,
    default: 0,
    help: "From a solid body to an archtop's carved top, which shortens the notes.",
  }),
});

function coils(label: string): Choice<'single' | 'humbucker'> {
  return choice({
    label,
    options: ['single', 'humbucker'],
    default: 'single',
    help: 'One coil, or two side by side and in series, which are louder and darker.',
  });
}

function place(label: string, min: number, max: number, usual: number): Quantity {
  return quantity({ label, unit: 'mm', min, max, default: usual, help: 'From the bridge to its middle.' });
}

const pickups = invalidating('tone', 'pickups', {
  pickup: choice({
    label: 'Selector',
    options: ['bridge', 'bridge-middle', 'middle', 'middle-neck', 'neck', 'bridge-neck'],
    default: 'neck',
    help: 'The pickup that is heard, or the two that are heard in parallel.',
  }),
  bridgePickup: coils('Bridge pickup'),
  middlePickup: coils('Middle pickup'),
  neckPickup: coils('Neck pickup'),
  bridgePickupPosition: place('Bridge position', 25, 70, 41),
  middlePickupPosition: place('Middle position', 70, 125, 99),
  neckPickupPosition: place('Neck position', 120, 190, 160),
  pickupBalance: quantity({
    label: 'Balance',
    unit: 'dB',
    min: -6,
    max: 12,
    default: 4,
    help: 'How much stronger the bridge pickup is than the neck one, to make up for the smaller swing over it.',
  }),
  pickupWidth: quantity({
    label: 'Width',
    unit: 'mm',
    min: 2,
    max: 30,
    default: 10,
    help: 'The length of string that one coil hears.',
  }),
  pickupDistance: quantity({
    label: 'Distance',
    unit: 'mm',
    min: 2.5,
    max: 10,
    default: 4,
    help: 'From the poles to the strings. Nearer adds even harmonics, and hears more of the motion along the body.',
  }),
});

const circuit = invalidating('tone', 'circuit', {
  volumeKnob: quantity({
    label: 'Volume',
    unit: '%',
    min: 0,
    max: 100,
    default: 100,
    help: "The guitar's own knob. Turned down, it cleans up an amplifier and loses some treble to the cable.",
  }),
  tone: quantity({ label: 'Tone', unit: '%', min: 0, max: 100, default: 100, help: 'The passive tone knob.' }),
  bassCut: quantity({
    label: 'Bass cut',
    unit: 'Hz',
    min: 10,
    max: 400,
    default: 20,
    scale: 'logarithmic',
    help: 'The corner of a capacitor in series with the output, which thins the low strings.',
  }),
  pickupResonance: quantity({
    label: 'Resonance',
    unit: 'Hz',
    min: 1500,
    max: 9000,
    default: 4200,
    scale: 'logarithmic',
    help: 'Of one coil with its cable. Coils in series lower it, and pickups in parallel raise it.',
  }),
  pickupPeak: quantity({
    label: 'Peak',
    unit: '',
    min: 0.5,
    max: 8,
    default: 3.5,
    scale: 'logarithmic',
    help: "That resonance's Q under the load of the volume knob and the amplifier.",
  }),
});

export const ELECTRIC_SECTIONS: readonly Section[] = [
  { title: 'Playing', parameters: playing },
  { title: 'Pickups', parameters: pickups },
  { title: 'Circuit', parameters: circuit },
  { title: 'Plucking hand', parameters: pluckingHand },
  { title: 'Fretting hand', parameters: frettingHand },
  { title: 'Strings', parameters: strings },
  { title: 'Neck', parameters: neck },
  { title: 'Body', parameters: body },
];

export const ELECTRIC_PARAMETERS = {
  ...playing,
  ...pickups,
  ...circuit,
  ...pluckingHand,
  ...frettingHand,
  ...strings,
  ...neck,
  ...body,
};

export type ElectricValues = ValuesOf<typeof ELECTRIC_PARAMETERS>;
