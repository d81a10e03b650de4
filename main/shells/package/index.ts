// What a program gets from `import ... from 'soundpost'`. Bad input throws an Error whose message names the cause.
import { z } from 'zod';
import { InputError, within } from '../../../engine/errors';
import { BIT_DEPTHS, encodeWav } from '../../../engine/formats/audio/wav-encoder';
import type { TimedEvent } from '../../../engine/host/events';
import { type Arrangement, soloArrangement, withPatches } from '../../../engine/host/offline/arrangement';
import { renderBlocks } from '../../../engine/host/offline/render';
import { checkSet } from '../../../engine/host/sets/set-file';
import { MAX_RATE, MIN_RATE } from '../../../engine/host/timebase';
import { QUALITIES } from '../../../engine/instruments/context';
import { checkPatch } from '../../../engine/instruments/patch-check';
import { CHANNEL_COUNT, MAX_DATA, type MidiMessage, midiMessage, Status } from '../../../engine/midi/messages';
import { arrangeMessages, arrangeOnSet } from '../../../engine/score/on-set';
import { arrange } from '../../../engine/score/perform/arrange';
import { importScore } from '../../../engine/score/text/compile';
import { surroundingsOf } from '../../files/input-files';
import { prepare } from '../../jobs/preparation';
import { FACTORY_PATCHES } from '../../library/factory';
import { findSet } from '../library-access';

/** A sound, in the form of a patch file. Parameters that are left out take their defaults. */
export interface Patch {
  readonly format: 1;
  readonly name: string;
  readonly instrument: string;
  readonly description?: string;
  readonly parameters: Readonly<Record<string, number | string>>;
  /** The effects and the room send that it brings. */
  readonly effects?: Readonly<Record<string, number | string>>;
}

/** Instruments with their zones, effects, master and tuning, in the form of a set file. */
export interface RackSet {
  readonly format: 1;
  readonly name: string;
  readonly strips: readonly { readonly patch: Patch; readonly settings?: Patch['parameters'] }[];
  readonly master?: Patch['parameters'];
}

export interface Note {
  /** A MIDI key, where 60 is middle C. */
  readonly key: number;
  /** From 1 to 127, and 90 if left out. */
  readonly velocity?: number;
  /** In seconds, and 0 if left out. */
  readonly start?: number;
  /** How long the key is held. */
  readonly seconds: number;
  /** On a set, its MIDI channel, from 1 to 16, and 1 if left out. */
  readonly channel?: number;
}

export interface RenderOptions {
  /** In Hz, and 48000 if left out. */
  readonly rate?: number;
  readonly quality?: 'live' | 'studio';
  /** Starts the players' small variations. Equal seeds give equal samples. */
  readonly seed?: number;
  /** The bare models: no effects, room or limiter, and no turning down of a band. */
  readonly dry?: boolean;
  /** Is told where the music could not be followed, as when a note is out of range. */
  readonly warn?: (message: string) => void;
}

export interface ScoreOptions extends RenderOptions {
  /** A set, or its id or path. The score's tracks play it on their MIDI channels, in place of their own patches. */
  readonly rack?: RackSet | string;
}

/** Full scale is 1. */
export interface Sound {
  readonly rate: number;
  readonly left: Float32Array;
  readonly right: Float32Array;
}

/** The sound is held in memory. The command line streams longer pieces to disk. */
const LONGEST_SECONDS = 1800;
const BLOCK_FRAMES = 4096;
const SCORE_NAME = 'score';

const notesSchema = z.array(
  z.strictObject({
    key: z.int().min(0).max(MAX_DATA),
    velocity: z.int().min(1).max(MAX_DATA).default(90),
    start: z.number().min(0).default(0),
    seconds: z.number().positive(),
    channel: z.int().min(1).max(CHANNEL_COUNT).default(1),
  }),
);

const optionsSchema = z.strictObject({
  rate: z.int().min(MIN_RATE).max(MAX_RATE).default(48000),
  quality: z.enum(QUALITIES).default('live'),
  seed: z.int().default(1),
  dry: z.boolean().default(false),
  warn: z.custom<(message: string) => void>((warn) => typeof warn === 'function', 'must be a function').optional(),
});

const scoreOptionsSchema = optionsSchema.extend({ rack: z.unknown().optional() });

