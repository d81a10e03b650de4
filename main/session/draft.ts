// The rack as it is remembered from one start to the next, with all its unsaved edits.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, unlessRefused } from '../../engine/errors';
import { patchAsHeard, settingsFor } from '../../engine/host/patch-effects';
import { selectedStrip, type SessionState, type SessionStrip } from '../../engine/host/sets/session-state';
import { type RackSet, setOf, type SetStrip, storedForm, stripFor } from '../../engine/host/sets/set';
import { checkSet } from '../../engine/host/sets/set-file';
import { checkPatch } from '../../engine/instruments/patch-check';
import { writeTextFile } from '../files/pending-file';
import { factoryPatch, FIRST_PATCH } from '../library/factory';
import type { PatchLibrary } from '../library/patches';
import type { Preferences } from '../library/preferences';

const NEW_SET = 'New set';

const draftSchema = z.object({
  set: z.unknown(),
  setId: z.string().nullable(),
  setEdited: z.boolean(),
  selected: z.int(),
  strips: z.array(
    z.object({
      edited: z.boolean(),
      compare: z
        .object({
          side: z.enum(['A', 'B']),
          other: z.object({ patch: z.unknown(), patchId: z.string().nullable(), edited: z.boolean() }),
        })
        .nullable(),
    }),
  ),
});

let serial = 0;

/** Never given twice. */
export function newSerial(): number {
  return ++serial;
}

export function sessionStripOf(strip: SetStrip, edited = false): SessionStrip {
  return { ...strip, id: newSerial(), loading: newSerial(), edited, compare: null };
}

/** A set holds its own copy of each patch, which counts as edited wherever the library's differs. */
export function stateOf(set: RackSet, setId: string | null, library: Pick<PatchLibrary, 'get'>): SessionState {
  const strips = set.strips.map((strip) => {
    const { patchId } = strip;
    const saved = patchId === null ? undefined : unlessRefused(() => library.get(patchId));
    return sessionStripOf(
      { ...strip, patchId: saved ? patchId : null },
      JSON.stringify(saved) !== JSON.stringify(patchAsHeard(strip)),
    );
  });
  return { set: { ...set, strips }, setId, setEdited: false, score: null, selected: strips[0].id };
}

export function newSet(strip: SetStrip = stripFor(factoryPatch(FIRST_PATCH), FIRST_PATCH)): RackSet {
  return setOf(NEW_SET, [strip]);
}

export function draftOf(state: SessionState): z.infer<typeof draftSchema> {
  const { set, setId, setEdited } = state;
  const strips = set.strips.map(({ edited, compare }) => ({ edited, compare }));
  return {
    set: storedForm(set),
    setId,
    setEdited,
    selected: Math.max(0, set.strips.indexOf(selectedStrip(state))),
    strips,
  };
}

function stateOfDraft(data: unknown, library: PatchLibrary): SessionState {
  const draft = draftSchema.safeParse(data).data;
  if (!draft) throw new InputError('It is not in a form that this version knows.');
  const { set } = stateOf(checkSet(draft.set), null, library);
  const strips = set.strips.map((strip, index): SessionStrip => {
    const { edited = true, compare = null } = draft.strips.at(index) ?? {};
    // What was not edited follows the library, where it may have been changed since.
    const saved = !edited && strip.patchId !== null ? library.get(strip.patchId) : undefined;
    return {
      ...strip,
      ...(saved && { patch: saved, settings: settingsFor(saved, strip.settings), edited }),
      compare: compare && { ...compare, other: { ...compare.other, patch: checkPatch(compare.other.patch) } },
    };
  });
  return {
    set: { ...set, strips },
    setId: draft.setId,
    setEdited: draft.setEdited,
    score: null,
    selected: (strips.at(draft.selected) ?? strips[0]).id,
  };
}

/** Keeps a rack that cannot be read, which the next edit would replace. Returns what to tell the player. */
export function setRackAside(rack: unknown, reason: string, home: string): string {
  const text = JSON.stringify(draftSchema.safeParse(rack).data?.set ?? rack, null, 2);
  const path = join(home, `unreadable-rack-${createHash('sha256').update(text).digest('hex').slice(0, 8)}.json`);
  const kept = unlessRefused(() => {
    writeTextFile(path, text);
    return ` It is kept as ${path}.`;
  });
  return `The last rack could not be opened, so a new one was started. ${reason}${kept ?? ''}`;
}

/** Takes up where the last run left off. A library of version 1 remembered one patch and no rack. */
export function rememberedState(
  { rack, workbench: { id, draft } }: Pick<Preferences, 'rack' | 'workbench'>,
  library: PatchLibrary,
  refused: (reason: string) => void,
): SessionState {
  try {
    if (rack !== undefined) return stateOfDraft(rack, library);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refused(error.message);
  }
  const patch = unlessRefused(() => (draft === undefined ? library.get(id ?? FIRST_PATCH) : checkPatch(draft)));
  const single = patch && stripFor(patch, id ?? (draft === undefined ? FIRST_PATCH : null));
  return stateOf(newSet(single), null, library);
}
