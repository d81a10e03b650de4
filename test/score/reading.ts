// Reads scores, and lists what they play.
import { InputError } from '../../engine/errors';
import { playedNotes } from '../../engine/score/model/played-notes';
import { compileScore, importScore } from '../../engine/score/text/compile';
import { FACTORY_PATCHES } from '../../main/library/factory';

export function findPatch(id) {
  if (FACTORY_PATCHES.has(id)) return FACTORY_PATCHES.get(id);
  throw new InputError(`there is no patch ${id}.`);
}

const noResponse = () => {
  throw new InputError('there are no files here.');
};

export const compile = (text) => compileScore(text, noResponse, findPatch);
export const timelineOf = (text) => importScore('a.score', text, noResponse, findPatch);
export const notesIn = ({ tracks, seconds }, track = 0) => playedNotes(tracks[track].events, seconds);
export const allNotesIn = (timeline) =>
  timeline.tracks.flatMap((_, track) => notesIn(timeline, track)).sort((first, second) => first.start - second.start);

/** At one beat a second. */
export const notesOf = (text, track = 0) => notesIn(timelineOf(`tempo 60\n${text}`), track);
export const rounded = (value) => Number(value.toFixed(3));
export const keysOf = (notes) => notes.map(({ key }) => key);
export const startsOf = (notes) => notes.map(({ start }) => rounded(start));
export const lengthsOf = (notes) => notes.map(({ start, end }) => rounded(end - start));
