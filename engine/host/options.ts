// What a host is built with, and what it tells its owner.
import type { AudioInput } from '../dsp/audio-input';
import type { Articulation } from '../instruments/articulation';
import type { Quality } from '../instruments/instrument';
import type { MidiMessage } from '../midi/messages';
import type { Hertz, Seconds } from '../units';
import type { ParameterChange } from './events';
import type { RackChange } from './mixer/edits';

export interface HostListener {
  readonly warn: (message: string) => void;
  /** A learned controller has turned a control. */
  readonly turned?: (change: RackChange) => void;
  /** A program change, with the ids of the strips that hear its port and channel. */
  readonly program?: (message: MidiMessage, strips: readonly number[]) => void;
  /** What reached an instrument from a performer, after its zone. A note may come with its technique or its string. */
  readonly played?: (strip: number, event: MidiMessage | ParameterChange, articulation?: Articulation) => void;
  /** A playback has gone on to its replacement, which has this id. */
  readonly replaced?: (id: number) => void;
  readonly finished?: (id: number, position: Seconds) => void;
}

export interface HostOptions extends HostListener {
  readonly rate: Hertz;
  readonly quality: Quality;
  /** No effects, room or limiter. */
  readonly dry?: boolean;
  /** The sound card's input, which the strips of the set hear. */
  readonly input?: AudioInput;
  /** Leaves out the master section. The outputs are then a pair, and the pair that is sent to the room. */
  readonly submix?: boolean;
}
