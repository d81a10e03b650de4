import { packDecayTables } from '../../patches/decay-tables';
import type { Patch } from '../../patches/patch';
import type { Hertz } from '../../units';
import { FACTORY_BRIDGE } from '../bass/body/body-modes';
import type { RenderFormat } from '../context';
import { packBridge } from './body/bridge';
import type { WaveguideData } from './body/bridge-data';

/** Below this a high note is too few frames long to hold its cells, so the model runs at a multiple of the rate. */
const LOWEST_RATE: Hertz = 44100;

export interface WaveguideDesign {
  readonly decayTables: Float64Array;
  readonly bridge: Float64Array;
}

export function oversamplingAt(rate: Hertz): number {
  return Math.ceil(LOWEST_RATE / rate);
}

export function designWaveguideBass(patch: Patch, { rate }: RenderFormat): WaveguideDesign {
  const data = patch.data as WaveguideData | undefined;
  return {
    decayTables: packDecayTables(patch.decayTables),
    bridge: packBridge(data?.bridge.modes ?? FACTORY_BRIDGE, oversamplingAt(rate) * rate),
  };
}
