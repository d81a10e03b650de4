// From the file and the flags that a command is given to what is to be played.
import { InputError, within } from '../../../engine/errors';
import { durationOf } from '../../../engine/formats/audio/recording';
import { decodeText } from '../../../engine/formats/text/decode';
import { EMPTY_MIXER } from '../../../engine/host/mixer/edits';
import { type Arrangement, withPatches } from '../../../engine/host/offline/arrangement';
import { type RackSet, setOf, stripFor, type TuningFile } from '../../../engine/host/sets/set';
import { pitchesOf } from '../../../engine/host/sets/set-file';
import { applyChanges } from '../../../engine/host/typed-changes';
import { removeOffsets } from '../../../engine/instruments/drums/sensors/recorded';
import { instrumentById } from '../../../engine/instruments/registry';
import { MAX_SCALA_BYTES } from '../../../engine/midi/scala';
import type { ParameterValues } from '../../../engine/patches/parameters';
import { arrangeMessages, arrangeOnSet } from '../../../engine/score/on-set';
import { arrange, chooseTracks } from '../../../engine/score/perform/arrange';
import { chooseMovement } from '../../../engine/score/perform/movements';
import { audioLayoutOf, readRecording } from '../../files/audio-files';
import { wholeOf, withSource } from '../../files/byte-source';
import { readMusic } from '../../files/input-files';
import { prepare } from '../../jobs/preparation';
import { findPatch, findSet } from '../library-access';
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
  const changed = {
    ...set,
    strips: within('--set', () => applyChanges(set.strips, flags.set ?? [])),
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

async function arrangeSensors(path: string, flags: MusicFlags, rack: RackSet | undefined): Promise<Piece> {
  for (const flag of ['track', 'movement'] as const)
    if (flags[flag]) throw new InputError(`${path} is a recording of sensors, so it takes no --${flag}.`);
  const set = rack ?? withFlags(setOf('Sensors', [stripFor(findPatch(flags.patch ?? SENSOR_PATCH), null)]), flags);
  const hearing = set.strips.filter(({ patch }) => instrumentById(patch.instrument).hears?.(patch.parameters));
  if (hearing.length === 0) {
    const [{ patch }] = set.strips;
    const advice =
      patch.instrument === 'drums'
        ? 'Give a gate a drum, as with --set gate1Pad=snare'
        : rack
          ? `Add ${SENSOR_PATCH} to it`
          : `Use --patch ${SENSOR_PATCH}`;
    throw new InputError(
      `${path} is a recording, and ${rack?.name ?? patch.name} is not played by sensors. ${advice}.`,
    );
  }
  const recording = await readRecording(path);
  for (const { patch } of hearing) removeOffsets(recording, patch.parameters);
  const { arrangement } = arrangeMessages(set, [], durationOf(recording), flags.seed);
  const strips = arrangement.strips.map((strip) =>
    rack ? strip : { ...strip, name: 'Sensors', title: 'Track 1 "Sensors"' },
  );
  return { arrangement: { ...arrangement, strips, recording }, notices: [] };
}

async function arrangeMusic(
  path: string,
  flags: MusicFlags,
  rack: RackSet | undefined,
  programs: boolean,
): Promise<Piece> {
  const whole = await readMusic(path);
  const written = within(path, () => chooseMovement(whole, flags.movement));
  const tracks = within(path, () => chooseTracks(written, flags.track ?? []));
  // The flag is the later word.
  const reference: ParameterValues = flags.reference === undefined ? {} : { referencePitch: flags.reference };
  const timeline = { ...written, master: { ...written.master, values: { ...written.master?.values, ...reference } } };
  if (rack) return arrangeOnSet(timeline, tracks, rack, { seed: flags.seed, programs });
  const pitches = pitchesOf({
    scale: readTuningFile(flags.tuning) ?? null,
    keymap: readTuningFile(flags.keymap) ?? null,
  });
  return arrange(timeline, tracks, {
    patch: flags.patch === undefined ? undefined : findPatch(flags.patch),
    changes: flags.set ?? [],
    seed: flags.seed,
    dry: flags.dry ?? false,
    findPatch,
    set: { ...EMPTY_MIXER, pitches },
  });
}

/** The set that --rack names, if it is given. */
export function rackOf(flags: MusicFlags): RackSet | undefined {
  return flags.rack === undefined ? undefined : withFlags(findSet(flags.rack), flags);
}

/** With `programs`, a MIDI file that plays a set keeps its program changes. */
export async function arrangeFile(
  path: string,
  flags: MusicFlags,
  rack = rackOf(flags),
  programs = false,
): Promise<Piece> {
  const { arrangement, notices } = await (isRecording(path)
    ? arrangeSensors(path, flags, rack)
    : arrangeMusic(path, flags, rack, programs));
  return { arrangement: within(path, () => withPatches(arrangement, (patch) => prepare(patch))), notices };
}
