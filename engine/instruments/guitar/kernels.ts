import { WASM_BASE64 } from '../../kernels/compiled/guitar';
import { type Address, type CoreFunctions, Kernels } from '../../kernels/kernels';

/** The exports of kernels/assembly/modules/guitar.ts. */
interface GuitarFunctions extends CoreFunctions {
  createGuitar(body: Address, places: Address, periodSquared: number): Address;
  addGuitarWire(guitar: Address, wire: Address): void;
  setGuitarBody(guitar: Address, modeCount: number, cavityStiffness: number): void;
  knockGuitar(guitar: Address, force: number, frames: number): void;
  playGuitar(guitar: Address, strings: number, left: Address, right: Address, frames: number): void;

  createWire(cells: Address, touches: Address, steadyShare: number, leftoverKeep: number, biasKeep: number): Address;
  setWireGrid(wire: Address, cellCount: number, substeps: number, fretCount: number): void;
  setWireFret(wire: Address, index: number, node: Address, crown: number): void;
  setWireLosses(wire: Address, keepUp: number, keepAcross: number, up: number, across: number, friction: number): void;
  setWireTension(wire: Address, tension: number): void;
  setWireCoupling(wire: Address, perpendicular: number, parallel: number, feedback: number, volume: number): void;
  setWireTouchCount(wire: Address, count: number): void;
  setWireAwake(wire: Address, awake: number): void;
  restartWire(wire: Address, softly: number): void;
  takeWireSquares(wire: Address): number;

  clearTouchPlace(touch: Address): void;
  addTouchNode(touch: Address, node: Address, forceShare: number, cover: number, link: number): void;
  setTouchForce(touch: Address, up: number, across: number): void;
  setTouchDamping(touch: Address, drag: number, smoothing: number): void;
  setTouchEnvelope(touch: Address, level: number, rise: number, hold: number, fall: number): void;
  touchLevel(touch: Address): number;
  touchIsOver(touch: Address): number;
  touchIsSteady(touch: Address): number;
}

export type GuitarKernels = Kernels<GuitarFunctions>;

export function newGuitarKernels(bytes: number): GuitarKernels {
  return new Kernels(WASM_BASE64, bytes);
}
