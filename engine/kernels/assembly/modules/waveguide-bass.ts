// instruments/waveguide-bass/kernels.ts declares the same functions.
export * from './core';
export { createPlectrum, isPlectrumTouching, liftPlectrum, placePlectrum, shapePlectrum } from '../plectrum';
export { createBridge, sizeBridge, stopBridge, surveyBridge } from '../waveguide-bass/bridge';
export {
  centreSaddles,
  createStrings,
  markJump,
  mountString,
  runStrings,
  setImpedance,
} from '../waveguide-bass/coupled-strings';
export {
  aimPad,
  createJunctions,
  paceJunctions,
  placeUnderPad,
  setJunction,
  setTouch,
  settleJunctions,
  takeImpulse,
} from '../waveguide-bass/junctions';
export { showWaveguide, takeContacts } from '../waveguide-bass/picture';
export { createWaves, forgetWaves, gatherWaves, landFinger, layWaves } from '../waveguide-bass/restop';
export { createTaps, moveTaps, rejoinTaps } from '../waveguide-bass/taps';
export {
  createWaveguide,
  holdWaveguide,
  setCell,
  setRails,
  setShelf,
  setSwirl,
  speedOf,
  surveyWaveguide,
} from '../waveguide-bass/waveguide';
