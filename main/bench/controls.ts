// The controls that the benchmarks sweep.
import type { Control } from '../../engine/host/mixer/edits';
import { MASTER_PARAMETERS, STRIP_PARAMETERS } from '../../engine/host/parameters';
import type { RackSet } from '../../engine/host/sets/set';
import { instrumentById } from '../../engine/instruments/registry';
import { clamp } from '../../engine/dsp/scalar';
import type { Declarations, ParameterValues, Quantity } from '../../engine/patches/parameters';
import { travelOf } from '../../engine/patches/travel';
import type { Sender } from '../audio/sender';
import { BLOCKS_PER_STRIKE } from './timing';

/** A sweep stays near the patch's own value, so that the sound that is rendered costs what it did. */
const REACH = 0.04;
/** About 60 turns a second, as from a mouse or a pedal. */
export const BLOCKS_PER_TURN = 6;

export interface Sweep extends Control {
  readonly parameter: Quantity;
  /** The middle of its travel, from 0 to 1. */
  readonly centre: number;
}

/** All that glide, but for those that need a new design. A pedal or a wheel can be given any of them. */
function sweepsOf(
  strip: number,
  scope: Control['scope'],
  declarations: Declarations,
  values: ParameterValues,
): Sweep[] {
  return Object.entries(declarations).flatMap(([key, parameter]) => {
    if (parameter.kind !== 'quantity' || parameter.scale === 'integer' || parameter.invalidates === 'design') return [];
    return {
      strip,
      scope,
      key,
      parameter,
      centre: clamp(travelOf(parameter, Number(values[key])), 2 * REACH, 1 - 2 * REACH),
    };
  });
}

export function instrumentSweeps({ strips }: RackSet, strip: number): Sweep[] {
  const { instrument, parameters } = strips[strip].patch;
  return sweepsOf(strip, 'patch', instrumentById(instrument).parameters, parameters);
}

export function mixSweeps({ strips, master }: RackSet): Sweep[] {
  return [
    ...sweepsOf(0, 'strip', STRIP_PARAMETERS, strips[0].settings),
    ...sweepsOf(0, 'master', MASTER_PARAMETERS, master),
  ];
}

/** Turns it to where it is at that block. It goes there and back once in each strike, and block 0 is its centre. */
export function turn(sender: Sender, { strip, scope, key, parameter, centre }: Sweep, block: number): void {
  const { min, max, scale } = parameter;
  const travel = centre + REACH * Math.sin((2 * Math.PI * block) / BLOCKS_PER_STRIKE);
  const value = scale === 'logarithmic' ? min * (max / min) ** travel : min + (max - min) * travel;
  sender.command({ kind: 'change', change: { strip, scope, key, value } });
}
