// What the window's tools do to a score's text.
import { InputError } from '../../engine/errors';
import { editNotes } from '../../engine/score/edit/edit-notes';
import { withTrackAdded, withTrackRemoved } from '../../engine/score/edit/edit-tracks';
import type { EditResult } from '../../engine/score/edit/edits';
import type { Compiler } from '../../engine/score/edit/source';
import type { PatchFinder } from '../../engine/score/model/piece';
import { withHeading } from '../../engine/score/text/edit';
import type { TextChange } from './protocol';

function errorsIn(text: string, compile: Compiler): string[] {
  return compile(text).diagnostics.flatMap(({ severity, message }) => (severity === 'error' ? message : []));
}

export function changedText(text: string, change: TextChange, compile: Compiler, findPatch: PatchFinder): EditResult {
  switch (change.what) {
    case 'notes':
      return editNotes(text, change.edits, change.consents, compile);
    case 'add-track':
      return withTrackAdded(text, change.patch, findPatch(change.patch), compile);
    case 'remove-track':
      return { text: withTrackRemoved(text, change.track, compile) };
    case 'heading': {
      const { key, value } = change;
      const before = errorsIn(text, compile).length;
      const result = withHeading(text, key, key === 'title' ? `"${value.replace(/["“”„‟«»″＂]/g, "'")}"` : value);
      const errors = errorsIn(result, compile);
      if (errors.length > before) throw new InputError(`That would give the score an error: ${errors[0]}`);
      return { text: result };
    }
  }
}
