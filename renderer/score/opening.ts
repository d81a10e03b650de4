import { ask } from '../frame/questions.svelte';
import type { Station } from '../station.svelte';
import { scoreEditorFor } from './score-editor.svelte';
import { upload } from './transfers';

/** Asks the workstation, since this window may not have shown the score yet. */
export async function mayLeaveScore(station: Station): Promise<boolean> {
  const { edited, name } = await new Promise<{ edited: boolean; name: string }>((resolve) => {
    const stop = station.listen((update) => {
      if (update.kind !== 'score-state') return;
      stop();
      resolve(update.state);
    });
    scoreEditorFor(station).send({ kind: 'score-greet' });
  });
  return !edited || ask(`${name} has changes that are not saved.`, 'Discard them');
}

export async function openScore(station: Station, file: File): Promise<void> {
  if (await mayLeaveScore(station)) await upload(station, file);
}
