// instruments/modal-bass/kernels.ts declares the same functions.
export * from '../../../parts/kernel/module';
export {
  aimCollidingString,
  collideString,
  createCollidingString,
  placeUnderPlectrum,
  refreshCollidingString,
  takeContacts,
  takeNeckImpulse,
} from './colliding-string';
export { staysClear } from './look-ahead';
export { addObstacle, clearObstacles, createObstacles, gapShare, settleObstacles, surveyObstacles } from './obstacles';
