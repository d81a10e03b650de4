// The guitar's slow work: solving its top, or measuring the level of its response.
import type { ImpulseResponse } from '../../dsp/impulse-response';
import type { Patch } from '../../patches/patch';
import type { Preparation } from '../instrument';
import { type BodyOrder, type BodySolution, solveBody } from './body-solution';
import { dataOf } from './data';
import { levellingOf } from './measured-body';
import type { GuitarValues } from './parameters';
import { topOf } from './top-design';

export type GuitarOrder =
  | { readonly body: 'plate'; readonly top: BodyOrder }
  | { readonly body: 'response'; readonly response: ImpulseResponse };

export function topOfPatch(patch: Patch): BodyOrder {
  return dataOf(patch).top ?? topOf(patch.parameters as GuitarValues);
}

export const guitarPreparation: Preparation<GuitarOrder, BodySolution | number> = {
  version: 1,
  orderFor(patch) {
    const { body } = patch.parameters as GuitarValues;
    const { response } = dataOf(patch);
    if (body === 'plate') return { body, top: topOfPatch(patch) };
    return body === 'response' && response ? { body, response } : undefined;
  },
  fulfil: (order) => (order.body === 'plate' ? solveBody(order.top) : levellingOf(order.response)),
};
