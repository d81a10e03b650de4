// A plugin's assignable slots, through which a DAW automates the controls that it has no names for.
import { EventEmitter } from 'node:events';
import { InputError } from '../../engine/errors';
import type { Control } from '../../engine/host/mixer/edits';
import { declarationsOf } from '../../engine/host/sets/session-state';
import type { SetStrip } from '../../engine/host/sets/set';
import { declarationOf } from '../../engine/patches/parameters';
import { isAutomatable } from '../../engine/patches/travel';

export const SLOT_COUNT = 16;

/** One for a control that the present instrument lacks waits for an instrument that has it. */
export type SlotTarget = Pick<Control, 'scope' | 'key'> | null;

export class Slots extends EventEmitter<{ change: [] }> {
  targets: readonly SlotTarget[] = Array.from({ length: SLOT_COUNT }, () => null);

  load(targets: readonly SlotTarget[]): void {
    this.targets = this.targets.map((_, slot) => targets.at(slot) ?? null);
    this.emit('change');
  }

  /** A control has one slot at most. With none, it is freed. */
  assign(strip: SetStrip, { scope, key }: NonNullable<SlotTarget>, slot: number | null): void {
    const parameter = declarationOf(declarationsOf(strip, scope), key);
    if (!isAutomatable(parameter)) throw new InputError(`${parameter.label} cannot be automated.`);
    this.load(
      this.targets.map((target, place) =>
        place === slot ? { scope, key } : target?.scope === scope && target.key === key ? null : target,
      ),
    );
  }
}
