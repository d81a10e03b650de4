// The guitar's kernels. instruments/guitar/kernels.ts declares the same functions.
export * from './core';
export { addGuitarWire, createGuitar, knockGuitar, playGuitar, setGuitarBody } from '../guitar/guitar';
export {
  createWire,
  restartWire,
  setWireAwake,
  setWireCoupling,
  setWireFret,
  setWireGrid,
  setWireLosses,
  setWireTension,
  setWireTouchCount,
  takeWireSquares,
} from '../guitar/string';
export {
  addTouchNode,
  clearTouchPlace,
  setTouchDamping,
  setTouchEnvelope,
  setTouchForce,
  touchIsOver,
  touchIsSteady,
  touchLevel,
} from '../guitar/touches';
