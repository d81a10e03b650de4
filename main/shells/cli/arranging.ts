// From the file and the flags that a command is given to what is to be played.
import { InputError, within } from '../../../engine/errors';
import { durationOf } from '../../../engine/formats/audio/recording';
import { decodeText } from '../../../engine/formats/text/decode';
import { temperamentOf } from '../../../engine/host/mixer/edits';
import type { Arrangement } from '../../../engine/host/offline/arrangement';
import { MASTER_PARAMETERS } from '../../../engine/host/parameters';
import type { RackSet, TuningFile } from '../../../engine/host/sets/set';
import { pitchesOf } from '../../../engine/host/sets/set-file';
import { removeOffsets } from '../../../engine/instruments/drums/sensors/recorded';
import { instrumentById } from '../../../engine/instruments/registry';
import { MAX_SCALA_BYTES } from '../../../engine/midi/scala';
import { applyChanges, arrange, chooseTracks } from '../../../engine/score/perform/arrange';
import { audioLayoutOf, readRecording } from '../../files/audio-files';
import { wholeOf, withSource } from '../../files/byte-source';
import { readMusic } from '../../files/input-files';
import { prepare } from '../../jobs/preparation';
import { findPatch } from './library-access';
import type { MusicFlags } from './options';
import { statSync } from 'node:fs';

export const SENSOR_PATCH = 'drums/cajon';

export interface Piece {
  readonly arrangement: Arrangement;
  /** Returned and not said, so that a later refusal is still the only line. */
  readonly notices: string[];
}

function readTuningFile(name: string | undefined): TuningFile | undefined {
  if (name === undefined) return undefined;
  return {
    name,
    text: withSource(name, (source) => decodeText(wholeOf(source, MAX_SCALA_BYTES, 'a Scala file')).text),
  };
}

/** The set with the flags' tuning and changes in place of its own. */
export function withFlags(set: RackSet, flags: MusicFlags): RackSet {
  const patches = within('--set', () =>
    applyChanges(
      set.strips.map(({ patch }) => patch),
      flags.set ?? [],
    ),
  );
  const changed = {
    ...set,
    strips: set.strips.map((strip, index) => ({ ...strip, patch: patches[index] })),
    master: { ...set.master, referencePitch: flags.reference ?? set.master.referencePitch },
    scale: readTuningFile(flags.tuning) ?? set.scale,
    keymap: readTuningFile(flags.keymap) ?? set.keymap,
  };
  pitchesOf(changed);
  return changed;
}

/** Only a plain file is looked into, since a pipe can be read only once. */
function isRecording(path: string): boolean {
  let isFile = false;
  try {
    isFile = statSync(path).isFile();
  } catch {
    // Reading it as music says what is wrong.
  }
  return isFile && withSource(path, audioLayoutOf) !== undefined;
}

async function arrangeSensors(path: string, flags: MusicFlags): Promise<Piece> {
  if (flags.track ?? flags.rack)
    throw new InputError(`${path} is a recording of sensors, so it takes neither --track nor --rack.`);
  const [patch] = within('--set', () => applyChanges([findPatch(flags.patch ?? SENSOR_PATCH)], flags.set ?? []));
  if (!instrumentById(patch.instrument).hears?.(patch.parameters)) {
    const advice =
      patch.instrument === 'drums' ? 'Give a gate a drum, as with --set gate1Pad=snare' : `Use --patch ${SENSOR_PATCH}`;
    throw new InputError(`${path} is a recording, and ${patch.name} is not played by sensors. ${advice}.`);
  }
  const recording = await readRecording(path);
  removeOffsets(recording, patch.parameters);
  const part = { number: 1, name: 'Sensors', patch, events: [], seed: flags.seed, recording };
  return { arrangement: { parts: [part], seconds: durationOf(recording) }, notices: [] };
}

export async function arrangeFile(path: string, flags: MusicFlags): Promise<Piece> {
  if (isRecording(path)) return arrangeSensors(path, flags);
  if (flags.rack !== undefined) {
    throw new InputError(
      `--rack is for live playing: a set's zones divide a keyboard, and each track of ${path} has a patch of its own. Leave it out, or use --patch.`,
    );
  }
  const timeline = await readMusic(path);
  const tracks = within(path, () => chooseTracks(timeline, flags.track ?? []));
  const pitches = pitchesOf({
    scale: readTuningFile(flags.tuning) ?? null,
    keymap: readTuningFile(flags.keymap) ?? null,
  });
  const temperament = temperamentOf(pitches, flags.reference ?? MASTER_PARAMETERS.referencePitch.default);
  const patch = flags.patch === undefined ? undefined : findPatch(flags.patch);
  const { arrangement, notices } = arrange(timeline, tracks, {
    patch,
    changes: flags.set ?? [],
    seed: flags.seed,
    dry: flags.dry ?? false,
    findPatch,
  });
  const parts = within(path, () =>
    arrangement.parts.map((part) => ({ ...part, patch: prepare(part.patch), temperament })),
  );
  return { arrangement: { ...arrangement, parts }, notices };
}
