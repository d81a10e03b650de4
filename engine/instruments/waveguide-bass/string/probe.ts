import type { Radians } from '../../../units';

/** One frequency, and what each part of a string's loop has found that it does to it. */
export class Probe {
  radiansPerFrame: Radians = 0;
  /** How much later than from a rigid end a wave comes back from the bridge, and from the loss filter. */
  bridgeLag: Radians = 0;
  lossLag: Radians = 0;
  /** The frames that it takes through all the cells, one way. */
  cellsDelay = 0;
}
