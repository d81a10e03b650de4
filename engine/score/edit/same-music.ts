// The check that every edit passes before it is kept: the new text plays what the old one did, but for the edit.
import type { Beats } from '../../units';
import { SAME_BEAT } from '../model/grid';
import type { PieceNote } from '../model/piece';
import { isSameBeat, type Source } from './source';

/** Which notes may differ, in the text before and in the text after. */
export type Exemption = (track: string, note: PieceNote, isAfter: boolean) => boolean;

const isAlike = (first: unknown, second: unknown): boolean => JSON.stringify(first) === JSON.stringify(second);

function isSameNote(first: PieceNote, second: PieceNote, isKit: boolean): boolean {
  const names = Object.keys(first.marks);
  return (
    isSameBeat(first.beat, second.beat) &&
    first.key === second.key &&
    first.string === second.string &&
    // A stroke is as long as its cell, which only a roll shows.
    ((isKit && !first.marks.trem) || isSameBeat(first.length, second.length)) &&
    names.length === Object.keys(second.marks).length &&
    names.every((name) => isAlike(first.marks[name], second.marks[name]))
  );
}

function inOrder(notes: readonly PieceNote[]): PieceNote[] {
  return notes.toSorted((first, second) =>
    Math.abs(first.beat - second.beat) > SAME_BEAT
      ? first.beat - second.beat
      : first.key - second.key || first.length - second.length,
  );
}

function timed<Entry extends { beat: Beats }>(entries: readonly Entry[]): Entry[] {
  return entries.map((entry) => ({ ...entry, beat: Math.round(entry.beat / SAME_BEAT / 10), range: undefined }));
}

/** Its dynamics, controls and automation, which a track with no notes does not have. */
function signsOf({ band }: Source, name: string): unknown {
  const index = band.piece.tracks.findIndex((track) => track.name === name);
  if (index < 0) return undefined;
  const { signs, mixChanges, gestures } = band.played[index];
  return [signs, mixChanges, gestures, band.piece.tracks[index].controls].map((list) => timed<{ beat: Beats }>(list));
}

/** The score may have grown by bars at its end. */
export function playsTheSame(before: Source, after: Source, isExempt: Exemption = () => false): boolean {
  const [old, now] = [before.band.piece, after.band.piece];
  if (after.errors.length > 0 || !isAlike(timed(old.tempos), timed(now.tempos))) return false;
  if (!isAlike(old.bars, now.bars.slice(0, old.bars.length))) return false;
  if (!isAlike(before.band.sections, after.band.sections)) return false;
  return after.band.players.every(({ name, isKit }) => {
    const [first, second] = [before, after].map((source) =>
      inOrder(source.notesOf(name).filter((note) => !isExempt(name, note, source === after))),
    );
    const signs = [signsOf(before, name), signsOf(after, name)];
    return (
      first.length === second.length &&
      first.every((note, index) => isSameNote(note, second[index], isKit)) &&
      (signs.includes(undefined) || isAlike(signs[0], signs[1]))
    );
  });
}
