// Shares out a part that one instrument cannot play, such as a piano's, among as many as it takes.
import { isNoteStart, type TimedEvent } from '../../host/events';
import type { KeyRange } from '../../instruments/instrument';
import { instrumentById } from '../../instruments/registry';
import { firstOf, secondOf } from '../../midi/messages';
import type { ParameterValues } from '../../patches/parameters';
import { withParameters } from '../../patches/patch';
import type { Seconds } from '../../units';
import { castTrack } from '../model/general-midi';
import { openKeysIn } from '../model/names';
import { type PatchFinder, type Player, valuesOf } from '../model/piece';
import { playedNotes } from '../model/played-notes';
import { MAX_TRACKS, type Track } from '../model/timeline';
import { fatesOf } from './audit';
import { eventsFor } from './fit-events';

interface Held {
  readonly start: Seconds;
  readonly end: Seconds;
  readonly key: number;
}

/** Who plays a note, and on which string. */
export interface Assignment {
  readonly player: number;
  readonly string?: number;
}

type Extra = readonly [id: string, parameters?: ParameterValues];

const LOWEST_PLUCKED: Extra = ['modal-bass/finger', { tuning: 'A0 E1 A1 D2 G2' }];
const HIGHEST_STRINGS = 'C4 G4 D5 A5';
/** Who may join a part, by what plays it first. Each note takes the first that reaches it. */
const EXTRAS: Readonly<Record<'plucked' | 'section' | 'solo', readonly Extra[]>> = {
  plucked: [
    ['guitar/steel'],
    ['guitar/steel', { tuning: 'C3 F3 Bb3 Eb4 G4 C5', frets: 24 }],
    LOWEST_PLUCKED,
    ['violin/section-pizzicato', { players: 1, tuning: HIGHEST_STRINGS }],
  ],
  section: [
    ['violin/section', { tuning: HIGHEST_STRINGS }],
    ['violin/section', { tuning: 'D3 A3 E4 B4' }],
    LOWEST_PLUCKED,
  ],
  solo: [
    ['violin/arco'],
    ['violin/cello'],
    ['violin/double-bass'],
    ['violin/arco', { tuning: HIGHEST_STRINGS }],
    LOWEST_PLUCKED,
  ],
};
const MOST_PLAYERS = 12;
/** As many notes as any one kind of a section's instruments can hold. */
const SECTION_NOTES = 8;
/** The frets that a hand is asked to span. */
const WIDEST_GRIP = 5;
const RINGING_FRETS = 12;
/** A note that ends this soon after the next begins only overlaps it, as in legato. */
const OVERLAP: Seconds = 0.05;

class Desk {
  private readonly range: KeyRange;
  private readonly openKeys: readonly number[];
  private readonly frets: number;
  readonly kind: keyof typeof EXTRAS;
  private held: (Held & { readonly string?: number })[] = [];

  constructor(readonly player: Player) {
    const values = valuesOf(player);
    const { instrument } = player.patch;
    this.kind = instrument !== 'violin' ? 'plucked' : values.ensemble === 'section' ? 'section' : 'solo';
    this.range = instrumentById(instrument).range(values);
    this.openKeys = openKeysIn(values);
    this.frets = this.range.highest - Math.max(...this.openKeys);
  }

  reaches(key: number): boolean {
    return key >= this.range.lowest && key <= this.range.highest;
  }

  /** High on a guitar's neck a note dies away long before the rest of its chord. */
  sustains(key: number): boolean {
    return (
      this.reaches(key) &&
      (!this.player.patch.instrument.endsWith('guitar') || key <= Math.max(...this.openKeys) + RINGING_FRETS)
    );
  }

  /** Takes the note if there is room for it. */
  take(note: Held): { readonly string?: number } | undefined {
    if (!this.reaches(note.key)) return undefined;
    const isOn = ({ start, end, key }: Held): boolean =>
      key !== note.key && (end > note.start + OVERLAP || start > note.start - OVERLAP);
    const held = this.held.filter(isOn);
    const string = this.kind === 'plucked' ? this.stringFor(note.key, held) : undefined;
    const isFull =
      this.kind === 'plucked' ? string === undefined : held.length >= (this.kind === 'solo' ? 1 : SECTION_NOTES);
    if (isFull) return undefined;
    this.held = [...held, { ...note, string }];
    return { string };
  }

