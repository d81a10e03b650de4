// Says where a score's mix keeps written notes from being heard, and what a MIDI file loses of it.
import { isNoteStart } from '../../host/events';
import { keySwitchesOf } from '../../host/mixer/key-switches';
import type { ArrangedStrip } from '../../host/offline/arrangement';
import { firstOf } from '../../midi/messages';
import type { Timeline, Track } from '../model/timeline';

function automates({ mix }: Track, { settings }: ArrangedStrip, key: string): boolean {
  return mix?.automation?.(settings).some(({ event }) => event.key === key) ?? false;
}

function switchingNotes({ events }: Track, { settings, patch }: ArrangedStrip): number {
  const first = Number(settings.keySwitches);
  if (first === 0 || !patch) return 0;
  const end = first + keySwitchesOf(patch.instrument).length;
  return events.filter(({ event }) => {
    const key = typeof event === 'number' ? firstOf(event) : event.kind === 'note' ? event.key : NaN;
    return isNoteStart(event) && key >= first && key < end;
  }).length;
}

/** `strips` are those of `tracks`, in order. */
export function unheardNotices(tracks: readonly Track[], strips: readonly ArrangedStrip[]): string[] {
  const soloMoves = tracks.some((track, index) => automates(track, strips[index], 'solo'));
  const soloHolds = !soloMoves && strips.some(({ settings }) => settings.solo === 'on');
  return strips.flatMap((strip, index) => {
    const { title = strip.name, settings } = strip;
    if (settings.mute === 'on' && !automates(tracks[index], strip, 'mute')) return `${title} is muted in the mix.`;
    if (soloHolds && settings.solo === 'off') return `${title} is silent, since the mix solos another track.`;
    const count = switchingNotes(tracks[index], strip);
    return count > 0 ? `${title}: ${count} of its notes are key switches in its mix, and make no sound.` : [];
  });
}

export function midiNotices({ tracks, master }: Timeline): string[] {
  const mixes = [master, ...tracks.map(({ mix, muted }) => (muted ? undefined : mix))];
  return mixes.some((mix) => mix && (Object.keys(mix.values).length > 0 || mix.automation))
    ? ['MIDI cannot carry the mix, so its levels, effects, mutes and transposition are left out.']
    : [];
}
