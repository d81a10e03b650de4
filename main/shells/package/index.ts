// What a program gets from `import ... from 'soundpost'`. Bad input throws an Error whose message names the cause.
import { z } from 'zod';
import { InputError } from '../../../engine/errors';
import { BIT_DEPTHS, WavEncoder } from '../../../engine/formats/audio/wav-encoder';
import { MAX_RATE, MIN_RATE } from '../../../engine/host/instrument-instance';
import type { Arrangement } from '../../../engine/host/offline/arrangement';
import { renderBlocks } from '../../../engine/host/offline/render';
import { QUALITIES } from '../../../engine/instruments/instrument';
import { checkPatch } from '../../../engine/instruments/patch-check';
import { MAX_DATA, midiMessage, Status } from '../../../engine/midi/messages';
import { arrange } from '../../../engine/score/perform/arrange';
import { importScore } from '../../../engine/score/text/compile';
import { surroundingsOf } from '../../files/input-files';
import { prepare } from '../../jobs/preparation';
import { FACTORY_PATCHES } from '../../library/factory';

/** A sound, in the form of a patch file. Parameters that are left out take their defaults. */
export interface Patch {
  readonly format: 1;
  readonly name: string;
  readonly instrument: string;
  readonly description?: string;
  readonly parameters: Readonly<Record<string, number | string>>;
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
}

export interface RenderOptions {
  /** In Hz, and 48000 if left out. */
  readonly rate?: number;
  readonly quality?: 'live' | 'studio';
  /** Starts the players' small variations. Equal seeds give equal samples. */
  readonly seed?: number;
  /** Is told where the music could not be followed, as when a note is out of range. */
  readonly warn?: (message: string) => void;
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
  }),
);

const optionsSchema = z.strictObject({
  rate: z.int().min(MIN_RATE).max(MAX_RATE).default(48000),
  quality: z.enum(QUALITIES).default('live'),
  seed: z.int().default(1),
  warn: z.custom<(message: string) => void>((warn) => typeof warn === 'function', 'must be a function').optional(),
});

function checked<Value>(name: string, schema: z.ZodType<Value>, given: unknown): Value {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${z.core.toDotPath([name, ...path])}: ${message}.`);
}

function soundOf({ parts, seconds }: Arrangement, { rate, quality, warn }: z.infer<typeof optionsSchema>): Sound {
  if (seconds > LONGEST_SECONDS) {
    throw new InputError(`This is longer than ${LONGEST_SECONDS / 60} minutes. Use "soundpost render" for it.`);
  }
  const prepared = { seconds, parts: parts.map((part) => ({ ...part, patch: prepare(part.patch) })) };
  const options = { rate, quality, blockFrames: BLOCK_FRAMES, dry: false, warn: (text: string) => warn?.(text) };
  const blocks = Array.from(renderBlocks(prepared, options), ({ left, right, frames }) =>
    [left, right].map((side) => side.slice(0, frames)),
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

/** Plays notes on a patch, or on the one with that id, until the sound has died away. */
export function renderNotes(patch: Patch | string, notes: readonly Note[], options: RenderOptions = {}): Sound {
  const settings = checked('options', optionsSchema, options);
  const played = checked('notes', notesSchema, notes);
  // Releases come first, so that a key which is struck again as it is lifted goes on sounding.
  const events = [
    ...played.map(({ key, start, seconds }) => ({
      time: start + Math.max(seconds, 2 / settings.rate),
      event: midiMessage(Status.noteOff, key, 0),
    })),
    ...played.map(({ key, velocity, start }) => ({ time: start, event: midiMessage(Status.noteOn, key, velocity) })),
  ].sort((first, second) => Math.round(first.time * settings.rate) - Math.round(second.time * settings.rate));
  const whole = checkPatch(typeof patch === 'string' ? loadPatch(patch) : patch);
  const part = { number: 1, name: whole.name, patch: whole, events, seed: settings.seed };
  return soundOf({ parts: [part], seconds: events.at(-1)?.time ?? 0 }, settings);
}

/** Plays the text of a score. Files that it names are looked for in the working folder. */
export function renderScore(text: string, options: RenderOptions = {}): Sound {
  const settings = checked('options', optionsSchema, options);
  const { readResponse, findPatch } = surroundingsOf(SCORE_NAME);
  const timeline = importScore(SCORE_NAME, checked('text', z.string(), text), readResponse, findPatch);
  const { arrangement, notices } = arrange(timeline, timeline.tracks, {
    changes: [],
    seed: settings.seed,
    dry: false,
    findPatch,
  });
  for (const notice of notices) settings.warn?.(notice);
  return soundOf(arrangement, settings);
}

/** The bytes of a stereo WAV file. 16 bits are dithered, and 32 are floating point. */
export function wavOf({ rate, left, right }: Sound, bits: 16 | 24 | 32 = 24): Uint8Array {
  const encoder = new WavEncoder(rate, checked('bits', z.literal(BIT_DEPTHS), bits));
  const start = encoder.header().length;
  const bytes = new Uint8Array(start + left.length * encoder.frameBytes);
  encoder.encode(left, right, left.length, new DataView(bytes.buffer), start);
  bytes.set(encoder.header());
  return bytes;
}
