// instruments/violin/kernels.ts declares the same functions.
export * from './core';
export { driveResonators } from '../violin/body';
export { runStrings } from '../violin/strings';
