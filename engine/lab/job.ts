// What the lab can be asked to do, and what it answers. The window reads this too.
import { z } from 'zod';
import { InputError } from '../errors';
import type { Recording } from '../formats/audio/recording';
import type { Patch } from '../patches/patch';
import type { Seconds } from '../units';
import type { Span } from './notes/onsets';
import type { Plot } from './plots';
import type { ResponseTable } from './responses/table';

const BODIES = ['guitar', 'violin'];

export const METHODS = {
  notes: {
    label: 'Notes or hits',
    instruments: ['modal-bass', 'waveguide-bass', 'guitar', 'electric-guitar', 'violin', 'drums'],
    help: 'Single notes from across the range, each left to ring. For a drum, a few hits from soft to hard.',
  },
  'body-from-notes': {
    label: 'Body from notes',
    instruments: BODIES,
    help: 'Many single notes. Their average spectrum becomes a measured body, and the strings are fitted too.',
  },
  taps: { label: 'Body from taps', instruments: BODIES, help: 'A few taps on the bridge, with the strings damped.' },
  'bow-noise': {
    label: 'Body from bow noise',
    instruments: BODIES,
    help: 'Some seconds of bowing on the bridge itself, with the strings damped.',
  },
  hammer: {
    label: 'Hammer',
    instruments: [...BODIES, 'waveguide-bass'],
    help: "Hits on the bridge, with the hammer's force on one channel and the response on another.",
  },
  'wire-breaks': {
    label: 'Wire breaks',
    instruments: ['waveguide-bass'],
    help: 'An accelerometer on a saddle, while a wire that pulls a saddle snaps. Say which saddles each file has.',
  },
  plate: {
    label: 'Top from resonances',
    instruments: ['guitar'],
    help: 'Taps on the top with the sound hole covered, or its resonances as numbers.',
  },
  admittance: {
    label: 'Admittance table',
    instruments: ['violin', 'waveguide-bass'],
    help: "A CSV file of the bridge's admittance: frequency with real and imaginary parts, or with level and phase.",
  },
  response: {
    label: 'Response table',
    instruments: BODIES,
    help: 'A CSV file of the response from the bridge to a microphone. It becomes a measured body.',
  },
  sweep: {
    label: 'Pickup sweep',
    instruments: ['modal-bass', 'waveguide-bass', 'electric-guitar'],
    help: "A CSV file of a pickup's response, across the load of a cable and an amplifier.",
  },
} as const satisfies Record<string, { label: string; instruments: readonly string[]; help: string }>;

export type Method = keyof typeof METHODS;
export const METHOD_NAMES = Object.keys(METHODS) as Method[];
export const TABLE_METHODS: readonly Method[] = ['admittance', 'response', 'sweep'];
export const SENSORS = ['acceleration', 'velocity', 'displacement'] as const;
export const DRUM_FAMILIES = ['kick', 'snare', 'tom', 'conga', 'bongo', 'crash', 'ride', 'hi-hat'] as const;
export const SAGGING = ['modal-bass', 'waveguide-bass', 'guitar'];
/** How many times as many notes a search plays as a usual one. */
export const EFFORTS = { quick: 0.2, usual: 1, thorough: 4 };
export const EFFORT_NAMES = Object.keys(EFFORTS) as (keyof typeof EFFORTS)[];
export const MAX_FILES = 200;

const positive = z.number().positive().max(1e9);

export const settingsSchema = z.strictObject({
  instrument: z.string().max(100),
  method: z.enum(METHOD_NAMES),
  effort: z.enum(EFFORT_NAMES).optional(),
  /** For a factory patch: every note is heard, no note gets a table of its own, and the player stays as it is. */
  voicing: z.boolean().optional(),
  /** The drum that the hits are of. Otherwise it is the one that sounds most like them. */
  drum: z.enum(DRUM_FAMILIES).optional(),
  /** From 1. Otherwise it is the channel with the shortest pulses. */
  forceChannel: z.int().min(1).max(64).optional(),
  sensor: z.enum(SENSORS).optional(),
  /** What a ratio of 1 between response and force stands for, in the sensor's SI unit for each newton. */
  scale: positive.optional(),
  /** For each file, such as "1v:2h". */
  ports: z.array(z.string().max(100)).max(MAX_FILES).optional(),
  /** Of a top, in Hz. */
  resonances: z.array(positive).max(12).optional(),
  /** The lowest string held level: its mass in g/m, and how far each free length drops, in mm. */
  sag: z
    .strictObject({
      mass: positive,
      points: z
        .array(z.tuple([positive, positive]))
        .min(1)
        .max(100),
    })
    .optional(),
});

export type Settings = z.infer<typeof settingsSchema>;

/** Refuses what cannot be done, before any work is. */
export function checkSettings({ instrument, method, sag, resonances, drum }: Settings, files: number): void {
  const { label, instruments } = METHODS[method];
  if (!instruments.some((id) => id === instrument)) {
    throw new InputError(`"${label}" is not for the ${instrument}. It is for: ${instruments.join(', ')}.`);
  }
  if (sag && !SAGGING.includes(instrument))
    throw new InputError(`The ${instrument} has no stiffness to take from a sag.`);
  if (drum && instrument !== 'drums') throw new InputError(`The ${instrument} has no drums.`);
  if (resonances?.length && method !== 'plate') throw new InputError("Resonances are only for a guitar's top.");
  if (TABLE_METHODS.includes(method) && files !== 1) throw new InputError(`"${label}" takes one file.`);
  if (files > MAX_FILES) throw new InputError(`A fit takes at most ${MAX_FILES} files.`);
  if (files === 0 && !resonances?.length && (!sag || method === 'plate'))
    throw new InputError('There is no recording to fit.');
}

export interface Source {
  readonly name: string;
  readonly recording: Recording;
  /** The takes to leave out. */
  readonly skipped: readonly Span[];
}

/** Each method finds an onset in its own way, and so up to this much earlier. */
const ONSET_SLACK: Seconds = 0.02;

export function isSkipped({ skipped }: Source, onset: Seconds): boolean {
  return skipped.some(({ from, to }) => onset >= from - ONSET_SLACK && onset < to - ONSET_SLACK);
}

/** A fit's settings and inputs. */
export interface LabJob {
  readonly settings: Settings;
  readonly sources: readonly Source[];
  /** In place of the sources, for a method that imports one. */
  readonly table?: ResponseTable;
  /** The patches that it may start from. It takes the nearest. */
  readonly starts: readonly Patch[];
}

/** How the patch plays one take, and how far that is from the recording, in dB. */
export interface Likeness {
  readonly source: number;
  readonly take: number;
  readonly label: string;
  readonly key: number;
  readonly velocity: number;
  readonly seconds: Seconds;
  readonly before: number;
  readonly after: number;
  /** Whether the fit did not hear it. */
  readonly keptOut?: boolean;
}

export interface Report {
  readonly patch: Patch;
  /** How near it came on notes that it had not heard, in sentences. A stored report may have none. */
  readonly verdict?: readonly string[];
  readonly findings: readonly (readonly [label: string, value: string])[];
  readonly notices: readonly string[];
  readonly plots: readonly Plot[];
  readonly likenesses: readonly Likeness[];
}

/** Told how much of the work is done, from 0 to 1. */
export type Progress = (share: number, label: string) => void;

export function partOf(progress: Progress, from: number, to: number): Progress {
  return (share, label) => progress(from + (to - from) * Math.min(1, share), label);
}
