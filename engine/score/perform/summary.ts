// Says what is not played as a file has it.
import { keyName } from '../../dsp/pitch';
import { quote } from '../../errors';
import { groupBy } from '../../group-by';
import type { TimedEvent } from '../../host/events';
import type { Patch } from '../../patches/patch';
import type { Seconds } from '../../units';
import { castTrack } from '../model/general-midi';
import { notesOmitted, type Omission, someOf } from '../model/omissions';
import type { PlayedNote } from '../model/played-notes';
import type { Track } from '../model/timeline';
import { type Fates, fatesOf } from './audit';

/** One instrument's share of a track. */
export interface Share {
  readonly patch: Patch;
  readonly events: readonly TimedEvent[];
}

const MOST_LINES = 16;

function keysOf(notes: readonly PlayedNote[], nameOf: (key: number) => string): string {
  return someOf([...new Set(notes.map(({ key }) => key))].sort((low, high) => low - high).map(nameOf));
}

/** With `asCast`, it is played by the patch that its import chose. */
export function omissionsOfTrack(track: Track, shares: readonly Share[], end: Seconds, asCast: boolean): Omission[] {
  const { name, role, notes, muted } = track;
  if (muted) return notesOmitted(name, 'silent', notes, 'silent, since the file mutes the track or solos another');
  const all = shares.map(({ patch, events }) => fatesOf(patch, events, end));
  const having = (fate: keyof Fates): PlayedNote[] => all.flatMap((fates) => fates[fate]);
  const told = (fate: keyof Fates, text: string): Omission[] => notesOmitted(name, fate, having(fate).length, text);
  const helpers =
    shares.length > 1 ? `, with ${shares.length - 1} more ${shares.length > 2 ? 'instruments' : 'instrument'}` : '';
  const standIn = `it asks for an instrument with no model (${someOf(role?.standsFor ?? [])}), so ${castTrack(track).patch} plays it${helpers}`;
  return [
    ...(asCast && role?.standsFor.length
      ? [{ track: name, kind: 'stand-in', count: notes, text: standIn } as const]
      : []),
    ...told('dropped', 'dropped, for lack of a free string'),
    ...told('silent', `silent, for lack of a drum (on key ${keysOf(having('silent'), String)})`),
    ...told('merged', 'in unison with another, and played once'),
    ...told('moved', `out of reach, and moved by octaves (${keysOf(having('moved'), keyName)})`),
    ...told('shortened', 'cut short by a later note'),
    ...told('limited', 'bent less far than the wheel asks'),
  ];
}

/** -1 for a part that has no track, since none of it is played. */
function indexOf({ number, track }: Omission, tracks: readonly Track[]): number {
  return number === undefined ? tracks.findIndex(({ name }) => name === track) : number - 1;
}

function labelOf(omission: Omission, tracks: readonly Track[]): string {
  const [name, index] = [omission.track, indexOf(omission, tracks)];
  const instrument = tracks[index]?.role?.instrument ?? '';
  const isSaid = name.toLowerCase().includes(instrument.toLowerCase()) || tracks[index]?.role?.standsFor.length;
  return `${index < 0 ? '' : `Track ${index + 1} `}${quote(name)}${isSaid ? '' : ` (${instrument})`}`;
}

/** Each as a sentence that names its track. */
export function inSentences(omissions: readonly Omission[], tracks: readonly Track[]): Omission[] {
  return omissions.map((omission) => {
    const { track, kind, count, text } = omission;
    return { track, kind, count, text: `${labelOf(omission, tracks)}: ${text}.` };
  });
}

/** A heading, and a line for each track. Nothing if all is played as written. */
export function summaryOf(omissions: readonly Omission[], tracks: readonly Track[]): string[] {
  const sorted = omissions.toSorted((first, second) => indexOf(first, tracks) - indexOf(second, tracks));
  const lines = [...groupBy(sorted, (omission) => labelOf(omission, tracks))].map(
    ([label, own]) => `- ${label}: ${own.map(({ text }) => text).join('; ')}.`,
  );
  const rest = lines.splice(MOST_LINES).length;
  if (rest > 0) lines.push(`- And ${rest} more, which "soundpost inspect --json" lists.`);
  return lines.length > 0 ? ['Not played as written:', ...lines] : [];
}
