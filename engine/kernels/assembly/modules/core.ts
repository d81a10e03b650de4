// Each file in this folder is compiled to a module of its own, and each exports at least these.
// kernels.ts declares the same functions.
export { ringResonators, surveyResonators } from '../resonators';
export { addScaled, allocate, dot, weightedDot } from '../rows';
