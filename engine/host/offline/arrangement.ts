// A piece of music with its mixer: all that a host needs to play it.
import { quote } from '../../errors';
import type { Recording } from '../../formats/audio/recording';
import type { Patch } from '../../patches/patch';
import type { Seconds } from '../../units';
import type { TimedEvent } from '../events';
import { EMPTY_MIXER, type MixerConfig, type StripConfig } from '../mixer/edits';
import { settingsFor } from '../patch-effects';
import type { PlaybackPlan } from '../sequencer/plan';
import { sequenceOf, type SequenceTrack } from '../sequencer/sequence';

export interface ArrangedStrip extends StripConfig {
  /** Its place in its file or its set, from 1. With the name, it names the strip's stem. */
  readonly number: number;
  readonly name: string;
}

export interface Arrangement extends MixerConfig {
  readonly strips: readonly ArrangedStrip[];
  readonly tracks: readonly SequenceTrack[];
  /** The time of the last event. */
  readonly seconds: Seconds;
  /** The sensors' signals, for the instruments that they play. */
  readonly recording?: Recording;
}

/** One patch by itself, with the effects that it brings. */
export function soloArrangement(
  patch: Patch,
  events: readonly TimedEvent[],
  seconds: Seconds,
  seed: number,
): Arrangement {
  const strip = { id: 1, number: 1, name: patch.name, group: 'score', seed, trim: 1, port: null, learned: [] } as const;
  return {
    ...EMPTY_MIXER,
    strips: [{ ...strip, title: `Track 1 ${quote(patch.name)}`, patch, settings: settingsFor(patch) }],
    tracks: [{ route: { to: 'strip', strip: strip.id, instrument: patch.instrument }, events }],
    seconds,
  };
}

export function withPatches(arrangement: Arrangement, change: (patch: Patch) => Patch): Arrangement {
  const strips = arrangement.strips.map((strip) => ({ ...strip, patch: strip.patch && change(strip.patch) }));
  return { ...arrangement, strips };
}

/** Plays it once, from start to end. */
export function planOf({ tracks, seconds, recording }: Arrangement, id = 0): PlaybackPlan {
  return { id, sequence: sequenceOf(tracks), from: 0, to: seconds, recording };
}

/** For mixing strips that are rendered elsewhere. */
export function masterOnly(arrangement: Arrangement): Arrangement {
  return { ...arrangement, strips: [], tracks: arrangement.tracks.filter(({ route }) => route.to !== 'strip') };
}

function isSolo({ event }: SequenceTrack['events'][number]): boolean {
  return typeof event !== 'number' && event.kind === 'mix' && event.key === 'solo';
}

/** What one strip needs to sound as it does in the whole. Of the others, that is only whether they are soloed. */
export function partOf(arrangement: Arrangement, id: number): Arrangement {
  const tracks = arrangement.tracks.flatMap(({ route, events }) => {
    const kept = route.to !== 'strip' || route.strip === id ? events : events.filter(isSolo);
    return kept.length > 0 ? [{ route, events: kept }] : [];
  });
  const strips = arrangement.strips.flatMap((strip) => {
    if (strip.id === id) return [strip];
    const maySolo =
      strip.settings.solo === 'on' ||
      strip.learned.some(({ key }) => key === 'solo') ||
      tracks.some(({ route }) => route.to === 'strip' && route.strip === strip.id);
    return maySolo ? [{ ...strip, patch: undefined }] : [];
  });
  return { ...arrangement, strips, tracks };
}
