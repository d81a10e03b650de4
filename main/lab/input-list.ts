// The files that have been added to the lab, and which of their takes are left out.
import { InputError } from '../../engine/errors';
import { MAX_FILES } from '../../engine/lab/job';
import type { Survey, TakeSummary } from '../../engine/lab/survey';
import { type LabFile, MAX_FILE_BYTES } from '../jobs/lab-jobs';
import type { FileState } from './protocol';

export interface InputFile {
  readonly id: number;
  file: LabFile;
  survey?: Survey;
}

const MOST_BYTES = 2 * MAX_FILE_BYTES;

export class InputList {
  files: readonly InputFile[] = [];
  private nextId = 1;

  get state(): FileState[] {
    return this.files.map(({ id, file, survey }) => ({
      id,
      name: file.name,
      takes:
        survey?.takes.map(({ kind, label, from, to, warnings }) => {
          const skipped = file.skipped.some((span) => span.from <= from && from < span.to);
          return { kind, label, from, to, warnings, skipped };
        }) ?? null,
    }));
  }

  add(file: LabFile): InputFile {
    const bytes = this.files.reduce((total, each) => total + each.file.bytes.length, file.bytes.length);
    if (this.files.length >= MAX_FILES || bytes > MOST_BYTES) {
      throw new InputError(
        `${file.name}: the lab holds at most ${MAX_FILES} files and ${MOST_BYTES / 2 ** 30} GB. Remove some.`,
      );
    }
    const added = { id: this.nextId++, file };
    this.files = [...this.files, added];
    return added;
  }

  remove(id: number): void {
    this.files = this.files.filter((each) => each.id !== id);
  }

  get(id: number): InputFile {
    const found = this.files.find((each) => each.id === id);
    if (!found) throw new InputError('That file is no longer in the lab.');
    return found;
  }

  takeOf(id: number, index: number): TakeSummary {
    const take = this.get(id).survey?.takes.at(index);
    if (!take) throw new InputError('That file has no such take.');
    return take;
  }

  skip(id: number, index: number, skipped: boolean): void {
    const input = this.get(id);
    const { from, to } = this.takeOf(id, index);
    const others = input.file.skipped.filter((span) => from < span.from || from >= span.to);
    input.file = { ...input.file, skipped: skipped ? [...others, { from, to }] : others };
  }
}
