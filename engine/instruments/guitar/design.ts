// What a guitar's model needs of a patch, apart from its values.
import { designConvolver } from '../../dsp/convolver';
import { tapsAt } from '../../dsp/impulse-response';
import { packDecayTables } from '../../patches/decay-tables';
import type { Patch } from '../../patches/patch';
import type { RenderFormat } from '../context';
import { preparedFor } from '../preparation';
import type { BodySolution } from './body/body-solution';
import { designPlateBody, type PlateBodyDesign } from './body/plate-body';
import { dataOf } from './data';
import { guitarPreparation } from './preparation';
import type { StringDesign } from '../guitar-family/string/string-design';
import { packStrengths } from '../../parts/mode-strengths';

/** -20 dBFS for a newton on the bridge. With a plate, full scale is this many pascals at a metre. */
const GAIN_PER_NEWTON = 0.1;
const FULL_SCALE_PRESSURE = 1.6;

export interface GuitarDesign {
  /** A score's own, in place of those that the parameters describe. */
  readonly strings?: readonly StringDesign[];
  /** It has at most one of these bodies. A response is a convolver's design for each channel. */
  readonly plate?: PlateBodyDesign;
  readonly response?: readonly Float64Array[];
  readonly bodyGain: number;
  readonly decayTables: Float64Array;
  readonly warning?: string;
}

export function designGuitar(patch: Patch, { rate }: RenderFormat): GuitarDesign {
  const { strings, top, topVolume = 1, modeStrengths } = dataOf(patch);
  const decayTables = packDecayTables(strings ? [] : patch.decayTables);
  const input = guitarPreparation.inputFor(patch);
  if (!input) {
    const lacksResponse = patch.parameters.body === 'response';
    const warning = lacksResponse ? `${patch.name} holds no measured response, so its strings play alone.` : undefined;
    return { strings, decayTables, bodyGain: GAIN_PER_NEWTON, warning };
  }
  const prepared = preparedFor(patch, guitarPreparation);
  if (input.body === 'response') {
    const response = tapsAt(input.response, rate).map(designConvolver);
    return { strings, decayTables, response, bodyGain: GAIN_PER_NEWTON * (prepared as number) };
  }
  const plate = designPlateBody(input.top, prepared as BodySolution, rate, !top, packStrengths(modeStrengths));
  return { strings, decayTables, plate, bodyGain: (topVolume * input.top.microphones[0][2]) / FULL_SCALE_PRESSURE };
}
