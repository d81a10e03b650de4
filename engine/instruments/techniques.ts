// Every instrument's techniques, declared once. Scores, their completion and their manual all come from here.
import type { ParameterValues } from '../patches/parameters';
import type { Articulation, PitchCurve } from './articulation';

export interface Technique {
  readonly name: string;
  /** What stands for it in a score, after a "!". The first is the usual one. */
  readonly marks: readonly string[];
  /** Techniques of one group replace each other. */
  readonly group: string;
  /** What it changes. Set on the instrument, they make it the way that all notes are played. */
  readonly parameters?: ParameterValues;
  /** The model reads its parameters, and not the player, so they cannot be one note's alone. */
  readonly onModel?: boolean;
  /** What it asks of the player that no parameter says. */
  readonly articulation?: Articulation;
}

function choices(key: string, options: Record<string, readonly [name: string, ...marks: string[]]>): Technique[] {
  return Object.entries(options).map(([option, [name, ...marks]]) => ({
    name,
    marks,
    group: key,
    parameters: { [key]: option },
  }));
}

function slur(name: string, marks: readonly string[], parameters?: ParameterValues): Technique {
  return { name, marks, group: 'slur', parameters, articulation: { slurred: true } };
}

const FRETTED: readonly Technique[] = [
  slur('Hammer-on or pull-off from the note before', ['h', 'p', 'hammer', 'pull'], { slur: 'hammer' }),
  slur('Slide from the note before', ['s', 'slide', 'gliss'], { slur: 'slide' }),
  { name: 'Palm mute', marks: ['pm'], group: 'palmMute', parameters: { palmMute: 60 }, onModel: true },
];

const BASS: readonly Technique[] = [
  ...choices('stroke', {
    finger: ['Finger', 'finger'],
    pick: ['Pick', 'pick'],
    thumb: ['Slap with the thumb', 'slap', 't', 'thumb'],
    pop: ['Pop', 'pop'],
    tap: ['Tap', 'tap'],
  }),
  ...choices('articulation', { ghost: ['Ghost note', 'x', 'dead'], harmonic: ['Harmonic', 'harm', 'o'] }),
  ...FRETTED,
];

const STRUMMED: readonly Technique[] = [
  ...choices('stroke', { pick: ['Pick', 'pick'], nail: ['Nail', 'nail'], flesh: ['Fingertip', 'finger', 'flesh'] }),
  ...choices('articulation', { harmonic: ['Harmonic', 'harm', 'o'] }),
  ...choices('strum', { down: ['Downstroke', 'down', 'd'], up: ['Upstroke', 'up', 'u'] }),
  { name: 'Slow arpeggio', marks: ['arp'], group: 'strumTime', parameters: { strumTime: 45 } },
  { name: 'Dead note', marks: ['x', 'dead'], group: 'articulation', articulation: { choked: true } },
];

/** Key switches count through these lists, so what is new goes last. */
const BOTTLENECK = choices('bottleneck', { on: ['With a bottleneck', 'bottleneck', 'bn'] });

const GUITAR: readonly Technique[] = [
  ...STRUMMED,
  { name: 'Knock on the top', marks: ['knock'], group: 'articulation', articulation: { knock: true } },
  ...FRETTED,
  ...BOTTLENECK,
];

function withBar(name: string, mark: string, ...curve: PitchCurve): Technique {
  return { name, marks: [mark], group: 'bend', articulation: { curve } };
}

const ELECTRIC_GUITAR: readonly Technique[] = [
  ...STRUMMED,
  ...FRETTED,
  ...BOTTLENECK,
  ...choices('articulation', { pinch: ['Pinch harmonic', 'pinch', 'ph'] }),
  withBar('Dive of an octave with the bar', 'dive', [0.1, 0], [0.8, -12]),
  withBar('Dip of a tone with the bar, and back', 'dip', [0.05, 0], [0.15, -2], [0.27, 0]),
  withBar('Scoop with the bar, from a tone below', 'scoop', [0, -2], [0.11, 0]),
  ...choices('pickup', {
    bridge: ['Bridge pickup', 'bridge'],
    middle: ['Middle pickup', 'middle'],
    neck: ['Neck pickup', 'neck'],
  }).map((technique) => ({ ...technique, onModel: true })),
];

const VIOLIN: readonly Technique[] = [
  ...choices('stroke', {
    detache: ['Détaché', 'arco', 'det'],
    legato: ['Legato', 'legato'],
    portato: ['Portato', 'portato'],
    staccato: ['Staccato', 'stacc', '.'],
    martele: ['Martelé', 'mart'],
    spiccato: ['Spiccato', 'spicc'],
    tremolo: ['Tremolo', 'trem'],
    pizzicato: ['Pizzicato', 'pizz'],
    'col-legno': ['Col legno', 'legno'],
  }),
  // Its empty articulation keeps it from the key switches, whose count sets what a stored set's controller chooses.
  { name: 'Ricochet', marks: ['ric'], group: 'stroke', parameters: { stroke: 'ricochet' }, articulation: {} },
  ...choices('contact', { ponticello: ['Sul ponticello', 'pont'], tasto: ['Sul tasto', 'tasto'] }),
  ...choices('trill', { tone: ['Trill of a tone', 'tr'], semitone: ['Trill of a semitone', 'trb'] }),
  ...choices('harmonics', { on: ['Harmonic', 'harm', 'o'] }),
  { name: 'Down-bow', marks: ['down', 'd'], group: 'bow', articulation: { bow: 'down' } },
  { name: 'Up-bow', marks: ['up', 'u'], group: 'bow', articulation: { bow: 'up' } },
  slur('Slur from the note before', ['h', 'p']),
  slur('Portamento from the note before', ['s', 'slide', 'gliss'], { portamento: 140 }),
  { name: 'Con sordino', marks: ['sord'], group: 'mute', parameters: { mute: 60 }, onModel: true },
];

const DRUM_FAMILIES = ['snare', 'tom', 'conga', 'bongo', 'hiHat', 'crash', 'ride'];

function onDrums(ending: string, value: string | number): ParameterValues {
  return Object.fromEntries(DRUM_FAMILIES.map((family) => [family + ending, value]));
}

function mallet(name: string, option: string): Technique {
  return { name, marks: [option], group: 'mallet', parameters: onDrums('Mallet', option) };
}

function place(name: string, mark: string, percent: number): Technique {
  const parameters = Object.fromEntries(DRUM_FAMILIES.slice(0, 4).map((family) => [`${family}Position`, percent]));
  return { name, marks: [mark], group: 'position', parameters };
}

const DRUMS: readonly Technique[] = [
  mallet('With sticks', 'stick'),
  mallet('With brushes', 'brush'),
  mallet('With felt mallets', 'mallet'),
  mallet('With the hand', 'hand'),
  mallet('With a finger', 'finger'),
  mallet("With the stick's tip", 'tip'),
  mallet("With the stick's shank", 'shank'),
  place('In the middle of the head', 'centre', 0),
  place('At the edge of the head', 'edge', 85),
  { name: 'Choked by the hand', marks: ['choke', 'x'], group: 'articulation', articulation: { choked: true } },
];

/** By the instrument's id. */
export const TECHNIQUES: Readonly<Record<string, readonly Technique[]>> = {
  'modal-bass': BASS,
  'waveguide-bass': BASS,
  guitar: GUITAR,
  'electric-guitar': ELECTRIC_GUITAR,
  violin: VIOLIN,
  drums: DRUMS,
};
