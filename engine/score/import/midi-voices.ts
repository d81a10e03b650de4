// Sorts the notes of one channel by the patch that plays them.
import type { TimedEvent } from '../../host/events';
import {
  CHANNEL_COUNT,
  Controller,
  endsNote,
  firstOf,
  midiMessage,
  secondOf,
  startsNote,
  Status,
  statusOf,
} from '../../midi/messages';
import { CENT } from '../../units';
import { drumKeysOf, effectOf, isNamedKit, type Part, roleOf } from '../model/casting';
import { TREMOLO_STRINGS } from '../model/general-midi';
import { startedKeyOf } from '../model/played-notes';
import type { ChannelEvent } from '../perform/mpe';
import { MidiChannel } from './midi-channel';
import { WIDEST_VIBRATO } from './midi-vibrato';

/** The notes that a channel plays on one patch, with all of the channel's controls. */
export interface Voice {
  /** What its first note asks for. */
  readonly part: Part;
  /** It is played on a kit, though perhaps not on a percussion channel. */
  readonly percussion: boolean;
  readonly standsFor: Set<string>;
  notes: number;
  events: TimedEvent[];
}

/** What a program or a bank comes to. */
interface Sound {
  readonly part: Part;
  readonly effect: string | undefined;
  readonly drumKeyOf: ((key: number) => number) | undefined;
  readonly patch: string;
  readonly standsFor: readonly string[];
}

function soundOf(name: string, program: number | undefined, percussion: boolean): Sound {
  const part = { name, program, percussion: percussion || isNamedKit({ name, program }) };
  return { ...roleOf(part), part, effect: effectOf(part), drumKeyOf: drumKeysOf(part) };
}

function endedKeyOf(event: TimedEvent['event']): number | undefined {
  return typeof event === 'number' && endsNote(event) ? firstOf(event) : undefined;
}

/** Where two notes on one key overlap, the first one's release must not cut the second short. */
function withoutEarlyReleases(events: readonly TimedEvent[]): TimedEvent[] {
  const releasesToCome = new Int32Array(128);
  const sounding = new Int32Array(128);
  for (const { event } of events) {
    const [started, ended] = [startedKeyOf(event), endedKeyOf(event)];
    if (started !== undefined) releasesToCome[started]--;
    if (ended !== undefined) releasesToCome[ended]++;
  }
  return events.filter(({ event }) => {
    const [started, key] = [startedKeyOf(event), endedKeyOf(event)];
    if (started !== undefined) sounding[started]++;
    if (key === undefined) return true;
    sounding[key] = Math.max(0, sounding[key] - 1);
    // A key with more notes than releases cannot be paired up, and each release then counts.
    return sounding[key] === 0 || releasesToCome[key] < 0;
  });
}

/**
 * A change of program or bank sends the notes after it to another patch. `usual` is for notes with no program. The notes
 * of sound effects are only counted, by the effect's name.
 */
export function voicesOf(
  source: number,
  events: readonly ChannelEvent[],
  name: string,
  usual: number | undefined,
): { voices: Voice[]; effects: Map<string, number> } {
  const channel = new MidiChannel(source % CHANNEL_COUNT);
  const voices = new Map<string, Voice>();
  const sounds = new Map<string, Sound>();
  const effects = new Map<string, number>();
  const controls: TimedEvent[] = [];
  const started = new Map<number, { voice: Voice; key: number }>();
  const control = (timed: TimedEvent): void => {
    controls.push(timed);
    for (const voice of voices.values()) voice.events.push(timed);
  };
  const start = ({ time, curve }: ChannelEvent, played: number, velocity: number): void => {
    const { percussion } = channel;
    // Another track's program may suggest an instrument, but never a kit.
    const program = channel.program ?? (percussion ? undefined : usual);
    const sound = sounds.get(`${String(program)} ${String(percussion)}`) ?? soundOf(name, program, percussion);
    sounds.set(`${String(program)} ${String(percussion)}`, sound);
    const { part, patch, drumKeyOf } = sound;
    const effect = channel.effects ? 'Sound effects' : sound.effect;
    if (effect) {
      effects.set(effect, (effects.get(effect) ?? 0) + 1);
      return;
    }
    const onKit = part.percussion || drumKeyOf !== undefined;
    const voice = voices.get(patch) ?? {
      part,
      percussion: onKit,
      standsFor: new Set(),
      notes: 0,
      events: [...controls],
    };
    const { key, articulation: marked } = onKit
      ? { key: drumKeyOf?.(played) ?? played, articulation: undefined }
      : channel.start(played, curve);
    const tremolo = program === TREMOLO_STRINGS && !onKit;
    const articulation = tremolo ? { ...marked, parameters: { ...marked?.parameters, stroke: 'tremolo' } } : marked;
    for (const instrument of sound.standsFor) voice.standsFor.add(instrument);
    voices.set(patch, voice);
    started.set(played, { voice, key });
    voice.notes++;
    voice.events.push({
      time,
      event: articulation ? { kind: 'note', key, velocity, articulation } : midiMessage(Status.noteOn, key, velocity),
    });
  };
  for (const entry of events) {
    const { time, event } = entry;
    if (typeof event !== 'number') {
      const volume = channel.volumeMessage;
      channel.takeExclusive(event);
      if (channel.volumeMessage !== volume) control({ time, event: channel.volumeMessage });
    } else if (startsNote(event)) {
      start(entry, firstOf(event), secondOf(event));
    } else if (endsNote(event)) {
      const note = started.get(firstOf(event));
      note?.voice.events.push({ time, event: midiMessage(statusOf(event), note.key, secondOf(event)) });
    } else if (!channel.take(event)) {
      const isVolume = statusOf(event) === Status.controller && firstOf(event) === Controller.volume;
      control({ time, event: isVolume ? channel.volumeMessage : event });
    } else {
      const depth = channel.takeVibratoDepth();
      if (depth !== undefined)
        control({
          time,
          event: { kind: 'parameter', key: 'vibratoDepth', value: Math.min(WIDEST_VIBRATO, depth) / CENT },
        });
    }
  }
  for (const voice of voices.values()) voice.events = withoutEarlyReleases(voice.events);
  return { voices: [...voices.values()], effects };
}