  private stringFor(key: number, held: Desk['held']): number | undefined {
    const { openKeys } = this;
    const stopped = held.map((other) => other.key - openKeys[other.string ?? 0]).filter((fret) => fret > 0);
    const string = openKeys.findLastIndex((open, index) => {
      const fret = key - open;
      const isNear = fret === 0 || stopped.every((other) => Math.abs(other - fret) <= WIDEST_GRIP);
      return fret >= 0 && fret <= this.frets && isNear && !held.some((other) => other.string === index);
    });
    return string < 0 ? undefined : string;
  }
}

/** A note that nobody can take stays with the first player. */
export function allot(
  notes: readonly Held[],
  first: Player,
  findPatch: PatchFinder,
): { players: Player[]; assignments: Assignment[] } {
  const desks = [new Desk(first)];
  const extras = EXTRAS[desks[0].kind].map(([id, parameters = {}]) => {
    const isKin = id === 'violin/section' && desks[0].kind === 'section';
    return new Desk(isKin ? { ...first, parameters } : { id, patch: findPatch(id), parameters });
  });
  const choices = [desks[0], ...extras];
  const assignments: Assignment[] = [];
  const assign = (note: Held): Assignment => {
    const choice =
      choices.find((each) => each.kind === desks[0].kind && each.sustains(note.key)) ??
      choices.find((each) => each.reaches(note.key));
    for (let player = 0; choice && player < MOST_PLAYERS; player++) {
      if (player === desks.length) desks.push(new Desk(choice.player));
      const taken = desks[player].player === choice.player ? desks[player].take(note) : undefined;
      if (taken) return { player, ...taken };
    }
    return { player: 0 };
  };
  // The top of a chord chooses first, so that the tune stays with one player.
  const order = notes
    .map((_, index) => index)
    .sort((one, other) => notes[one].start - notes[other].start || notes[other].key - notes[one].key);
  for (const index of order) assignments[index] = assign(notes[index]);
  return { players: desks.map(({ player }) => player), assignments };
}

export function playerOfTrack(track: Track, findPatch: PatchFinder): Player {
  const { patch: id } = castTrack(track);
  return track.player ?? { id, patch: findPatch(id), parameters: {} };
}

export function needsDividing(track: Track, end: Seconds, findPatch: PatchFinder): boolean {
  if (!track.role?.divides) return false;
  const player = playerOfTrack(track, findPatch);
  const patch = withParameters(player.patch, player.parameters);
  if (patch.parameters.ensemble === 'section')
    return allot(playedNotes(track.events, end), player, findPatch).players.length > 1;
  const desk = new Desk(player);
  const notes = playedNotes(track.events, end);
  const isInChord = (index: number): boolean =>
    [-1, 1].some((way) => Math.abs(notes[index + way]?.start - notes[index].start) < OVERLAP);
  if (notes.some(({ key }, index) => !desk.sustains(key) && isInChord(index))) return true;
  const { dropped, moved, shortened } = fatesOf(patch, eventsFor(track, patch).events, end);
  return dropped.length + moved.length + shortened.length > 0;
}

/** The name of one of a part's players, counted from 0. */
export function deskName(name: string, desk: number): string {
  return desk === 0 ? name : `${name} (player ${desk + 1})`;
}

function divided(track: Track, end: Seconds, findPatch: PatchFinder): Track[] {
  const { players, assignments } = allot(playedNotes(track.events, end), playerOfTrack(track, findPatch), findPatch);
  return players.map((player, desk): Track => {
    let note = 0;
    const events = eventsFor(track, player.patch).events.flatMap(({ time, event }): TimedEvent[] => {
      if (!isNoteStart(event)) return [{ time, event }];
      const { player: taker, string } = assignments[note++];
      if (taker !== desk) return [];
      if (string === undefined) return [{ time, event }];
      const plain = typeof event === 'number' && { key: firstOf(event), velocity: secondOf(event), articulation: {} };
      const own = plain || (event as Extract<typeof event, { kind: 'note' }>);
      return [{ time, event: { ...own, kind: 'note', articulation: { ...own.articulation, string } } }];
    });
    const notes = assignments.filter((assignment) => assignment.player === desk).length;
    return { ...track, name: deskName(track.name, desk), player, events, notes };
  });
}

/** For each track, the tracks of its players. There are never more in all than a piece may have. */
export function ensemblesOf(tracks: readonly Track[], end: Seconds, findPatch: PatchFinder): Track[][] {
  let room = MAX_TRACKS - tracks.length;
  return tracks.map((track) => {
    const desks = needsDividing(track, end, findPatch) ? divided(track, end, findPatch) : [track];
    if (desks.length - 1 > room) return [track];
    room -= desks.length - 1;
    return desks;
  });
}
