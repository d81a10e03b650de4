// The violin's kernels. This file only lists them: strings.ts and body.ts have the equations.
export * from '../../../kernels/assembly/module';
export { runInstrument } from './body';
