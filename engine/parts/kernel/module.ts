// What a module exports if its strings are plucked by a plectrum. This file only lists them: plectrum.ts has the
// equations.
export * from '../../kernels/assembly/module';
export { createPlectrum, isPlectrumTouching, liftPlectrum, placePlectrum, shapePlectrum } from './plectrum';
