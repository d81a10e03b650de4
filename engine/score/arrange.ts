// Decides which tracks of a timeline are played, and on which patches.
import { InputError, quote, within } from '../errors';
import { instrumentById } from '../instruments/registry';
import { declarationOf, parseValue } from '../patches/parameters';
import { type Patch, withParameters } from '../patches/patch';
import { type Arrangement, type Part, titleOf } from '../rack/performance';
import { castTrack } from './general-midi';
import type { Timeline, Track } from './timeline';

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

/** Each change goes to every patch that has its parameter, and at least one must. */
export function applyChanges(patches: readonly Patch[], changes: readonly TypedChange[]): Patch[] {
  const declarations = patches.map((patch) => instrumentById(patch.instrument).parameters);
  for (const [key] of changes) {
    if (patches.length > 0 && !declarations.some((declared) => Object.hasOwn(declared, key))) {
      declarationOf(declarations[0], key);
    }
  }
  return patches.map((patch, index) => {
    const own = changes.filter(([key]) => Object.hasOwn(declarations[index], key));
    return withParameters(
      patch,
      Object.fromEntries(own.map(([key, text]) => [key, parseValue(declarations[index], key, text)])),
    );
  });
}

/** Tracks by their numbers from 1, or by their names. With none named, all of them. */
export function chooseTracks(timeline: Timeline, wanted: readonly string[]): readonly Track[] {
  if (wanted.length === 0) return timeline.tracks;
  const chosen = wanted.map((name) => findTrack(timeline.tracks, name));
  return timeline.tracks.filter((track) => chosen.includes(track));
}

/** Gestures mean nothing to another instrument. */
function asWritten({ written }: Track, patch: Patch): Patch {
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
  const cast = chosen.flatMap((track) => {
    const given = options.patch ?? track.written?.patch;
    if (given) return [{ track, patch: given }];
    const { patch, exact } = castTrack(track);
    const title = titleOf({ number: numberOf(track), name: track.name });
    if (!patch) notices.push(`${title} is left out: there is no model for drums.`);
    else if (!exact) notices.push(`${title} asks for an instrument with no model, so ${patch} plays it.`);
    return patch ? [{ track, patch: options.findPatch(patch) }] : [];
  });
  if (cast.length === 0 && chosen.length > 0) {
    throw new InputError('There is only percussion to play, and no model for drums. Name a patch with --patch.');
  }
  const patchesAsWritten = cast.map(({ track, patch }) => asWritten(track, patch));
  const patches = within('--set', () => applyChanges(patchesAsWritten, options.changes));
  // Unrelated parts add in power, so this keeps a band as loud as one player and out of the limiter.
  const gain = options.dry ? 1 : 1 / Math.sqrt(cast.length);
  const parts = cast.map(({ track }, index): Part => {
    const number = numberOf(track);
    const seed = Math.imul(options.seed, SEED_STRIDE) + number;
    return { number, name: track.name, patch: patches[index], events: track.events, seed, gain };
  });
  return { arrangement: { parts, seconds: timeline.seconds }, notices };
}
