// Decodes a host's records into reports.
import type { Articulation } from '../instruments/articulation';
import { UNMARKED, unpackArticulation } from '../instruments/note-marks';
import type { MidiMessage } from '../midi/messages';
import type { ParameterValues } from '../patches/parameters';
import type { Hertz, Seconds } from '../units';
import type { PlayedEvent } from './events';
import type { RackChange } from './mixer/edits';
import { type HostRecord, LAYOUTS, MASTER_LAYOUT, type RecordSink, Reported, STRIP_LAYOUT } from './records';

export interface HostReports {
  /** A learned controller has turned a control. */
  turned: [change: RackChange];
  /** A program change, with the ids of the strips that hear its port and channel. */
  program: [message: MidiMessage, strips: readonly number[]];
  /** `position` is in the song, or NaN if none is playing. */
  played: [played: PlayedEvent, position: Seconds];
  /** Where the song with that id has got to, as it is rendered. */
  position: [id: number, position: Seconds];
  /** A playback has gone on to its replacement, which has this id. */
  replaced: [id: number];
  finished: [id: number, position: Seconds];
  /** From any MIDI input. */
  controller: [message: MidiMessage];
  restarted: [rate: Hertz];
}

export type ReportListener = (
  ...report: { [Kind in keyof HostReports]: [Kind, ...HostReports[Kind]] }[keyof HostReports]
) => void;

function changeOf({ strip, layout, index, value }: HostRecord): RackChange {
  const scope = layout === MASTER_LAYOUT ? 'master' : layout === STRIP_LAYOUT ? 'strip' : 'patch';
  return { strip, scope, key: LAYOUTS[layout].keys[index], value: LAYOUTS[layout].valueOf(index, value) };
}

function articulationOf(
  { layout, value: string }: HostRecord,
  marks: readonly number[],
  technique: ParameterValues | undefined,
): Articulation | undefined {
  if (marks.length === 0 && string === UNMARKED && !technique) return undefined;
  const own = marks.length > 0 ? unpackArticulation(marks, LAYOUTS[layout]) : {};
  return {
    ...own,
    ...(string !== UNMARKED && { string }),
    ...(technique && { parameters: { ...technique, ...own.parameters } }),
  };
}

export function reportReader(tell: ReportListener): RecordSink {
  const numbers: number[] = [];
  let technique: ParameterValues | undefined;
  let [time, position] = [0, NaN];
  return (record) => {
    const { kind, strip, index, value } = record;
    switch (kind) {
      case Reported.number:
        numbers.push(value);
        return;
      case Reported.moment:
        [time, position] = [record.time, value];
        return;
      case Reported.technique: {
        const change = changeOf(record);
        technique = { ...technique, [change.key]: change.value };
        return;
      }
      case Reported.played: {
        const articulation = articulationOf(record, numbers.splice(0), technique);
        technique = undefined;
        return tell('played', { time, strip, event: index, articulation }, position);
      }
      case Reported.playedChange: {
        const change = changeOf(record);
        return tell(
          'played',
          { time, strip, event: { kind: 'parameter', key: change.key, value: change.value } },
          position,
        );
      }
      case Reported.turned:
        return tell('turned', changeOf(record));
      case Reported.program:
        return tell('program', index, numbers.splice(0));
      case Reported.position:
        return tell('position', index, value);
      case Reported.replaced:
        return tell('replaced', index);
      case Reported.finished:
        return tell('finished', index, value);
      case Reported.controller:
        return tell('controller', index);
      case Reported.restarted:
        [numbers.length, technique] = [0, undefined];
        return tell('restarted', value);
    }
  };
}
