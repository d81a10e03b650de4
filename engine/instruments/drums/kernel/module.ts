// The drum kit's kernels. This file only lists them: drum.ts, cymbal.ts and wires.ts have the equations.
export * from '../../../kernels/assembly/module';
export { cascade, measureEnergy, pushContact, readContact, scaleModes } from './cymbal';
export { coupleDrum, createDrum, driveDrum, isMalletTouching, ringCoupledHeads, throwMallet } from './drum';
export { createWires, seedWires, setWires, stepWires, stillWires } from './wires';
