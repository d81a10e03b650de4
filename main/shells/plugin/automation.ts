// Keeps a DAW's controls and the host's parameters in step, on the audio thread. A move is heard on its frame,
// and the session is told afterwards, as it is of a learned controller.
import { clamp } from '../../../engine/dsp/scalar';
import type { Host } from '../../../engine/host/host';
import type { Strip } from '../../../engine/host/mixer/strip';
import { HostRecord, LAYOUTS, MASTER_LAYOUT, Sent } from '../../../engine/host/records';
import { isAutomatable } from '../../../engine/patches/travel';
import { PERCENT } from '../../../engine/units';
import type { Block } from './block';
import { DAW_CONTROLS, rangeOf } from './controls';

export const NO_TARGET = -1;
const INDEX_BITS = 16;
/** A DAW holds a value in single precision, and 60 must not come back as 60.000004. */
const DIGITS = 4;

/** One number, so that a slot's can be shared between threads. */
export function targetOf(layout: number, index: number): number {
  return (layout << INDEX_BITS) | index;
}

class Range {
  min = NaN;
  max = NaN;
  logarithmic = false;
  /** Values are rounded to one over this. */
  grid = NaN;
}

const RANGES = LAYOUTS.map(({ parameters }) =>
  parameters.map((parameter) => {
    if (!isAutomatable(parameter)) return undefined;
    const { min, max, whole } = rangeOf(parameter);
    const logarithmic = parameter.kind === 'quantity' && parameter.scale === 'logarithmic';
    const grid = whole ? 1 : 10 ** (DIGITS - Math.floor(Math.log10(logarithmic ? min : max - min)));
    return Object.assign(new Range(), { min, max, logarithmic, grid });
  }),
);

const TARGETS = Int32Array.from(DAW_CONTROLS, ({ target }) =>
  target ? targetOf(target.layout, target.index) : NO_TARGET,
);
const SLOTS = Int32Array.from(DAW_CONTROLS, ({ slot }) => slot ?? NO_TARGET);

export class Automation {
  /** The value that the DAW knows each control's parameter to have, and which parameter that was. */
  private readonly known = new Float64Array(DAW_CONTROLS.length).fill(NaN);
  private readonly knownTargets = TARGETS.slice();
  private readonly change = new HostRecord();

  /** `slots` has each slot's target, and is written by the main thread. */
  constructor(
    private readonly host: Host,
    private readonly slots: Int32Array,
  ) {}

  /** Has every value reported again. */
  forget(): void {
    this.known.fill(NaN);
  }

  /** Comes before a block is rendered. A control of another instrument than the strip's does nothing. */
  follow(block: Block, strip: Strip): void {
    const { change, host } = this;
    for (let move = 0; move < block.moves; move++) {
      const control = block.controlOf(move);
      const target = control < TARGETS.length ? this.targetOf(control) : NO_TARGET;
      const layout = target >> INDEX_BITS;
      const index = target - (layout << INDEX_BITS);
      const range = target === NO_TARGET ? undefined : RANGES[layout][index];
      let value = block.positionOf(move);
      if (!range || !this.storedFor(layout, strip) || Number.isNaN(value)) continue;
      const { min, max, grid } = range;
      if (SLOTS[control] !== NO_TARGET)
        value = range.logarithmic ? min * (max / min) ** (value * PERCENT) : min + (max - min) * value * PERCENT;
      change.set(Sent.change, strip.id, layout, index).value = clamp(Math.round(value * grid) / grid, min, max);
      this.known[control] = change.value;
      this.knownTargets[control] = target;
      host.sequencer.add(change, block.offsetOf(move));
      host.mixer.context.reporter.turned(change);
    }
  }

  /** Comes after it, and so finds what the editor, a new patch or a learned controller has changed. */
  report(block: Block, strip: Strip): void {
    const { known, knownTargets } = this;
    for (let control = 0; control < known.length; control++) {
      const target = this.targetOf(control);
      const layout = target >> INDEX_BITS;
      const index = target - (layout << INDEX_BITS);
      const stored = target === NO_TARGET ? undefined : this.storedFor(layout, strip);
      if (!stored) known[control] = NaN;
      if (!stored || (stored[index] === known[control] && target === knownTargets[control])) continue;
      let value = (known[control] = stored[index]);
      knownTargets[control] = target;
      const range = RANGES[layout][index];
      if (range && SLOTS[control] !== NO_TARGET) {
        const { min, max } = range;
        value =
          (range.logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min)) / PERCENT;
      }
      block.report(control, value);
    }
  }

  private targetOf(control: number): number {
    return SLOTS[control] === NO_TARGET ? TARGETS[control] : this.slots[SLOTS[control]];
  }

  private storedFor(layout: number, strip: Strip): Float64Array | undefined {
    return layout === MASTER_LAYOUT ? this.host.mixer.master.settings.stored : strip.storedFor(layout);
  }
}
