// Finds what becomes of each note of a track, by letting its real player play it in silence.
import { isNoteStart, type TimedEvent } from '../../host/events';
import { type DrumData, padsOf } from '../../instruments/drums/pads';
import type { KeyRange } from '../../instruments/instrument';
import { instrumentById } from '../../instruments/registry';
import { endsNote, firstOf, Status, statusOf } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import type { Seconds, Semitones } from '../../units';
import { isKit } from '../model/names';
import { type PlayedNote, playedNotes } from '../model/played-notes';
import { SilentPlayer } from './silent-player';

/** The notes that are not played as written. None is in two lists. */
export interface Fates {
  /** No string is free for them. */
  readonly dropped: PlayedNote[];
  /** The kit has no drum on their keys. */
  readonly silent: PlayedNote[];
  /** Another note begins on the same key at the same time. */
  readonly merged: PlayedNote[];
  readonly moved: PlayedNote[];
  /** A later note takes their string, or the bow. */
  readonly shortened: PlayedNote[];
  /** The wheel asks for more than their string can give. */
  readonly limited: PlayedNote[];
}

/** Players decide by what happened in the last few hundredths of a second, so longer waits are cut short. */
const TICK: Seconds = 0.01;
const MOST_TICKS = 8;
const ONE_FRAME: Seconds = 1 / 96000;
/** A note counts as shortened if it loses this much, and more than half. */
const MISSED: Seconds = 0.15;
const WIDEST_BEND: Readonly<Partial<Record<string, Semitones>>> = { violin: 36 };
const USUAL_WIDEST_BEND: Semitones = 24;
/** Past its last fret, a string can be pushed about this much further. */
const PUSH: Semitones = 3;

/** A violinist always plays a note that has the instrument to itself, and leaving those out saves most of the work. */
function withoutLoneNotes(events: readonly TimedEvent[], notes: readonly PlayedNote[]): readonly TimedEvent[] {
  if (events.some(({ event }) => typeof event === 'number' && statusOf(event) === Status.bend)) return events;
  const isDown = new Set<number>();
  let [next, heldUntil] = [0, 0];
  return events.filter(({ event }) => {
    if (typeof event === 'number' && endsNote(event)) return isDown.delete(firstOf(event));
    if (!isNoteStart(event)) return true;
    const { start, end, key } = notes[next++];
    const isAlone = heldUntil < start + ONE_FRAME && end < (notes.at(next)?.start ?? Infinity) + ONE_FRAME;
    heldUntil = Math.max(heldUntil, end);
    if (!isAlone) isDown.add(key);
    return !isAlone;
  });
}

function followStrings(
  patch: Patch,
  all: readonly TimedEvent[],
  written: readonly PlayedNote[],
): Map<PlayedNote, keyof Fates> {
  const events = patch.instrument === 'violin' ? withoutLoneNotes(all, written) : all;
  const kept = new Set(events);
  const starts = all.filter(({ event }) => isNoteStart(event));
  const notes = written.filter((_, index) => kept.has(starts[index]));
  const fates = new Map<PlayedNote, keyof Fates>();
  const player = new SilentPlayer(patch, TICK);
  const widest = WIDEST_BEND[patch.instrument] ?? USUAL_WIDEST_BEND;
  const frets = patch.instrument.endsWith('guitar') ? Number(patch.parameters.frets) : Infinity;
  const sounding = new Set<PlayedNote>();
  let [ticked, next] = [0, 0];
  for (let index = 0; index < events.length;) {
    const { time } = events[index];
    for (ticked = Math.max(ticked, Math.floor(time / TICK) - MOST_TICKS); (ticked + 1) * TICK <= time; ticked++)
      player.tick();
    for (; index < events.length && events[index].time < time + ONE_FRAME; index++) player.take(events[index].event);
    player.act();
    for (; next < notes.length && notes[next].start < time + ONE_FRAME; next++) {
      const note = notes[next];
      if (player.placeOf(note.key)) sounding.add(note);
      else if (!note.articulation?.knock && note.end > time + ONE_FRAME) fates.set(note, 'dropped');
    }
    for (const note of sounding) {
      const left = note.end - time;
      const place = left > ONE_FRAME ? player.placeOf(note.key) : undefined;
      if (!place) sounding.delete(note);
      // Whoever names a string means the note before on it to end.
      if (!place && left > Math.max(MISSED, time - note.start) && note.articulation?.string === undefined)
        fates.set(note, 'shortened');
      else if (place && (Math.abs(player.bend) > widest || place.fret + player.bend > frets + PUSH))
        fates.set(note, 'limited');
    }
  }
  return fates;
}

/** `events` are those that the patch can take. */
export function fatesOf(patch: Patch, events: readonly TimedEvent[], end: Seconds): Fates {
  const { instrument, parameters } = patch;
  const fates: Fates = { dropped: [], silent: [], merged: [], moved: [], shortened: [], limited: [] };
  const notes = playedNotes(events, end);
  const pads = isKit(instrument, parameters) ? padsOf(patch.data as DrumData | undefined) : undefined;
  const isSoloist = instrument !== 'drums' && parameters.ensemble !== 'section';
  const onStrings = isSoloist ? followStrings(patch, events, notes) : undefined;
  const ranges = new Map<object | undefined, KeyRange>();
  const latest = new Map<number, PlayedNote>();
  for (const note of notes) {
    const { key, start, articulation } = note;
    const own = articulation?.parameters;
    const range = ranges.get(own) ?? instrumentById(instrument).range({ ...parameters, ...own });
    const twin = latest.get(key);
    ranges.set(own, range);
    latest.set(key, note);
    const fate = onStrings?.get(note);
    if (pads && !pads.has(key)) fates.silent.push(note);
    else if (fate === 'dropped') fates.dropped.push(note);
    else if (twin && start - twin.start < ONE_FRAME && twin.articulation?.string === articulation?.string)
      fates.merged.push(note);
    else if (!pads && !articulation?.knock && (key < range.lowest || key > range.highest)) fates.moved.push(note);
    else if (fate) fates[fate].push(note);
  }
  return fates;
}
