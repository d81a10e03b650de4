// What a window may ask about windows, and what it is told.
import { z } from 'zod';
import { request, shortText } from '../request-parts';

export const THEMES = ['dark', 'light', 'system'] as const;

export const windowRequestSchemas = [
  request('window-theme', { theme: z.enum(THEMES) }),
  request('window-welcomed', {}),
  request('window-networks', {}),
  /** Asks for snapshots of the selected instrument. */
  request('window-watch', { on: z.boolean() }),
  /** Asks for the sound, which the window then plays itself. */
  request('window-listen', { on: z.boolean() }),
  /** Asks for the notes that are played by hand. */
  request('window-notes', { on: z.boolean() }),
  request('window-demo', { on: z.boolean() }),
  /** Plays the demo of a patch that is not loaded, or an example of the help sheet. The demo's switch stops it. */
  request('window-preview', { what: z.enum(['patch', 'help']), name: shortText }),
  /** One of the networks' hosts, or null for off. */
  request('window-tablet', { host: shortText.nullable() }),
] as const;

export type WindowRequest = z.infer<(typeof windowRequestSchemas)[number]>;

export interface Network {
  readonly name: string;
  /** This computer's address on it. */
  readonly host: string;
}

export interface WindowState {
  readonly theme: (typeof THEMES)[number];
  readonly welcomed: boolean;
  readonly demo: boolean;
  /** The name of what is being previewed. */
  readonly preview: string | null;
  readonly networks: readonly Network[];
  readonly tablet: { readonly host: string; readonly address: string } | null;
}

export type View = 'Play' | 'Rack' | 'Score' | 'Lab' | 'Library' | 'Settings';
export type Command = View | 'undo' | 'redo' | 'save' | 'save-as' | 'open' | 'panic' | 'record';

export type WindowUpdate =
  | { readonly kind: 'window'; readonly state: WindowState }
  /** Float32 in base 64, without the zeros at their ends. The sound and the traces are what is new since the last. */
  | { readonly kind: 'picture'; readonly picture: string; readonly sound: string; readonly traces: string }
  /** 16-bit samples: all of the left channel, and then all of the right. */
  | { readonly kind: 'sound'; readonly rate: number; readonly base64: string }
  /** As it reaches a strip's instrument. A velocity of 0 ends it. */
  | { readonly kind: 'note'; readonly strip: number; readonly key: number; readonly velocity: number }
  /** From the desktop shell, whose page would count as visible even when it is minimised. */
  | { readonly kind: 'shown'; readonly shown: boolean }
  /** From the desktop shell's menus. */
  | { readonly kind: 'command'; readonly command: Command };
