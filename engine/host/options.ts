import type { AudioInput } from '../dsp/audio-input';
import type { RenderFormat } from '../instruments/context';
import type { KernelMemory } from '../kernels/memory';
import type { RecordSink } from './records';

export interface HostOptions extends RenderFormat {
  readonly warn: (message: string) => void;
  /** Takes every report other than a warning. `reportReader` makes one. */
  readonly report?: RecordSink;
  /** No effects, room or limiter. */
  readonly dry?: boolean;
  /** The sound card's input, which the strips of the set hear. */
  readonly input?: AudioInput;
  /** Leaves out the master section. The outputs are then a pair, and the pair that is sent to the room. */
  readonly submix?: boolean;
  /** For hosts that share a thread. Left out, it shares one with the hosts before and after it. */
  readonly memory?: KernelMemory;
}
