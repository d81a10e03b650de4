export * from '../../kernels/assembly/module';
export { createPlectrum, isPlectrumTouching, liftPlectrum, placePlectrum, shapePlectrum } from './plectrum';
