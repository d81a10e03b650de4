// A few bars that show off whichever patch is under the player's hands.
import type { InstrumentEvent, TimedEvent } from '../../engine/host/events';
import type { PlaybackPlan } from '../../engine/host/sequencer/plan';
import { sequenceOf } from '../../engine/host/sequencer/sequence';
import { instrumentById } from '../../engine/instruments/registry';
import { channelOf, endsNote, firstOf, midiMessage, secondOf, startsNote, statusOf } from '../../engine/midi/messages';
import type { Patch } from '../../engine/patches/patch';
import { importScore } from '../../engine/score/text/compile';
import { factoryPatch } from '../library/factory';

const SCORES = import.meta.glob<string>('../../presets/demos/*.score', {
  eager: true,
  query: '?raw',
  import: 'default',
});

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
  const noResponse = (): never => {
    throw new Error('a demo has no files');
  };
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

export function demoPlan(id: number, strip: number, patch: Patch): PlaybackPlan {
  const events = demoFor(patch);
  const sequence = sequenceOf([{ route: { to: 'strip', strip, instrument: patch.instrument }, events }]);
  return { id, sequence, from: 0, to: events.at(-1)?.time ?? 0 };
}
