// Decides which tracks of a timeline are played, and gives each a strip.
import { InputError, quote, within } from '../../errors';
import { EMPTY_MIXER, type MixerConfig } from '../../host/mixer/edits';
import type { ArrangedStrip, Arrangement } from '../../host/offline/arrangement';
import { settingsFor } from '../../host/patch-effects';
import type { SequenceTrack } from '../../host/sequencer/sequence';
import { applyChanges, type TypedChange } from '../../host/typed-changes';
import type { ParameterValue, ParameterValues } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { castTrack } from '../model/general-midi';
import type { Omission } from '../model/omissions';
import type { PatchFinder } from '../model/piece';
import type { Timeline, Track } from '../model/timeline';
import { ensemblesOf } from './divisi';
import { eventsFor, parametersFor } from './fit-events';
import { unheardNotices } from './mix-notices';
import { omissionsOfTrack, summaryOf } from './summary';

export interface ArrangeOptions {
  /** Plays every track, in place of the patches that the file asks for. */
  readonly patch?: Patch;
  readonly changes: readonly TypedChange[];
  readonly seed: number;
  /** Leaves every part at its own level. */
  readonly dry: boolean;
  readonly findPatch: (id: string) => Patch;
  /** The set's master values and tuning, which hold wherever the piece states none. */
  readonly set?: Pick<MixerConfig, 'master' | 'pitches'>;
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

function titleOf(number: number, name: string): string {
  return `Track ${number} ${quote(name)}`;
}

export function masterTracks({ master }: Timeline, start: ParameterValues): SequenceTrack[] {
  return master?.automation ? [{ route: { to: 'master' }, events: master.automation(start) }] : [];
}

/** The patch before the track's own changes to it. */
export function basePatchOf(track: Track, findPatch: PatchFinder): { patch: Patch; id: string | null } {
  if (track.written?.patch) return { patch: track.written.patch, id: null };
  const { patch: id } = castTrack(track);
  return { patch: track.player?.patch ?? findPatch(id), id };
}

/** What a track's strip has where its mix states nothing. A lock leaves out the effects that the patch brings. */
export function unstatedSettings(patch: Patch, effectsLock: ParameterValue | undefined): ParameterValues {
  return settingsFor(effectsLock === 'on' ? { ...patch, effects: undefined } : patch);
}

/** The omissions of the import, and of each of the `chosen` tracks on the patches of its `ensembles`. */
function omissionsOn(
  timeline: Timeline,
  chosen: readonly Track[],
  ensembles: readonly (readonly Track[])[],
  patchOf: (track: Track) => Patch,
  asCast: boolean,
): Omission[] {
  const isChosen = ({ track }: Omission): boolean =>
    chosen.length === timeline.tracks.length || chosen.some(({ name }) => name === track);
  const played = chosen.flatMap((track, index) => {
    const shares = ensembles[index].map((desk) => ({
      patch: patchOf(desk),
      events: eventsFor(desk, patchOf(desk)).events,
    }));
    const own = track.written ? [] : omissionsOfTrack(track, shares, timeline.seconds, asCast);
    return own.map((omission) => ({ ...omission, number: timeline.tracks.indexOf(track) + 1 }));
  });
  return [...played, ...(timeline.omissions ?? []).filter(isChosen)];
}

/** What is not played as written, when every track has the patch that the file asks for. */
export function omissionsOf(timeline: Timeline, findPatch: PatchFinder): Omission[] {
  const { tracks, seconds } = timeline;
  const patchOf = (track: Track): Patch => asWritten(track, basePatchOf(track, findPatch).patch);
  return omissionsOn(timeline, tracks, ensemblesOf(tracks, seconds, findPatch), patchOf, true);
}

/**
 * A strip's id is its track's number. Further players of a divided part are numbered after all the tracks. The notices
 * say where the file could not be followed.
 */
export function arrange(
  timeline: Timeline,
  wanted: readonly Track[],
  options: ArrangeOptions,
): { arrangement: Arrangement; notices: string[] } {
  const notices = wanted.length > 0 ? [...(timeline.notices ?? [])] : ['There are no notes to play.'];
  const ensembles = options.patch
    ? wanted.map((track) => [track])
    : ensemblesOf(wanted, timeline.seconds, options.findPatch);
  const extras = ensembles.flatMap((desks) => desks.slice(1));
  const chosen = [...ensembles.map(([first]) => first), ...extras];
  // A track with nothing to play is not in the timeline, and is numbered after those that are.
  const numbered = [...new Set([...timeline.tracks, ...wanted, ...extras])];
  const numbers = [...wanted, ...extras].map((track) => numbered.indexOf(track) + 1);
  const titles = chosen.map(({ name }, index) => titleOf(numbers[index], name));
  const written = chosen.map((track) => {
    const patch = options.patch ?? basePatchOf(track, options.findPatch).patch;
    const stated = track.mix?.values;
    return { patch: asWritten(track, patch), settings: { ...unstatedSettings(patch, stated?.effectsLock), ...stated } };
  });
  const sounds = within('--set', () => applyChanges(written, options.changes));
  // Unrelated parts add in power, so this keeps a band as loud as one player and out of the limiter.
  const trim = options.dry
    ? 1
    : 1 / Math.sqrt(Math.max(1, numbers.filter((number) => number <= timeline.tracks.length).length));
  const strips = chosen.map(({ name }, index): ArrangedStrip => {
    const number = numbers[index];
    const seed = Math.imul(options.seed, SEED_STRIDE) + number;
    return {
      ...sounds[index],
      id: number,
      number,
      name,
      title: titles[index],
      group: 'score',
      seed,
      trim,
      port: null,
      learned: [],
    };
  });
  if (timeline.omissions) {
    const patchOf = (track: Track): Patch => sounds[chosen.indexOf(track)].patch;
    notices.push(...summaryOf(omissionsOn(timeline, wanted, ensembles, patchOf, !options.patch), timeline.tracks));
  } else {
    notices.push(...unheardNotices(chosen, strips));
  }
  const tracks = chosen.flatMap((track, index): SequenceTrack[] => {
    const { patch, settings } = sounds[index];
    const route = { to: 'strip', strip: numbers[index], instrument: patch.instrument } as const;
    const { events, lostGestures } = eventsFor(track, patch);
    if (lostGestures) notices.push(`${titles[index]} has gestures for another instrument, which are left out.`);
    const automation = track.mix?.automation?.(settings);
    return [...(automation ? [{ route, events: automation }] : []), { route, events }];
  });
  const { master: usual, pitches } = options.set ?? EMPTY_MIXER;
  const master = { ...usual, ...timeline.master?.values };
  const arrangement = {
    strips,
    master,
    learned: [],
    pitches,
    tracks: [...masterTracks(timeline, master), ...tracks],
    seconds: timeline.seconds,
  };
  return { arrangement, notices };
}
