// The guitars' kernels. This file only lists them: guitar.ts leads to the equations.
export * from '../../../kernels/assembly/module';
export { placeBottleneck } from './bottleneck';
export { coverTouch, createEntryPool, takeOverflow, uncoverTouch } from './cover';
export {
  addGuitarString,
  createGuitar,
  knockGuitar,
  playGuitar,
  resetGuitar,
  setGuitarBody,
  setGuitarDrivenModes,
} from './guitar';
export { placeHand } from './hands';
export { tuneLongitudinal } from './longitudinal';
export { dampPartials } from './partials';
export {
  bottleneckOf,
  clickString,
  createString,
  handOf,
  longitudinalOf,
  restartString,
  setStringAwake,
  setStringCoils,
  setStringCoupling,
  setStringFret,
  setStringGrid,
  setStringLosses,
  setStringRelaxation,
  setStringTension,
  setStringTouchCount,
  takeSquaredForce,
} from './string';
export {
  fadeTouch,
  resetTouch,
  setTouchDamping,
  setTouchForce,
  swellTouch,
  touchIsOver,
  touchIsSteady,
} from './touches';
