// What several views do with the library, with the questions that go before.
import { messageOf } from '../../engine/errors';
import { MAX_SET_BYTES } from '../../engine/host/sets/set';
import { MAX_SCALA_BYTES } from '../../engine/midi/scala';
import { wholeFile } from '../files';
import { ask, askName } from '../frame/questions.svelte';
import type { Station } from '../station.svelte';

export async function mayLeavePatch({ strip }: Station): Promise<boolean> {
  // A track's changes are in its score, and stay there.
  return (
    !strip?.edited ||
    strip.track !== undefined ||
    ask(`Your changes to “${strip.patch.name}” are not saved.`, 'Discard them')
  );
}

export async function loadPatch(station: Station, id: string): Promise<void> {
  if (await mayLeavePatch(station)) station.send({ kind: 'rack-load-patch', id });
}

/** Null starts a new set. */
export async function loadSet(station: Station, id: string | null): Promise<void> {
  const { session } = station;
  if (!session?.setEdited || (await ask(`Your changes to “${session.set.name}” are not saved.`, 'Discard them')))
    station.send({ kind: 'rack-load-set', id });
}

/** A patch of the player's own is updated. Any other needs a name. */
export async function savePatch(station: Station, anew: boolean): Promise<void> {
  const { strip, library } = station;
  if (!strip) return;
  const own = library.patches.some(({ id, factory }) => id === strip.patchId && !factory);
  const name = own && !anew ? strip.patch.name : await askName('Save the patch as', 'Save patch', strip.patch.name);
  if (name !== undefined) station.send({ kind: 'library-save-patch', name });
}

export async function saveSet(station: Station, anew: boolean): Promise<void> {
  if (!station.session) return;
  const { set, setId } = station.session;
  const name = setId !== null && !anew ? set.name : await askName('Save the whole rack as', 'Save set', set.name);
  if (name !== undefined) station.send({ kind: 'library-save-set', name });
}

export async function importFile(station: Station, file: File): Promise<void> {
  try {
    const base64 = await wholeFile(file, MAX_SET_BYTES);
    if (await mayLeavePatch(station)) station.send({ kind: 'library-import', fileName: file.name, base64 });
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
