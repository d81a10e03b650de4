// The guitar's kernels. instruments/guitar/kernels.ts declares the same functions.
export * from '../../../kernels/assembly/module';
export { addGuitarWire, createGuitar, knockGuitar, playGuitar, setGuitarBody } from './guitar';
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
} from './string';
export {
  addTouchNode,
  clearTouchPlace,
  setTouchDamping,
  setTouchEnvelope,
  setTouchForce,
  touchIsOver,
  touchIsSteady,
  touchLevel,
} from './touches';
