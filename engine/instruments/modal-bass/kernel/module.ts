// The modal bass's kernels. This file only lists them: colliding-string.ts has the equations.
export * from '../../../parts/kernel/module';
export {
  aimCollidingString,
  collideString,
  createCollidingString,
  displacementUnderPlectrum,
  refreshCollidingString,
  takeContacts,
  takeNeckImpulse,
} from './colliding-string';
export { staysClear } from './look-ahead';
export {
  addObstacle,
  clearObstacles,
  createObstacles,
  cullObstacles,
  gapShare,
  resetObstacles,
  settleObstacles,
} from './obstacles';
