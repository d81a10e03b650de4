import { type ModelContext, NoteValues } from '../../context';
import type { Model } from '../../instrument';
import { NoteMarks } from '../../note-marks';
import type { ViolinGesture } from '../gestures';
import { STRING_COUNT } from '../kernel/layout';
import { sortOpenKeys, type ViolinValues } from '../parameters';
import { impedanceOf } from '../string/bowing-limits';

export type PlayedModel = Pick<Model<ViolinGesture>, 'perform'>;

/** What both hands go by. There is one bow, so the latest note's marks hold for all that sounds. */
export class Hands {
  readonly marks = new NoteMarks();
  /** The parameters as those marks change them. */
  values: ViolinValues;
  /** Lowest first. */
  readonly openKeys = Array.from({ length: STRING_COUNT }, () => 0);
  readonly impedances = new Float64Array(STRING_COUNT);
  private readonly noteValues: NoteValues<ViolinValues>;

  constructor(
    readonly model: PlayedModel,
    readonly context: ModelContext<ViolinValues>,
  ) {
    this.values = context.values;
    this.noteValues = new NoteValues(context);
  }

  get harmonics(): boolean {
    return this.values.harmonics === 'on';
  }

  get plucking(): boolean {
    return this.values.stroke === 'pizzicato' || this.values.stroke === 'col-legno';
  }

  /** Call after a change of the marks or of the parameters. */
  follow(): void {
    this.values = this.noteValues.of(this.marks);
    sortOpenKeys(this.context.openKeys, this.openKeys);
    for (let string = 0; string < STRING_COUNT; string++)
      this.impedances[string] = impedanceOf(this.values, this.openKeys, string);
  }
}
