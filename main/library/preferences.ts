// What the workstation remembers from one start to the next.
import { z } from 'zod';
import { PROGRAM_MODES } from '../../engine/host/sets/programs';
import { audioChoiceSchema, DEFAULT_AUDIO } from '../audio/choice';
import { loopbackSchema } from '../audio/timing';
import { serialChoiceSchema } from '../devices/knob-box';
import { onlyPortsSchema } from '../devices/midi-ports';
import { THEMES } from '../session/window-protocol';
import type { Store } from './store';

const preferencesSchema = z.object({
  audio: audioChoiceSchema.catch(DEFAULT_AUDIO),
  ignoredMidiPorts: z.array(z.string()).catch([]),
  onlyMidiPorts: onlyPortsSchema.catch(null),
  loopbacks: z.array(loopbackSchema).catch([]),
  programChanges: z.enum(PROGRAM_MODES).catch('patches'),
  knobBox: serialChoiceSchema.nullable().catch(null),
  theme: z.enum(THEMES).catch('dark'),
  /** The first start's greeting has been seen. */
  welcomed: z.boolean().catch(false),
  /** The set in use, with its unsaved edits. */
  rack: z.unknown().optional(),
  /** What version 1 of the library kept in its place: one patch. */
  workbench: z.object({ id: z.string().optional(), draft: z.unknown().optional() }).catch({}),
});

export type Preferences = z.infer<typeof preferencesSchema>;

export const DEFAULT_PREFERENCES: Preferences = preferencesSchema.parse({});

/** A value that makes no sense falls back to its default, and the others stand. */
export function readPreferences(store: Store): Preferences {
  const query = 'SELECT key, value FROM settings WHERE json_valid(value)';
  const rows = store.use((database) => database.prepare<[], { key: string; value: string }>(query).all());
  return preferencesSchema.parse(Object.fromEntries(rows.map(({ key, value }) => [key, JSON.parse(value) as unknown])));
}

export function writePreference<Key extends keyof Preferences>(store: Store, key: Key, value: Preferences[Key]): void {
  writeSetting(store, key, value);
}

/** A row of the same table that is no preference, and whose reader checks it. Undefined if there is none. */
export function readSetting(store: Store, key: string): unknown {
  const query = 'SELECT value FROM settings WHERE key = ? AND json_valid(value)';
  const row = store.use((database) => database.prepare<[string], { value: string }>(query).get(key));
  return row && JSON.parse(row.value);
}

export function writeSetting(store: Store, key: string, value: unknown): void {
  store.use((database) => database.prepare('REPLACE INTO settings VALUES (?, ?)').run(key, JSON.stringify(value)));
}
