// What every instrument's module exports. This file only lists them:
// resonators.ts and mode-tuning.ts have the equations.
export { tuneStringModes } from './mode-tuning';
export { cullResonators, ringResonators } from './resonators';
export { addScaled, allocate, dot, staticEnd, useRegion, weightedDot } from './rows';
