// What a score's text says of its strips and of the master.
import { createHash } from 'node:crypto';
import { isEffect } from '../../engine/effects/chain';
import type { ArrangedStrip } from '../../engine/host/offline/arrangement';
import type { SessionStrip } from '../../engine/host/sets/session-state';
import type { ParameterValues } from '../../engine/patches/parameters';
import type { Patch } from '../../engine/patches/patch';
import type { PatchFinder } from '../../engine/score/model/piece';
import { basePatchOf } from '../../engine/score/perform/arrange';
import type { CompiledScore } from '../../engine/score/text/compile';

export interface TrackSound extends Pick<SessionStrip, 'patch' | 'patchId' | 'settings' | 'edited' | 'track'> {
  /** What a mix statement calls it. */
  readonly mixName: string;
  /** The patch before the score's changes to it. */
  readonly base: Patch;
  /** It is the guitar that the commands of Herman's language play. */
  readonly byCommands: boolean;
  /** The same for as long as its instrument need not be built again. */
  readonly build: string;
}

export interface ScoreMix {
  readonly tracks: readonly TrackSound[];
  /** Only the values that it states. */
  readonly master: ParameterValues;
  /** The text has errors, so some of this may be missing. */
  readonly faulty: boolean;
}

/** `strips` are those of all the score's tracks, in order. */
export function scoreMixOf(
  { allTracks, timeline, diagnostics }: CompiledScore,
  strips: readonly ArrangedStrip[],
  findPatch: PatchFinder,
): ScoreMix {
  const tracks = allTracks.flatMap((track, index): TrackSound[] => {
    const { patch: base, id: patchId } = basePatchOf(track, findPatch);
    const { patch = base, settings, name, title, seed, trim } = strips[index];
    const changes = { ...track.player?.parameters, ...track.written?.parameters };
    const hasOwnEffects = settings.effectsLock === 'off' && Object.keys(track.mix?.values ?? {}).some(isEffect);
    // An empty text has a guitar too, which nothing plays.
    if (track.written && track.events.length === 0) return [];
    return [
      {
        mixName: track.mixName,
        patchId,
        base,
        patch,
        settings,
        edited: hasOwnEffects || Object.keys(changes).length > 0,
        byCommands: track.written !== undefined,
        build: createHash('sha256')
          .update(JSON.stringify([patchId, base.instrument, base.data, base.decayTables]))
          .digest('hex'),
        track: { name, title, seed, trim },
      },
    ];
  });
  return {
    tracks,
    master: timeline.master?.values ?? {},
    faulty: diagnostics.some(({ severity }) => severity === 'error'),
  };
}
