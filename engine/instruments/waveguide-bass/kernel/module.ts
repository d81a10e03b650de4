// instruments/waveguide-bass/kernels.ts declares the same functions.
export * from '../../../parts/kernel/module';
export { createBridge, sizeBridge, stopBridge, surveyBridge } from './bridge';
export { centreSaddles, createStrings, markJump, mountString, runStrings, setImpedance } from './coupled-strings';
export {
  aimPad,
  createJunctions,
  paceJunctions,
  placeUnderPad,
  setJunction,
  setTouch,
  settleJunctions,
  takeImpulse,
} from './junctions';
export { createWaves, forgetWaves, gatherWaves, landFinger, layWaves } from './restop';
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
  surveyWaveguide,
} from './waveguide';
