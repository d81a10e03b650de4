// All the strings of a bass and their bridge, advanced together. In each frame the waves move (waveguide.ts), the
// bridge finds its forces (bridge.ts), each port reflects, and then the contacts act (junctions.ts). The reflection is
//
//   saddle  += 2 * (the arriving wave's velocity) - force / impedance
//   outward  = saddle - inward
//
// Strings that end on one admittance matrix are from Nika 2017, section 6.1. This reflection, which holds for
// displacement waves on strings of unequal impedance, is derived here.
import { allocate, bytesOf } from '../../../kernels/assembly/rows';
import { Bridge } from './bridge';
import { Junctions, scatter } from './junctions';
import { HORIZONTAL, MAX_PORTS, POLARISATIONS, VERTICAL } from './layout';
import { Rails } from './rails';
import { Taps } from './taps';
import { Waveguide } from './waveguide';

/** A saddle that is pulled sideways rocks, so the piezo under it feels this share of that force. */
const PIEZO_SIDEWAYS: f32 = 0.3;

@unmanaged
export class CoupledString {
  waveguide: Waveguide;
  junctions: Junctions;
  taps: Taps;
  /** One over the wave impedance. */
  admittance: f32;
  lastPressure: f32;
  /** A gesture has replaced the string's shape, which a real hand would have done too slowly for the piezo. */
  jumped: bool;
}

function stringAt(strings: usize, index: i32): CoupledString {
  return changetype<CoupledString>(strings + <usize>index * offsetof<CoupledString>());
}

export function createStrings(): usize {
  return allocate((MAX_PORTS / POLARISATIONS) * <i32>offsetof<CoupledString>());
}

export function mountString(strings: usize, index: i32, junctions: Junctions, taps: Taps): CoupledString {
  const string = stringAt(strings, index);
  string.waveguide = junctions.waveguide;
  string.junctions = junctions;
  string.taps = taps;
  return string;
}

export function setImpedance(string: CoupledString, impedance: f64, rate: f64): void {
  string.admittance = <f32>(1 / impedance);
  string.waveguide.forceGain = 1 / (2 * impedance * rate);
}

export function markJump(string: CoupledString): void {
  string.jumped = true;
}

/** For when the bridge has been stopped. */
export function centreSaddles(waveguide: Waveguide): void {
  waveguide.vertical.saddle = waveguide.horizontal.saddle = 0;
}

/** The force is Z (v+ - v-) and the saddle moves by v+ + v-, whatever the impedances of the other strings. */
function reflect(rails: Rails, force: f32, admittance: f32): void {
  rails.saddle += 2 * rails.bridgeVelocity - force * admittance;
  store<f32>(rails.outward, rails.saddle - rails.atBridge);
}

/** Fills each string's taps, and `piezo` with the change of the force on the saddles, in newton-seconds a frame. */
export function runStrings(strings: usize, bridge: Bridge, piezo: usize, frames: i32): void {
  const count = bridge.portCount / POLARISATIONS;
  for (let frame = 0; frame < frames; frame++) {
    bridge.anticipate();
    for (let index = 0; index < count; index++) {
      const waveguide = stringAt(strings, index).waveguide;
      waveguide.advance();
      bridge.receive(POLARISATIONS * index + VERTICAL, waveguide.vertical.bridgeVelocity);
      bridge.receive(POLARISATIONS * index + HORIZONTAL, waveguide.horizontal.bridgeVelocity);
    }
    bridge.solve();
    let change: f32 = 0;
    for (let index = 0; index < count; index++) {
      const string = stringAt(strings, index);
      const up = bridge.forceAt(POLARISATIONS * index + VERTICAL);
      const across = bridge.forceAt(POLARISATIONS * index + HORIZONTAL);
      reflect(string.waveguide.vertical, up, string.admittance);
      reflect(string.waveguide.horizontal, across, string.admittance);
      const pressure = up + PIEZO_SIDEWAYS * across;
      if (!string.jumped) change += pressure - string.lastPressure;
      string.lastPressure = pressure;
      string.jumped = false;
      scatter(string.junctions, frame);
      string.taps.listen(frame);
    }
    store<f32>(piezo + bytesOf(frame), change);
  }
}
