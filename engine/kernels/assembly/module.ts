// Each file in this folder is compiled to a module of its own, and each exports at least these.
// kernels.ts declares the same functions.
export { tuneStringModes } from './mode-tuning';
export { ringResonators, surveyResonators } from './resonators';
export { addScaled, allocate, dot, weightedDot } from './rows';
