// instruments/violin/kernels.ts declares the same functions.
export * from '../../../kernels/assembly/module';
export { driveResonators } from './body';
export { runStrings } from './strings';
