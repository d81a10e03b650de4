// The waveguide bass's kernels. This file only lists them: coupled-strings.ts leads to the equations.
export * from '../../../parts/kernel/module';
export { createBridge, sizeBridge, stopBridge, measureBridge } from './bridge';
export { centreSaddles, createStrings, markJump, mountString, runStrings, setImpedance } from './coupled-strings';
export {
  aimPad,
  createJunctions,
  setSpeedBound,
  displacementUnderPad,
  setJunction,
  setTouch,
  settleJunctions,
  takeImpulse,
} from './junctions';
export { createWaves, clearWaves, saveWaves, landFinger, restoreWaves } from './restop';
export { showWaveguide, takeContacts } from './snapshot';
export { createTaps, moveTaps, rejoinTaps } from './taps';
export {
  createWaveguide,
  holdWaveguide,
  setCell,
  setRails,
  setShelf,
  setSwirl,
  speedOf,
  measureWaveguide,
} from './waveguide';
