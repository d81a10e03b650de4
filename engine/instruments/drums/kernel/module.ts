// instruments/drums/kernels.ts declares the same functions.
export * from '../../../kernels/assembly/module';
export { coupleDrum, createDrum, driveDrum, isMalletTouching, throwMallet } from './drum';
