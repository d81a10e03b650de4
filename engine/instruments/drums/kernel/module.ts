// The drum kit's kernels. This file only lists them: drum.ts has the equations.
export * from '../../../kernels/assembly/module';
export { coupleDrum, createDrum, driveDrum, isMalletTouching, throwMallet } from './drum';
