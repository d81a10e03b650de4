// Reads a waveguide for the window. Nothing here changes the sound: waveguide.ts leads to the update equations.
import { bytesOf } from '../../../kernels/assembly/rows';
import { INWARD } from './cell';
import { Junctions } from './junctions';
import { CELL_COUNT, HORIZONTAL, VERTICAL } from './layout';
import { sampleAt } from './rails';
import { Waveguide } from './waveguide';

function waveAt(waveguide: Waveguide, polarisation: i32, inward: bool, share: f64): f32 {
  const rails = waveguide.rails(polarisation);
  let position = share * (rails.length + waveguide.cellsLength());
  if (position <= rails.length)
    return inward ? sampleAt(rails.inward, rails.length - position) : sampleAt(rails.outward, position);
  position -= rails.length;
  let index = 0;
  while (index < CELL_COUNT - 1 && position > waveguide.cell(index).length())
    position -= waveguide.cell(index++).length();
  const cell = waveguide.cell(index);
  return inward
    ? cell.sampleAt(polarisation + INWARD, max(0, cell.length() - position))
    : cell.sampleAt(polarisation, position);
}

function seenWave(waveguide: Waveguide, inward: bool, share: f64): f32 {
  return Mathf.SQRT1_2 * (waveAt(waveguide, HORIZONTAL, inward, share) - waveAt(waveguide, VERTICAL, inward, share));
}

/**
 * Writes the inner ones of `points` displacements, and then as many swings, as instruments/snapshot.ts describes
 * them.
 */
export function showWaveguide(waveguide: Waveguide, rows: usize, points: i32): void {
  const half = 0.5 / (points - 1);
  for (let point = 1; point < points - 1; point++) {
    const share = 2 * half * point;
    store<f32>(rows + bytesOf(point), seenWave(waveguide, false, share) + seenWave(waveguide, true, share));
    // Each wave brings the displacement that lies behind it.
    const outward = seenWave(waveguide, false, share - half) - seenWave(waveguide, false, share + half);
    const inward = seenWave(waveguide, true, share + half) - seenWave(waveguide, true, share - half);
    store<f32>(rows + bytesOf(points + point), (outward + inward) / <f32>(2 * half * Math.PI));
  }
}

/** A bit for each fret above the stop that has pushed since this was last asked. */
export function takeContacts(junctions: Junctions): i32 {
  let bits = 0;
  for (let index = 0; index < junctions.count; index++) {
    const junction = junctions.at(index);
    if (junction.impulse > 0) bits |= 1 << (<i32>max(0, -12 * Math.log2(junction.share) - 0.25));
    junction.impulse = 0;
  }
  return bits;
}
