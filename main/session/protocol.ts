// What a window may ask of the rack, and what it is told.
import { z } from 'zod';
import { SCOPES } from '../../engine/host/mixer/bindings';
import type { Control, RackChange } from '../../engine/host/mixer/edits';
import { PROGRAM_MODES, type ProgramMode } from '../../engine/host/sets/programs';
import type { SessionState } from '../../engine/host/sets/session-state';
import { GATE_COUNT } from '../../engine/instruments/drums/sensors/parameters';
import { MAX_SCALA_BYTES } from '../../engine/midi/scala';
import { type SerialChoice, serialChoiceSchema } from '../devices/knob-box';
import { request, shortText } from '../request-parts';
import { SLOT_COUNT, type SlotTarget } from './slots';

const strip = z.int();
const control = { strip, scope: z.enum(SCOPES), key: shortText };
const value = z.union([z.number(), shortText]);

export const rackRequestSchemas = [
  /** Turns with the same `gesture` are undone together if they follow closely, and those of one `drag` always. */
  request('rack-turn', { ...control, value, gesture: shortText.optional(), drag: shortText.optional() }),
  request('rack-select', { strip }),
  request('rack-add', { patch: shortText }),
  request('rack-remove', { strip }),
  request('rack-port', { strip, port: shortText.nullable() }),
  request('rack-load-patch', { id: shortText, strip: strip.optional() }),
  request('rack-load-version', { id: shortText, number: z.int() }),
  request('rack-load-set', { id: shortText.nullable() }),
  request('rack-compare', {}),
  request('rack-undo', {}),
  request('rack-redo', {}),
  request('rack-panic', {}),
  request('rack-learn', { control: z.strictObject(control).nullable() }),
  request('rack-forget', control),
  /** In a plugin. Slots count from 0, and null frees the control. */
  request('rack-slot', { ...control, slot: z.int().min(0).lt(SLOT_COUNT).nullable() }),
  request('rack-retune', {
    part: z.enum(['scale', 'keymap']),
    file: z.strictObject({ name: shortText, base64: z.string().max(2 * MAX_SCALA_BYTES) }).nullable(),
  }),
  request('rack-programs', { mode: z.enum(PROGRAM_MODES) }),
  request('rack-knob-box', { choice: serialChoiceSchema.nullable() }),
  request('rack-record', { on: z.boolean() }),
  /** Starts to listen to one gate's zone, and keeps the take of the one before. While it `teaches` a gate, steps are that pad's zones. */
  request('rack-calibrate', {
    step: z.union([z.int().min(0).lt(GATE_COUNT), z.enum(['finish', 'cancel'])]),
    teaches: z.int().min(0).lt(GATE_COUNT).optional(),
  }),
] as const;

export type RackRequest = z.infer<(typeof rackRequestSchemas)[number]>;

export interface PerformanceStatus {
  readonly learning: Control | null;
  readonly programChanges: ProgramMode;
  readonly recording: boolean;
  /** The gate whose zone is being listened to. */
  readonly calibrating: number | null;
  /** The gate that is being taught, in which case `calibrating` is one of its zones. */
  readonly teaching: number | null;
  readonly knobBox: SerialChoice | null;
  readonly knobBoxProblem: string | null;
  /** Only a plugin has them. */
  readonly slots?: readonly SlotTarget[];
}

export interface SessionStatus extends SessionState {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
}

/** Their kinds keep the names that they were released with. */
export type RackUpdate =
  | { readonly kind: 'workbench'; readonly state: SessionStatus }
  /** Sent in place of the whole session while a knob turns. */
  | { readonly kind: 'turned'; readonly change: RackChange }
  /** The wheels and pedals are back at rest. */
  | { readonly kind: 'panicked' }
  | { readonly kind: 'stage'; readonly state: PerformanceStatus };
