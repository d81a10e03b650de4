// The drums of the kit, the pads that play them, and General MIDI's keys for those.
import { z } from 'zod';
import { type DecayRate, GRAM, type Hertz, type Kilograms, type Semitones } from '../../units';
import type { HeadFamily, PlateFamily } from './parameters';

export interface Member {
  readonly name: string;
  readonly family: HeadFamily | PlateFamily;
  /** Above the largest of its family. */
  readonly interval: Semitones;
  /** To the right of its family's place, where 1 is half the stereo image. */
  readonly offset: number;
}

export interface HeadMember extends Member {
  readonly kind: 'head';
  readonly family: HeadFamily;
}

export interface PlateMember extends Member {
  readonly kind: 'plate';
  readonly family: PlateFamily;
  readonly modes: number;
  readonly highest: Hertz;
  readonly mass: Kilograms;
}

function heads(family: HeadFamily, members: Record<string, Semitones>): HeadMember[] {
  return Object.entries(members).map(([name, interval], index, all) => ({
    kind: 'head',
    family,
    name,
    interval,
    offset: 0.16 * ((all.length - 1) / 2 - index),
  }));
}

function plate(
  name: string,
  family: PlateFamily,
  modes: number,
  highest: Hertz,
  grams: number,
  interval = 0,
  offset = 0,
): PlateMember {
  return { kind: 'plate', name, family, modes, highest, mass: grams * GRAM, interval, offset };
}

export const DRUMS: readonly (HeadMember | PlateMember)[] = [
  ...heads('kick', { kick: 0 }),
  ...heads('snare', { snare: 0 }),
  ...heads('tom', { 'tom-1': 0, 'tom-2': 2.4, 'tom-3': 6, 'tom-4': 9, 'tom-5': 12.2, 'tom-6': 15.5 }),
  ...heads('conga', { 'low-conga': 0, 'high-conga': 5 }),
  ...heads('bongo', { 'low-bongo': 0, 'high-bongo': 5 }),
  plate('hi-hat', 'hiHat', 224, 17000, 900),
  plate('crash-1', 'crash', 320, 16000, 1100, 0, -0.35),
  plate('crash-2', 'crash', 320, 16000, 1300, -2, 0.45),
  plate('splash', 'crash', 192, 17000, 700, 10, 0.1),
  plate('ride', 'ride', 320, 16000, 2000),
  plate('cowbell', 'cowbell', 16, 6500, 450),
  plate('rim', 'rim', 16, 7000, 200),
];

export function drumNamed(name: string): number {
  return DRUMS.findIndex((drum) => drum.name === name);
}

/** One way of playing one drum. */
export interface Pad {
  readonly drum: string;
  /** In place of its family's. */
  readonly position?: number;
  /** A hand that stays on the head. */
  readonly damping?: DecayRate;
  readonly strength?: number;
  /** How open the hi-hat is, from 0 to 1, until a pedal says otherwise. */
  readonly openness?: number;
  /** Another pad that the same stroke plays. */
  readonly also?: Pad;
}

const BOW = 0.6;
const EDGE = 0.95;

export const PADS = {
  kick: { drum: 'kick' },
  snare: { drum: 'snare' },
  rimshot: { drum: 'snare', position: 0.6, strength: 1.1, also: { drum: 'rim', strength: 0.6 } },
  'side-stick': { drum: 'rim', also: { drum: 'snare', position: 0.8, damping: 60, strength: 0.1 } },
  'tom-1': { drum: 'tom-1' },
  'tom-2': { drum: 'tom-2' },
  'tom-3': { drum: 'tom-3' },
  'tom-4': { drum: 'tom-4' },
  'tom-5': { drum: 'tom-5' },
  'tom-6': { drum: 'tom-6' },
  'closed-hi-hat': { drum: 'hi-hat', position: BOW, openness: 0 },
  'closed-hi-hat-edge': { drum: 'hi-hat', position: EDGE, openness: 0 },
  'open-hi-hat': { drum: 'hi-hat', position: BOW, openness: 1 },
  'open-hi-hat-edge': { drum: 'hi-hat', position: EDGE, openness: 1 },
  'pedal-hi-hat': { drum: 'hi-hat', position: 0.4, strength: 0.6, damping: 60 },
  'crash-1': { drum: 'crash-1', position: EDGE },
  'crash-2': { drum: 'crash-2', position: EDGE },
  splash: { drum: 'splash', position: EDGE, damping: 2 },
  ride: { drum: 'ride', position: BOW },
  'ride-edge': { drum: 'ride', position: EDGE },
  'ride-bell': { drum: 'ride', position: 0.1 },
  cowbell: { drum: 'cowbell' },
  'low-conga': { drum: 'low-conga' },
  'low-conga-middle': { drum: 'low-conga', position: 0.1 },
  'low-conga-edge': { drum: 'low-conga', position: 0.9 },
  'muted-low-conga': { drum: 'low-conga', damping: 45 },
  'high-conga': { drum: 'high-conga' },
  'muted-high-conga': { drum: 'high-conga', damping: 45 },
  'low-bongo': { drum: 'low-bongo' },
  'high-bongo': { drum: 'high-bongo' },
} satisfies Record<string, Pad>;

export type PadName = keyof typeof PADS;

/** 22 and 26 are Roland's keys for the hi-hat's edge. */
const GENERAL_MIDI: Readonly<Record<number, PadName>> = {
  22: 'closed-hi-hat-edge',
  26: 'open-hi-hat-edge',
  35: 'kick',
  36: 'kick',
  37: 'side-stick',
  38: 'snare',
  40: 'rimshot',
  41: 'tom-1',
  42: 'closed-hi-hat',
  43: 'tom-2',
  44: 'pedal-hi-hat',
  45: 'tom-3',
  46: 'open-hi-hat',
  47: 'tom-4',
  48: 'tom-5',
  49: 'crash-1',
  50: 'tom-6',
  51: 'ride',
  52: 'crash-2',
  53: 'ride-bell',
  55: 'splash',
  56: 'cowbell',
  57: 'crash-2',
  59: 'ride-edge',
  60: 'high-bongo',
  61: 'low-bongo',
  62: 'muted-high-conga',
  63: 'high-conga',
  64: 'low-conga',
};

export const PAD_NAMES = Object.keys(PADS) as PadName[];
const KEY_RULE = 'must be a MIDI key from 0 to 127';

export const drumDataSchema = z.strictObject(
  {
    pads: z.record(
      z.string().regex(/^(12[0-7]|1[01]\d|[1-9]?\d)$/, KEY_RULE),
      z.enum([...PAD_NAMES, 'none'], `must be none, or one of ${PAD_NAMES.join(', ')}`),
      { error: (issue) => (issue.code === 'invalid_key' ? KEY_RULE : 'must be an object of keys and pads') },
    ),
  },
  'must be an object with pads',
);

export type DrumData = z.infer<typeof drumDataSchema>;

/** The pad of each key that has one: General MIDI's, with a patch's changes. */
export function padsOf(data: DrumData | undefined): ReadonlyMap<number, Pad> {
  const names = Object.entries<PadName | 'none'>({ ...GENERAL_MIDI, ...data?.pads });
  return new Map(names.flatMap(([key, name]) => (name === 'none' ? [] : [[Number(key), PADS[name]]])));
}
