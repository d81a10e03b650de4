// What the main thread and the audio thread say to each other, apart from the rings.
import type { MessagePort } from 'node:worker_threads';
import type { Recording } from '../../engine/dsp/recording';
import type { Quality } from '../../engine/instruments/instrument';
import type { Patch } from '../../engine/patches/patch';
import type { ParameterChange } from '../../engine/rack/events';
import type { AudioChoice } from './choice';
import type { OutputFormat } from './outputs';
import type { TransportCommand, TransportReport } from './transport';

export interface ThreadSetup {
  readonly controls: SharedArrayBuffer;
  readonly meters: SharedArrayBuffer;
  readonly mail: MessagePort;
  /** What the keys play. With none, the thread only plays arrangements. */
  readonly patch: Patch | undefined;
  /** Played silently before the device opens, so that their code is fast by the first note. */
  readonly rehearse: readonly Patch[];
  readonly quality: Quality;
  readonly seed: number;
}

/** Taken in turn with the controls, between two blocks. */
export type Letter =
  | { readonly kind: 'patch'; readonly patch: Patch }
  | { readonly kind: 'transport'; readonly command: TransportCommand }
  | { readonly kind: 'clip'; readonly clip: Recording | null }
  | ParameterChange;

/** Taken at once, even while a device keeps the thread waiting. */
export type Order =
  | { readonly kind: 'output'; readonly choice: AudioChoice; readonly problem: string | null }
  | { readonly kind: 'listen'; readonly ports: readonly string[] }
  | { readonly kind: 'close' };

export interface OutputStatus extends OutputFormat {
  /** The length of the queue in time. */
  readonly latencyMs: number;
  /** Why nothing can be heard, and what to do about it. */
  readonly problem: string | null;
}

export type Report =
  | { readonly kind: 'output'; readonly status: OutputStatus }
  | { readonly kind: 'listening'; readonly ports: readonly string[] }
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'transport'; readonly news: TransportReport }
  /** `stuck` says that a dead device still holds a thread, which would hang an ordinary exit. */
  | { readonly kind: 'closed'; readonly stuck: boolean };
