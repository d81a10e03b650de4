// All that goes into a host or comes out of it is a record of a few numbers, so that it can cross a ring in shared
// memory. packer.ts writes the ones that go in, and reports.ts reads the ones that come out.
import { INSTRUMENTS } from '../instruments/registry';
import { layoutOf } from '../patches/parameter-layout';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from './parameters';

/** A record's `layout` is a place in this list, and says whose parameters it is about. */
export const LAYOUTS = [MASTER_PARAMETERS, STRIP_PARAMETERS, ...INSTRUMENTS.map(({ parameters }) => parameters)].map(
  layoutOf,
);
export const MASTER_LAYOUT = 0;
export const STRIP_LAYOUT = 1;
export const FIRST_INSTRUMENT_LAYOUT = 2;
export const NO_LAYOUT = -1;

export function layoutOfInstrument(id: string | undefined): number {
  const index = INSTRUMENTS.findIndex((instrument) => instrument.id === id);
  return index < 0 ? NO_LAYOUT : FIRST_INSTRUMENT_LAYOUT + index;
}

export const Sent = {
  /** `index` is a MIDI message from the input that `payload` names. */
  portMidi: 0,
  /** A message from the keys on the screen, while `strip` is selected. */
  keys: 1,
  /** A message that goes past the strip's zone. Its marks, if it has any, start at `value` in `payload`. */
  direct: 2,
  /** The parameter at `index` gets `value`. */
  change: 3,
  /** `payload` is a packed command. */
  command: 4,
} as const;

export const Reported = {
  /** A learned controller has made this change. */
  turned: 0,
  /** `index` is a program change, and `value` is 0. The numbers before it are the strips that hear it. */
  program: 1,
  /** `value` is one of the numbers that belong to a later record. */
  number: 2,
  /** What follows was played at `time` on the host's clock, and at `value` in the song. */
  moment: 3,
  /** A parameter that a key switch has set for the next note. */
  technique: 4,
  /** `index` is a message that reached an instrument, and `value` its string. The numbers before it are its marks. */
  played: 5,
  playedChange: 6,
  /** For these three, `index` is a playback's id, and `value` where it has got to. */
  position: 7,
  replaced: 8,
  finished: 9,
  /** `index` is a controller's message from any MIDI input. */
  controller: 10,
  /** The host has been built again, empty, for the rate in `value`. */
  restarted: 11,
} as const;

/** Whoever is given one copies it, since it is used again. */
export class HostRecord {
  kind = 0;
  strip = 0;
  layout = 0;
  index = 0;
  value = NaN;
  time = NaN;
  payload: unknown = undefined;

  /** Leaves `value` and `time` to the caller: V8 stores them in place, but might box them as arguments. */
  set(kind: number, strip: number, layout: number, index: number): this {
    this.kind = kind;
    this.strip = strip;
    this.layout = layout;
    this.index = index;
    this.payload = undefined;
    return this;
  }

  copy(other: HostRecord): void {
    this.set(other.kind, other.strip, other.layout, other.index);
    this.value = other.value;
    this.time = other.time;
    this.payload = other.payload;
  }
}

export type RecordSink = (record: HostRecord) => void;
