// What several views do with the library, with the questions that go before.
import { messageOf } from '../../engine/errors';
import { looksLikeSet, MAX_SET_BYTES } from '../../engine/host/sets/set';
import { MAX_SCALA_BYTES } from '../../engine/midi/scala';
import type { Request } from '../../main/protocol';
import { bytesOf, wholeFile } from '../files';
import { askName, askToSave } from '../frame/questions.svelte';
import type { Station } from '../station.svelte';

/** Resolves with whether it worked. A failure comes as a notice. */
function stored(station: Station, request: Request, isSaved: () => boolean): Promise<boolean> {
  station.send(request);
  return station.next(({ kind }) => (kind === 'notice' || (kind === 'workbench' && isSaved()) ? isSaved() : undefined));
}

export async function mayLeavePatch(station: Station): Promise<boolean> {
  const { strip } = station;
  // A track's changes are in its score, and stay there.
  return (
    !strip?.edited ||
    strip.track !== undefined ||
    askToSave(`Your changes to “${strip.patch.name}” are not saved.`, () => savePatch(station, false))
  );
}

export async function loadPatch(station: Station, id: string): Promise<void> {
  if (await mayLeavePatch(station)) station.send({ kind: 'rack-load-patch', id });
}

async function mayLeaveSet(station: Station): Promise<boolean> {
  const { session } = station;
  return (
    !session?.setEdited ||
    askToSave(`Your changes to “${session.set.name}” are not saved.`, () => saveSet(station, false))
  );
}

/** Null starts a new set. */
export async function loadSet(station: Station, id: string | null): Promise<void> {
  if (await mayLeaveSet(station)) station.send({ kind: 'rack-load-set', id });
}

/** A patch of the player's own is updated. Any other needs a name. */
export async function savePatch(station: Station, anew: boolean): Promise<boolean> {
  const { strip, library } = station;
  if (!strip) return false;
  const own = library.patches.some(({ id, factory }) => id === strip.patchId && !factory);
  const name = own && !anew ? strip.patch.name : await askName('Save the patch as', 'Save patch', strip.patch.name);
  return name !== undefined && stored(station, { kind: 'library-save-patch', name }, () => !station.strip?.edited);
}

export async function saveSet(station: Station, anew: boolean): Promise<boolean> {
  if (!station.session) return false;
  const { set, setId } = station.session;
  const own = station.library.sets.some(({ id }) => id === setId);
  const name = own && !anew ? set.name : await askName('Save the whole rack as', 'Save set', set.name);
  return name !== undefined && stored(station, { kind: 'library-save-set', name }, () => !station.session?.setEdited);
}

export async function importFile(station: Station, file: File): Promise<void> {
  try {
    const base64 = await wholeFile(file, MAX_SET_BYTES);
    const mayLeave = looksLikeSet(bytesOf(base64)) ? mayLeaveSet : mayLeavePatch;
    if (await mayLeave(station)) station.send({ kind: 'library-import', fileName: file.name, base64 });
  } catch (error) {
    station.notify(messageOf(error));
  }
}

export async function retune(station: Station, part: 'scale' | 'keymap', file: File): Promise<void> {
  try {
    const base64 = await wholeFile(file, MAX_SCALA_BYTES);
    station.send({ kind: 'rack-retune', part, file: { name: file.name, base64 } });
  } catch (error) {
    station.notify(messageOf(error));
  }
}
