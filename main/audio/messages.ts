// What the main thread and the audio thread say to each other, apart from the rings.
import type { MessagePort } from 'node:worker_threads';
import type { Recording } from '../../engine/formats/audio/recording';
import type { RackChange } from '../../engine/host/mixer/edits';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import type { Quality } from '../../engine/instruments/instrument';
import type { MidiMessage } from '../../engine/midi/messages';
import type { Patch } from '../../engine/patches/patch';
import type { PlayedEvent } from '../../engine/score/perform/played-events';
import type { Seconds } from '../../engine/units';
import type { AudioChoice } from './choice';
import type { StreamFormat } from './drivers/driver';
import type { WatchMemory } from './watch';

export interface ThreadSetup {
  readonly controls: SharedArrayBuffer;
  /** A control ring that runs the other way, with the controllers that the MIDI inputs have moved. */
  readonly moved: SharedArrayBuffer;
  readonly meters: SharedArrayBuffer;
  /** Carries commands there, in turn with the controls, and what is being recorded back. */
  readonly port: MessagePort;
  /** Played silently before the device opens, so that their code is fast by the first note. */
  readonly rehearse: readonly Patch[];
  readonly quality: Quality;
  /** Has the meters count the garbage collector's pauses. */
  readonly timesPauses?: boolean;
}

/** A sample ring that is to be filled from the device's input, or from its first pair of outputs. */
export interface Tap {
  readonly source: 'input' | 'output';
  readonly channels: number;
  readonly memory: SharedArrayBuffer;
}

/** Taken in turn with the controls, between two blocks. */
export type Command =
  | { readonly kind: 'host'; readonly command: HostCommand }
  /** Whether what is played is to be reported. */
  | { readonly kind: 'record'; readonly on: boolean }
  | { readonly kind: 'watch'; readonly watch?: { readonly strip: number; readonly memory: WatchMemory } }
  | { readonly kind: 'clip'; readonly clip: Recording | null }
  /** A clip starts on the tap's first frame. No tap closes the one with that id. */
  | { readonly kind: 'tap'; readonly id: number; readonly tap?: Tap; readonly clip?: Recording };

/** Taken at once, even while a device keeps the thread waiting. */
export type DeviceCommand =
  | { readonly kind: 'output'; readonly choice: AudioChoice; readonly problem: string | null }
  | { readonly kind: 'listen'; readonly ports: readonly string[] }
  | { readonly kind: 'close' };

export interface PlayedReport {
  readonly played: PlayedEvent;
  /** In the song, or NaN if none is playing. */
  readonly position: Seconds;
}

export interface OutputStatus extends StreamFormat {
  /** The length of the queue in time. */
  readonly latencyMs: number;
  /** What is missing, and what to do about it. If only the input is, the output still plays. */
  readonly problem: string | null;
}

export type Report =
  | { readonly kind: 'output'; readonly status: OutputStatus }
  | { readonly kind: 'listening'; readonly ports: readonly string[] }
  | { readonly kind: 'notice'; readonly text: string }
  /** Where the song with that id has got to, as it is rendered. */
  | { readonly kind: 'position' | 'finished'; readonly id: number; readonly position: Seconds }
  | { readonly kind: 'replaced'; readonly id: number }
  /** A learned controller has turned a control. */
  | { readonly kind: 'turned'; readonly change: RackChange }
  /** A program change, with the ids of the strips that hear its port and channel. */
  | { readonly kind: 'program'; readonly message: MidiMessage; readonly strips: readonly number[] }
  /** `stuck` says that a dead device still holds a thread, which would hang an ordinary exit. */
  | { readonly kind: 'closed'; readonly stuck: boolean };
