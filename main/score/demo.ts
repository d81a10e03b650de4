// A few bars that show off whichever patch is under the player's hands.
import { InputError, quote } from '../../engine/errors';
import type { InstrumentEvent, TimedEvent } from '../../engine/host/events';
import type { PlaybackPlan } from '../../engine/host/sequencer/plan';
import { sequenceOf } from '../../engine/host/sequencer/sequence';
import { instrumentById } from '../../engine/instruments/registry';
import { channelOf, endsNote, firstOf, midiMessage, secondOf, startsNote, statusOf } from '../../engine/midi/messages';
import { type Patch, withParameters } from '../../engine/patches/patch';
import { HELP_TOPICS } from '../../engine/score/edit/help-topics';
import { importScore } from '../../engine/score/text/compile';
import { factoryPatch } from '../library/factory';

const SCORES = import.meta.glob<string>('../../presets/demos/*.score', {
  eager: true,
  query: '?raw',
  import: 'default',
});

interface Part {
  readonly patch: Patch;
  readonly events: readonly TimedEvent[];
}

function noResponse(): never {
  throw new Error('a demo has no files');
}

function scoreFor({ instrument, parameters, data }: Patch): string {
  if (instrument.endsWith('bass')) return 'bass';
  if (parameters.ensemble === 'section') return 'section';
  if (instrument !== 'drums') return instrument;
  return parameters.layout === 'chromatic' ? 'timpani' : data === undefined ? 'kit' : 'hand-drum';
}

function lowestKeyOf({ instrument, parameters }: Patch): number {
  return instrumentById(instrument).range(parameters).lowest;
}

/** Only notes are kept, so a demo cannot leave anything changed. */
function moved(event: InstrumentEvent, keys: number): InstrumentEvent | undefined {
  if (typeof event !== 'number') return event.kind === 'note' ? { ...event, key: event.key + keys } : undefined;
  if (!startsNote(event) && !endsNote(event)) return undefined;
  return midiMessage(statusOf(event) | channelOf(event), firstOf(event) + keys, secondOf(event));
}

/** It is moved to suit the patch's range, so that a cello plays it lower. */
export function demoFor(patch: Patch): TimedEvent[] {
  const name = `${scoreFor(patch)}.score`;
  const [{ events, player }] = importScore(
    name,
    SCORES[`../../presets/demos/${name}`],
    noResponse,
    factoryPatch,
  ).tracks;
  const keys = lowestKeyOf(patch) - lowestKeyOf(player?.patch ?? patch);
  return events.flatMap(({ time, event }) => {
    const note = moved(event, keys);
    return note === undefined ? [] : [{ time, event: note }];
  });
}

export function helpExample(title: string): Part[] {
  const topic = HELP_TOPICS.find((each) => each.title === title);
  if (!topic) throw new InputError(`The help has no example ${quote(title)}.`);
  return importScore(title, topic.example, noResponse, factoryPatch).tracks.flatMap(({ player, events }) =>
    player ? { patch: withParameters(player.patch, player.parameters), events } : [],
  );
}

/** Each part on its own strip. */
export function planOfParts(id: number, strips: readonly number[], parts: readonly Part[]): PlaybackPlan {
  const sequence = sequenceOf(
    parts.map(({ patch, events }, index) => ({
      route: { to: 'strip', strip: strips[index], instrument: patch.instrument },
      events,
    })),
  );
  return { id, sequence, from: 0, to: Math.max(...parts.map(({ events }) => events.at(-1)?.time ?? 0)) };
}

export function demoPlan(id: number, strip: number, patch: Patch): PlaybackPlan {
  return planOfParts(id, [strip], [{ patch, events: demoFor(patch) }]);
}
