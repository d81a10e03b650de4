import type { ScoreState } from '../../main/score/protocol';
import { askName, askToSave } from '../frame/questions.svelte';
import type { Station } from '../station.svelte';
import { scoreEditorFor } from './score-editor.svelte';
import { upload } from './transfers';

/** Resolves with whether it was saved. */
export async function saveScore(station: Station, score: ScoreState, anew: boolean): Promise<boolean> {
  const needsName = !window.soundpost && (anew || !score.filed);
  const name = needsName
    ? await askName('Save the score as', 'Save in the library', score.name.replace(/\.score$/, ''))
    : undefined;
  if (needsName && name === undefined) return false;
  scoreEditorFor(station).send({ kind: 'score-save', anew: anew || needsName, name });
  return station.next((update) => (update.kind === 'score-saved' ? update.saved : undefined));
}

/** Asks the workstation, since this window may not have shown the score yet. */
export async function mayLeaveScore(station: Station): Promise<boolean> {
  scoreEditorFor(station).send({ kind: 'score-greet' });
  const score = await station.next((update) => (update.kind === 'score-state' ? update.state : undefined));
  return (
    !score.edited || askToSave(`${score.name} has changes that are not saved.`, () => saveScore(station, score, false))
  );
}

export async function openScore(station: Station, file: File): Promise<void> {
  if (await mayLeaveScore(station)) await upload(station, file);
}
