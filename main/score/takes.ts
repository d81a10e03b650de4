// Shares a recording among a score's tracks, and writes it down.
import { InputError, quote } from '../../engine/errors';
import type { PlayedEvent } from '../../engine/host/events';
import { firstOf, startsNote } from '../../engine/midi/messages';
import type { Patch } from '../../engine/patches/patch';
import { type Take, takeText } from '../../engine/score/export/take';
import type { Grid } from '../../engine/score/model/grid';
import type { PatchFinder, Player } from '../../engine/score/model/piece';
import { accepts, areKin } from '../../engine/score/perform/fit-events';
import { trackEventsOf } from '../../engine/score/perform/played-events';
import { playerOf, simpleName, usualPatchFor } from '../../engine/score/text/band/tracks';
import type { ScoreTrack } from '../../engine/score/text/compile';

/** All that one strip was played. */
export interface RecordedPart {
  readonly patch: Patch;
  readonly played: readonly PlayedEvent[];
}

export interface RecordedTake extends Omit<Take, 'events'> {
  /** The name of the track that it was recorded for. */
  readonly track: string;
  readonly parts: readonly RecordedPart[];
}

function notesOf({ played }: RecordedPart): string[] {
  return played.flatMap(({ time, event }) =>
    typeof event === 'number' && startsNote(event) ? [`${time} ${firstOf(event)}`] : [],
  );
}

/** A strip that only doubled the notes of those before it is a layer, and adds nothing to what is written. */
function withoutLayers(parts: readonly RecordedPart[]): RecordedPart[] {
  const written = new Set<string>();
  return parts.filter((part) => {
    const notes = notesOf(part).filter((note) => !written.has(note));
    for (const note of notes) written.add(note);
    return notes.length > 0;
  });
}

/**
 * The lines that put a recording on new lanes. It goes to its own track, except that the other side of a split goes to
 * a track of its own kind.
 */
export function takeLines(
  take: RecordedTake,
  text: string,
  tracks: readonly ScoreTrack[],
  grid: Grid,
  findPatch: PatchFinder,
): string {
  const trackNamed = (name: string): { name: string; player: Player; transpose: number } => {
    const known = tracks.find((track) => track.player && simpleName(track.name) === simpleName(name));
    const usual = usualPatchFor(name);
    if (!known && usual === undefined) throw new InputError(`there is no track ${quote(name)} to record on.`);
    return {
      name,
      player: known?.player ?? playerOf(usual ?? '', findPatch),
      transpose: Number(known?.mix?.values.transpose ?? 0),
    };
  };
  const target = trackNamed(take.track);
  const suits = ({ patch }: RecordedPart): boolean => areKin(patch, target.player.patch);
  const parts = withoutLayers([...take.parts.filter(suits), ...take.parts.filter((part) => !suits(part))]);
  let number = 0;
  const lanes = parts.map((part) => {
    const kin = tracks.find(({ player }) => player && areKin(player.patch, part.patch));
    const { name, player, transpose } =
      suits(part) || !parts.some(suits) ? target : trackNamed(kin?.name ?? part.patch.instrument);
    do number++;
    while (text.includes(` take${number} `));
    const events = trackEventsOf(part.played).filter(
      ({ event }) =>
        typeof event === 'number' || event.kind !== 'parameter' || accepts(player.patch, event.key, event.value),
    );
    return takeText({ ...take, events }, `${name} take${number}`, player, grid, transpose);
  });
  return lanes.filter(Boolean).join('\n');
}
