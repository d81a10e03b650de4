// The ways of playing the pieces of the kit, and General MIDI's keys for them.
import { z } from 'zod';
import type { DecayRate, Semitones } from '../../units';
import type { MalletName } from './mallets';
import { type Motion, MOTIONS } from './percussion/motions';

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
  readonly tuning?: Semitones;
  /** What plays it where its family has a stick, or no mallet of its own. */
  readonly tool?: MalletName;
  readonly motion?: Motion;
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
  'closed-hi-hat-edge': { drum: 'hi-hat', position: EDGE, openness: 0, tool: 'shank' },
  'open-hi-hat': { drum: 'hi-hat', position: BOW, openness: 1 },
  'open-hi-hat-edge': { drum: 'hi-hat', position: EDGE, openness: 1, tool: 'shank' },
  'pedal-hi-hat': { drum: 'hi-hat', position: EDGE, strength: 0.12, openness: 0, damping: 14, tool: 'plate' },
  'crash-1': { drum: 'crash-1', position: EDGE, tool: 'shank' },
  'crash-2': { drum: 'crash-2', position: EDGE, tool: 'shank' },
  splash: { drum: 'splash', position: EDGE, tool: 'shank' },
  ride: { drum: 'ride', position: BOW },
  'ride-edge': { drum: 'ride', position: EDGE, tool: 'shank' },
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
  'deep-kick': { drum: 'kick', tuning: -1.5, position: 0.12, strength: 0.8 },
  'loose-hi-hat': { drum: 'hi-hat', position: BOW, openness: 0.28 },
  'half-open-hi-hat': { drum: 'hi-hat', position: BOW, openness: 0.5 },
  'splashed-hi-hat': { drum: 'hi-hat', position: EDGE, strength: 0.2, openness: 0.62, tool: 'plate' },
  china: { drum: 'china', position: EDGE, tool: 'shank' },
  'low-timbale': { drum: 'low-timbale' },
  'high-timbale': { drum: 'high-timbale' },
  surdo: { drum: 'tom-1', position: 0.15, tuning: -1, tool: 'mallet' },
  'muted-surdo': { drum: 'tom-1', position: 0.15, tuning: 2, tool: 'mallet', damping: 30 },
  clap: { drum: 'clap', motion: MOTIONS.clap },
  slap: { drum: 'clap', motion: MOTIONS.slap, tuning: 4, damping: 60, strength: 1.6 },
  tambourine: { drum: 'tambourine', motion: MOTIONS.tambourine },
  vibraslap: { drum: 'vibraslap', motion: MOTIONS.vibraslap },
  'high-agogo': { drum: 'high-agogo' },
  'low-agogo': { drum: 'low-agogo' },
  cabasa: { drum: 'cabasa', motion: MOTIONS.cabasa },
  maracas: { drum: 'maracas', motion: MOTIONS.maracas },
  shaker: { drum: 'shaker', motion: MOTIONS.shaker },
  'short-whistle': { drum: 'whistle', motion: MOTIONS.shortBlast },
  'long-whistle': { drum: 'whistle', motion: MOTIONS.longBlast },
  'short-guiro': { drum: 'guiro', motion: MOTIONS.shortScrape },
  'long-guiro': { drum: 'guiro', motion: MOTIONS.longScrape },
  'scratch-push': { drum: 'guiro', motion: MOTIONS.push, tuning: -12, damping: 200, strength: 0.6 },
  'scratch-pull': { drum: 'guiro', motion: MOTIONS.pull, tuning: -15, damping: 200, strength: 0.6 },
  claves: { drum: 'claves' },
  sticks: { drum: 'claves', tuning: -5, damping: 90, tool: 'tip', strength: 3 },
  'square-click': { drum: 'claves', tuning: -14, damping: 200, strength: 0.6 },
  castanets: { drum: 'high-wood-block', motion: MOTIONS.castanets, tuning: 12, damping: 130, strength: 2 },
  'metronome-click': { drum: 'high-wood-block', tuning: 6, damping: 120 },
  'metronome-bell': { drum: 'high-agogo', tuning: 14, tool: 'tip', strength: 3 },
  'high-wood-block': { drum: 'high-wood-block' },
  'low-wood-block': { drum: 'low-wood-block' },
  'muted-cuica': { drum: 'cuica', motion: MOTIONS.highRub },
  'open-cuica': { drum: 'cuica', motion: MOTIONS.lowRub },
  'high-q': { drum: 'cuica', motion: MOTIONS.zap, strength: 1.5 },
  'muted-triangle': { drum: 'triangle', tool: 'tip', damping: 28 },
  'open-triangle': { drum: 'triangle', tool: 'tip' },
  'sleigh-bells': { drum: 'sleigh-bells', motion: MOTIONS.sleighBells },
  'bell-tree': { drum: 'bell-tree', motion: MOTIONS.bellTree },
} satisfies Record<string, Pad>;

export type PadName = keyof typeof PADS;

/** 35 to 81 are General MIDI's, and GS and GM2 go on from 27 to 87. 22 and 26 are Roland's for the hi-hat's edge. */
const GENERAL_MIDI: Readonly<Record<number, PadName>> = {
  21: 'splashed-hi-hat',
  22: 'closed-hi-hat-edge',
  23: 'loose-hi-hat',
  24: 'half-open-hi-hat',
  26: 'open-hi-hat-edge',
  27: 'high-q',
  28: 'slap',
  29: 'scratch-push',
  30: 'scratch-pull',
  31: 'sticks',
  32: 'square-click',
  33: 'metronome-click',
  34: 'metronome-bell',
  35: 'deep-kick',
  36: 'kick',
  37: 'side-stick',
  38: 'snare',
  39: 'clap',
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
  52: 'china',
  53: 'ride-bell',
  54: 'tambourine',
  55: 'splash',
  56: 'cowbell',
  57: 'crash-2',
  58: 'vibraslap',
  59: 'ride-edge',
  60: 'high-bongo',
  61: 'low-bongo',
  62: 'muted-high-conga',
  63: 'high-conga',
  64: 'low-conga',
  65: 'high-timbale',
  66: 'low-timbale',
  67: 'high-agogo',
  68: 'low-agogo',
  69: 'cabasa',
  70: 'maracas',
  71: 'short-whistle',
  72: 'long-whistle',
  73: 'short-guiro',
  74: 'long-guiro',
  75: 'claves',
  76: 'high-wood-block',
  77: 'low-wood-block',
  78: 'muted-cuica',
  79: 'open-cuica',
  80: 'muted-triangle',
  81: 'open-triangle',
  82: 'shaker',
  83: 'sleigh-bells',
  84: 'bell-tree',
  85: 'castanets',
  86: 'muted-surdo',
  87: 'surdo',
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