function checked<Value>(name: string, schema: z.ZodType<Value>, given: unknown): Value {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${z.core.toDotPath([name, ...path])}: ${message}.`);
}

function soundOf(
  { arrangement, notices }: { arrangement: Arrangement; notices: readonly string[] },
  { rate, quality, dry, warn }: z.infer<typeof optionsSchema>,
): Sound {
  if (arrangement.seconds > LONGEST_SECONDS) {
    throw new InputError(`This is longer than ${LONGEST_SECONDS / 60} minutes. Use "soundpost render" for it.`);
  }
  for (const notice of notices) warn?.(notice);
  const options = { rate, quality, blockFrames: BLOCK_FRAMES, dry, warn: (text: string) => warn?.(text) };
  const prepared = withPatches(arrangement, (patch) => prepare(patch));
  const blocks = Array.from(renderBlocks(prepared, options), ({ channels, frames }) =>
    channels.map((side) => side.slice(0, frames)),
  );
  const [left, right] = [0, 1].map((side) => {
    const samples = new Float32Array(blocks.reduce((length, block) => length + block[side].length, 0));
    let frame = 0;
    for (const block of blocks) {
      samples.set(block[side], frame);
      frame += block[side].length;
    }
    return samples;
  });
  return { rate, left, right };
}

/** The ids of the factory patches, such as "guitar/nylon". */
export function patchIds(): string[] {
  return [...FACTORY_PATCHES.keys()];
}

/** A patch by its id, or by the path of its file, with any changes to its parameters. */
export function loadPatch(name: string, changes: Patch['parameters'] = {}): Patch {
  const patch = surroundingsOf(SCORE_NAME).findPatch(name);
  return checkPatch({ ...structuredClone(patch), parameters: { ...patch.parameters, ...changes } });
}

/** A set by its id in the library, or by the path of its file. */
export function loadSet(name: string): RackSet {
  return findSet(checked('name', z.string(), name));
}

/** Plays notes on a patch, on the one with that id, or on a set, until the sound has died away. */
export function renderNotes(
  instrument: Patch | RackSet | string,
  notes: readonly Note[],
  options: RenderOptions = {},
): Sound {
  const settings = checked('options', optionsSchema, options);
  const { rate, seed } = settings;
  const played = checked('notes', notesSchema, notes);
  const given: unknown = typeof instrument === 'string' ? loadPatch(instrument) : instrument;
  const isSet = typeof given === 'object' && given !== null && 'strips' in given;
  const at = (
    time: number,
    status: number,
    { key, channel, velocity }: (typeof played)[number],
  ): TimedEvent<MidiMessage> => ({
    time: Math.round(time * rate) / rate,
    event: midiMessage(isSet ? status | (channel - 1) : status, key, velocity),
  });
  // Releases come first, so that a key which is struck again as it is lifted goes on sounding.
  const events = [
    ...played.map((note) => at(note.start + Math.max(note.seconds, 2 / rate), Status.noteOff, note)),
    ...played.map((note) => at(note.start, Status.noteOn, note)),
  ].sort((first, second) => first.time - second.time);
  const seconds = events.at(-1)?.time ?? 0;
  if (isSet) return soundOf(arrangeMessages(checkSet(given), events, seconds, seed), settings);
  return soundOf({ arrangement: soloArrangement(checkPatch(given), events, seconds, seed), notices: [] }, settings);
}

/** Plays the text of a score. Files that it names are looked for in the working folder. */
export function renderScore(text: string, options: ScoreOptions = {}): Sound {
  const { rack, ...settings } = checked('options', scoreOptionsSchema, options);
  const { seed, dry } = settings;
  const { readResponse, findPatch } = surroundingsOf(SCORE_NAME);
  const timeline = importScore(SCORE_NAME, checked('text', z.string(), text), readResponse, findPatch);
  if (rack === undefined)
    return soundOf(arrange(timeline, timeline.tracks, { changes: [], seed, dry, findPatch }), settings);
  const set = typeof rack === 'string' ? findSet(rack) : within('options.rack', () => checkSet(rack));
  return soundOf(arrangeOnSet(timeline, timeline.tracks, set, { seed }), settings);
}

/** The bytes of a stereo WAV file. 16 bits are dithered, and 32 are floating point. */
export function wavOf({ rate, left, right }: Sound, bits: 16 | 24 | 32 = 24): Uint8Array {
  return encodeWav(left, right, rate, checked('bits', z.literal(BIT_DEPTHS), bits));
}
