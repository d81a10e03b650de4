// instruments/drums/kernels.ts declares the same functions.
export * from './core';
export { coupleDrum, createDrum, driveDrum, isMalletTouching, throwMallet } from '../drums/drum';
export { tuneStringModes } from '../string-modes';
