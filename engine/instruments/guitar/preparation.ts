// The guitar's slow work: solving its top, or measuring the level of its response.
import type { ImpulseResponse } from '../../dsp/impulse-response';
import type { Patch } from '../../patches/patch';
import type { Preparation } from '../instrument';
import { type BodyDesignInput, type BodySolution, solveBody } from './body/body-solution';
import { boundsOf } from './body/plate/outline';
import { levellingOf } from './body/response-level';
import { BRIDGE_AT, microphonesOver, topOf } from './body/top-design';
import { dataOf } from './data';
import type { GuitarValues } from './parameters';

export type GuitarDesignInput =
  | { readonly body: 'plate'; readonly top: BodyDesignInput }
  | { readonly body: 'response'; readonly response: ImpulseResponse };

/** A patch's top has to play live, and its modes reach some 7 kHz. Above the last, the top moves as a plain mass. */
const MODES = { patch: 126, score: 254 };

export function topOfPatch(patch: Patch): BodyDesignInput {
  const values = patch.parameters as GuitarValues;
  const own = dataOf(patch).top;
  if (!own) return { ...topOf(values), modes: MODES.patch, microphones: microphonesOver([0, 0], values) };
  const { left, bottom, width, height } = boundsOf(own.plate.edges);
  const microphones = microphonesOver([left + BRIDGE_AT * width, bottom + height / 2], values);
  return { ...own, modes: MODES.score, microphones };
}

export const guitarPreparation: Preparation<GuitarDesignInput, BodySolution | number> = {
  version: 1,
  inputFor(patch) {
    const { body } = patch.parameters as GuitarValues;
    const { response } = dataOf(patch);
    if (body === 'plate') return { body, top: topOfPatch(patch) };
    return body === 'response' && response ? { body, response } : undefined;
  },
  solve: (input) => (input.body === 'plate' ? solveBody(input.top) : levellingOf(input.response)),
};
