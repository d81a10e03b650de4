// The guitar's kernels. This file only lists them: guitar.ts leads to the equations.
export * from '../../../kernels/assembly/module';
export { coverTouch, createEntryPool, takeOverflow, uncoverTouch } from './cover';
export { addGuitarString, createGuitar, knockGuitar, playGuitar, resetGuitar, setGuitarBody } from './guitar';
export {
  createString,
  restartString,
  setStringAwake,
  setStringCoupling,
  setStringFret,
  setStringGrid,
  setStringLosses,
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
