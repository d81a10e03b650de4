// The guitar's kernels. This file only lists them: guitar.ts leads to the equations.
export * from '../../../kernels/assembly/module';
export { addGuitarString, createGuitar, knockGuitar, playGuitar, setGuitarBody } from './guitar';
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
  addTouchNode,
  clearTouchNodes,
  setTouchDamping,
  setTouchEnvelope,
  setTouchForce,
  touchIsOver,
  touchIsSteady,
  touchLevel,
} from './touches';
