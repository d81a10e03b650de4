// What the main thread and the audio thread say to each other, apart from the rings.
import type { MessagePort } from 'node:worker_threads';
import type { Recording } from '../../engine/formats/audio/recording';
import type { Quality } from '../../engine/instruments/context';
import type { Patch } from '../../engine/patches/patch';
import type { Hertz } from '../../engine/units';
import type { AudioChoice } from './choice';
import type { StreamFormat } from './drivers/driver';
import type { Timing } from './timing';
import type { WatchMemory } from './watch';

export interface ThreadSetup {
  /** The rings of records, there and back. */
  readonly sent: SharedArrayBuffer;
  readonly reported: SharedArrayBuffer;
  readonly meters: SharedArrayBuffer;
  /** Carries what is too large for a record, in its turn. */
  readonly port: MessagePort;
  /** Played silently before the device opens, so that their code is fast by the first note. */
  readonly rehearse: readonly Patch[];
  readonly quality: Quality;
  /** The rate to start at, if it is known before a stream opens. */
  readonly rate?: Hertz;
  /** In place of the usual reserve. */
  readonly reserve?: typeof RESERVE;
  /** Has the meters count the garbage collector's pauses. */
  readonly timesPauses?: boolean;
}

/** A sample ring that is to be filled from the device's input, or from its first pair of outputs. */
export interface Tap {
  readonly source: 'input' | 'output';
  readonly channels: number;
  readonly memory: SharedArrayBuffer;
}

/** Records that are for the thread itself. Their kinds follow on from the host's. */
export const ForThread = {
  /** Stands for the next `Command` on the port. */
  command: 16,
  /** `value` is the next number of the marks of a note. */
  mark: 17,
  /** Builds one more strip, or one more model of the instrument that `layout` names. */
  grow: 18,
  /** What follows is left for the next block. */
  wait: 19,
  /** What follows was packed for the host that has been restarted `index` times. */
  resume: 20,
} as const;

/** How many strips, and how many models of each instrument, are built before a stream opens. */
export const RESERVE = { strips: 32, models: 6 };

/** Taken in turn with the records, between two blocks. */
export type Command =
  | { readonly kind: 'watch'; readonly watch?: { readonly strip: number; readonly memory: WatchMemory } }
  | { readonly kind: 'clip'; readonly clip: Recording | null }
  /** A clip starts on the tap's first frame. No tap closes the one with that id. */
  | { readonly kind: 'tap'; readonly id: number; readonly tap?: Tap; readonly clip?: Recording };

/** Taken at once, even while a device keeps the thread waiting. */
export type DeviceCommand =
  | { readonly kind: 'output'; readonly choice: AudioChoice; readonly problem: string | null }
  | { readonly kind: 'listen'; readonly ports: readonly string[] }
  | { readonly kind: 'close' };

export interface OutputStatus extends StreamFormat, Timing {
  /** What is missing, and what to do about it. If only the input is, the output still plays. */
  readonly problem: string | null;
}

export type Report =
  | { readonly kind: 'output'; readonly format: StreamFormat; readonly problem: string | null }
  | { readonly kind: 'listening'; readonly ports: readonly string[]; readonly refused: readonly string[] }
  | { readonly kind: 'notice'; readonly text: string }
  /** `stuck` says that a dead device still holds a thread, which would hang an ordinary exit. */
  | { readonly kind: 'closed'; readonly stuck: boolean };
