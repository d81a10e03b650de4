import type { ModelContext } from '../context';
import type { NoteMarks } from '../note-marks';
import { findImpedances } from './bow/bowing-limits';
import { STRING_COUNT } from './kernel/layout';
import { sortOpenKeys, type ViolinValues } from './parameters';
import { highestKeyOf } from './player/fingering';
import type { Member } from './section/members';

/** One instrument's values and strings: the patch's own, or those of a member of a section, which are scaled from them. */
export class Build {
  readonly values: ViolinValues;
  /** Lowest first. */
  readonly openKeys = Array.from({ length: STRING_COUNT }, () => 0);
  readonly impedances = new Float64Array(STRING_COUNT);
  private readonly numbers: Float64Array;

  constructor(
    private readonly context: ModelContext<ViolinValues>,
    readonly member?: Member,
  ) {
    const { layout } = context.settings;
    this.numbers = layout.defaults.slice();
    this.values = layout.viewOf(this.numbers) as ViolinValues;
  }

  /** The highest that it is usually given. */
  get highestKey(): number {
    return Math.min(highestKeyOf(this.openKeys), this.openKeys[0] + (this.member?.compass ?? Infinity)) | 0;
  }

  /** Call after a change of the parameters. A note's marks may have some of their own. */
  follow(marks?: NoteMarks): void {
    const { context, numbers, member, openKeys } = this;
    numbers.set(context.settings.numbers);
    marks?.overlay(numbers);
    sortOpenKeys(context.openKeys, openKeys);
    member?.scale(numbers, openKeys);
    findImpedances(this.values, openKeys, this.impedances);
  }
}
