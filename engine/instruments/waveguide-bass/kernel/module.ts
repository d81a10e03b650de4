// The waveguide bass's kernels. This file only lists them: coupled-strings.ts leads to the equations.
export * from '../../../parts/kernel/module';
export { createBridge, measureBridge, sizeBridge, stopBridge } from './bridge';
export { centreSaddles, createStrings, markJump, mountString, runStrings, setImpedance } from './coupled-strings';
export {
  aimPad,
  createJunctions,
  displacementUnderPad,
  placeHand,
  setHand,
  setJunction,
  setSpeedBound,
  settleJunctions,
  setTouch,
  takeImpulse,
} from './junctions';
export { clearWaves, createWaves, landFinger, restoreWaves, saveWaves } from './restop';
export { showWaveguide, takeContacts } from './snapshot';
export { createTaps, moveTaps, rejoinTaps } from './taps';
export {
  createWaveguide,
  holdWaveguide,
  measureWaveguide,
  setCell,
  setRails,
  setShelf,
  setSwirl,
  speedOf,
} from './waveguide';
