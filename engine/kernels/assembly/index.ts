// Everything that TypeScript calls. ../kernels.ts declares the same functions.
export {
  aimCollidingString,
  collideString,
  createCollidingString,
  placeUnderPlectrum,
  refreshCollidingString,
  takeNeckImpulse,
} from './colliding-string';
export { staysClear } from './look-ahead';
export { addObstacle, clearObstacles, createObstacles, gapShare, settleObstacles, surveyObstacles } from './obstacles';
export { createPlectrum, isPlectrumTouching, liftPlectrum, placePlectrum, shapePlectrum } from './plectrum';
export { ringResonators, surveyResonators } from './resonators';
export { addScaled, allocate, dot, weightedDot } from './rows';
export { tuneStringModes } from './string-modes';
