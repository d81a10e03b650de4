// Decides which tracks of a timeline are played, and on which patches.
import { InputError, quote, within } from '../../errors';
import { type Arrangement, type Part, titleOf } from '../../host/offline/arrangement';
import { instrumentById } from '../../instruments/registry';
import { parseValue } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { castTrack } from '../model/general-midi';
import type { Timeline, Track } from '../model/timeline';
import { eventsFor, parametersFor } from './fit-events';

/** A parameter and its value, as typed. */
export type TypedChange = readonly [key: string, value: string];

export interface ArrangeOptions {
  /** Plays every track, in place of the patches that the file asks for. */
  readonly patch?: Patch;
  readonly changes: readonly TypedChange[];
  readonly seed: number;
  /** Leaves every part at its own level. */
  readonly dry: boolean;
  readonly findPatch: (id: string) => Patch;
}

/** Spreads the parts' seeds, so that no part of one seed repeats a part of the next. */
const SEED_STRIDE = 0x01000193;
const MOST_TRACKS_LISTED = 20;

function findTrack(tracks: readonly Track[], wanted: string): Track {
  const simple = (name: string): string => name.trim().normalize().toLowerCase();
  const numbered = tracks.filter((_, index) => String(index + 1) === wanted.replace(/^0+/, ''));
  const found = numbered.length > 0 ? numbered : tracks.filter(({ name }) => simple(name) === simple(wanted));
  if (found.length === 1) return found[0];
  const listed = (found.length > 0 ? found : tracks).slice(0, MOST_TRACKS_LISTED);
  const list = listed.map((track) => `${tracks.indexOf(track) + 1} ${quote(track.name)}`).join(', ');
  if (found.length > 0) throw new InputError(`several tracks have that name, so give a number: ${list}.`);
  throw new InputError(`there is no track ${quote(wanted)}. ${list ? `Its tracks are ${list}.` : 'It has no notes.'}`);
}

function applyChange(patches: readonly Patch[], [key, text]: TypedChange): Patch[] {
  const refusals: { knowsKey: boolean; error: InputError }[] = [];
  const changed = patches.map((patch) => {
    const { parameters } = instrumentById(patch.instrument);
    try {
      return withParameters(patch, { [key]: parseValue(parameters, key, text) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push({ knowsKey: Object.hasOwn(parameters, key), error });
      return patch;
    }
  });
  if (refusals.length < patches.length || patches.length === 0) return changed;
  throw (refusals.find(({ knowsKey }) => knowsKey) ?? refusals[0]).error;
}

/** Each change goes to every patch that can take it, and at least one must. */
export function applyChanges(patches: readonly Patch[], changes: readonly TypedChange[]): readonly Patch[] {
  return changes.reduce(applyChange, patches);
}

/** Tracks by their numbers from 1, or by their names. With none named, all of them. */
export function chooseTracks(timeline: Timeline, wanted: readonly string[]): readonly Track[] {
  if (wanted.length === 0) return timeline.tracks;
  const chosen = wanted.map((name) => findTrack(timeline.tracks, name));
  return timeline.tracks.filter((track) => chosen.includes(track));
}

/** Gestures mean nothing to another instrument. */
function asWritten({ written, player }: Track, patch: Patch): Patch {
  if (player) return withParameters(patch, parametersFor(player, patch));
  if (!written) return patch;
  if (patch.instrument === written.instrument) return withParameters(patch, written.parameters);
  throw new InputError(
    `This score is written for a ${written.instrument}, so ${patch.name} cannot play it. Leave out --patch.`,
  );
}

/** The notices say where the file could not be followed. */
export function arrange(
  timeline: Timeline,
  chosen: readonly Track[],
  options: ArrangeOptions,
): { arrangement: Arrangement; notices: string[] } {
  const notices = chosen.length > 0 ? [...(timeline.notices ?? [])] : ['There are no notes to play.'];
  const numberOf = (track: Track): number => timeline.tracks.indexOf(track) + 1;
  const cast = chosen.map((track) => {
    const given = options.patch ?? track.written?.patch ?? track.player?.patch;
    if (given) return { track, patch: given };
    const { patch, exact } = castTrack(track);
    const title = titleOf({ number: numberOf(track), name: track.name });
    if (!exact) notices.push(`${title} asks for an instrument with no model, so ${patch} plays it.`);
    return { track, patch: options.findPatch(patch) };
  });
  const patchesAsWritten = cast.map(({ track, patch }) => asWritten(track, patch));
  const patches = within('--set', () => applyChanges(patchesAsWritten, options.changes));
  // Unrelated parts add in power, so this keeps a band as loud as one player and out of the limiter.
  const gain = options.dry ? 1 : 1 / Math.sqrt(cast.length);
  const parts = cast.map(({ track }, index): Part => {
    const number = numberOf(track);
    const seed = Math.imul(options.seed, SEED_STRIDE) + number;
    const { events, lostGestures } = eventsFor(track, patches[index]);
    if (lostGestures)
      notices.push(`${titleOf({ number, name: track.name })} has gestures for another instrument, which are left out.`);
    return { number, name: track.name, patch: patches[index], events, seed, gain };
  });
  return { arrangement: { parts, seconds: timeline.seconds }, notices };
}
