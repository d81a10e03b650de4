// The drum kit's kernels. This file only lists them: drum.ts and cymbal.ts have the equations.
export * from '../../../kernels/assembly/module';
export { cascade, measureEnergy, pushContact, readContact, scaleModes } from './cymbal';
export { coupleDrum, createDrum, driveDrum, isMalletTouching, throwMallet } from './drum';
