import type { MidiMessage } from '../../midi/messages';
import type { WrittenNote } from '../events';
import type { MixerEdit } from '../mixer/edits';
import type { PlainCommand } from '../packed';
import type { PlaybackPlan } from './plan';

/** One of each can play at a time. A demo only adds notes to a strip, as a performer would. */
export type PlaybackKind = 'song' | 'demo';

/** All that a host can be told, apart from MIDI. */
export type HostCommand =
  | MixerEdit
  /** They all fall on one frame. */
  | { readonly kind: 'edits'; readonly edits: readonly MixerEdit[] }
  /** Goes past the zone: a note from the fretboard, kit or bow on the screen, or a sensor's pressure. */
  | { readonly kind: 'direct'; readonly strip: number; readonly event: MidiMessage | WrittenNote }
  | { readonly kind: 'play'; readonly what: PlaybackKind; readonly plan: PlaybackPlan }
  /** Takes over from the song at its next bar line. */
  | { readonly kind: 'replace'; readonly plan: PlaybackPlan }
  | PlainCommand;
