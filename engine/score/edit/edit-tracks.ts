// Adds and removes whole tracks.
import { InputError } from '../../errors';
import type { Patch } from '../../patches/patch';
import { isKit } from '../model/names';
import { simpleName } from '../text/band/tracks';
import { linesOf, removed, withNewTrack } from '../text/edit';
import { statementOf } from '../text/mix';
import { Diagnostics } from '../text/syntax/diagnostics';
import { playsTheSame } from './same-music';
import { type Compiler, Source } from './source';

function usualNameOf(id: string, { instrument, parameters }: Patch): string {
  if (instrument === 'drums') return isKit(instrument, parameters) ? 'drums' : 'timpani';
  if (instrument !== 'violin') return instrument.endsWith('bass') ? 'bass' : 'guitar';
  if (parameters.ensemble === 'section') return 'strings';
  return /viola|cello|bass|upright/.exec(id)?.[0] ?? 'violin';
}

/** It is named after its instrument. */
export function withTrackAdded(
  text: string,
  patchId: string,
  patch: Patch,
  compile: Compiler,
): { text: string; name: string } {
  const { band, allTracks } = compile(text);
  const taken = allTracks
    .filter(({ notes, written }) => !written || notes > 0)
    .map(({ mixName }) => simpleName(mixName));
  const stem = usualNameOf(patchId, patch);
  let name = stem;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem}${copy}`;
  const tracks = (band?.players ?? []).map(({ name: own, player }) => ({ name: own, patchId: player.id }));
  return { text: withNewTrack(text, tracks, { name, patchId }), name };
}

/** Takes out its declaration, its mix and its lines of music. Comments and patterns stay. */
export function withTrackRemoved(text: string, name: string, compile: Compiler): string {
  const source = new Source(text, compile);
  const track = source.track(name);
  const places = source.band.placed.flatMap(({ lane, bar }) =>
    lane?.track === track ? bar.map(({ use, range }) => (use ?? range).from) : [],
  );
  const own = linesOf(text).filter((line) =>
    line.kind === 'mix'
      ? statementOf(source.plain, line, new Diagnostics())?.track === simpleName(name)
      : places.some((at) => at >= line.range.from && at < line.range.to),
  );
  const result = own.reduceRight((rest, { range }) => removed(rest, range), text);
  const { band } = compile(result);
  if (!band) return result;
  const after = source.with(result);
  // The score may end sooner without it.
  const isOwn = (other: string): boolean => other === track.name;
  if (playsTheSame(after, source, isOwn)) return result;
  throw new InputError(`Other tracks would move or change without ${track.name}. Mute it, or take it out in the text.`);
}
