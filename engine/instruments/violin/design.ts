// What a violin's model needs of a patch, apart from its values.
import { packDecayTables } from '../../patches/decay-tables';
import type { Patch } from '../../patches/patch';
import type { RenderFormat } from '../context';
import { designMeasuredBody } from './body/measured-body';
import type { ViolinData } from './parameters';
import { packStrengths } from '../../parts/mode-strengths';

export interface ViolinDesign {
  readonly decayTables: Float64Array;
  readonly modeStrengths: Float64Array;
  /** A convolver's design for each channel. */
  readonly response: readonly Float64Array[] | undefined;
}

export function designViolin(patch: Patch, { rate }: RenderFormat): ViolinDesign {
  const data = patch.data as ViolinData | undefined;
  return {
    decayTables: packDecayTables(patch.decayTables),
    modeStrengths: packStrengths(data?.modeStrengths),
    response: data?.response && designMeasuredBody(data.response, rate),
  };
}
