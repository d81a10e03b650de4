// Reads a waveguide for the window. Nothing here changes the sound.
import { bytesOf } from '../../../kernels/assembly/rows';
import { INWARD } from './cell';
import { Junctions } from './junctions';
import { CELL_COUNT, HORIZONTAL, VERTICAL } from './layout';
import { sampleAt } from './rails';
import { Waveguide } from './waveguide';

function waveAt(guide: Waveguide, polarisation: i32, inward: bool, share: f64): f32 {
  const rails = guide.rails(polarisation);
  let place = share * (rails.length + guide.cellsLength());
  if (place <= rails.length)
    return inward ? sampleAt(rails.inward, rails.length - place) : sampleAt(rails.outward, place);
  place -= rails.length;
  let index = 0;
  while (index < CELL_COUNT - 1 && place > guide.cell(index).length()) place -= guide.cell(index++).length();
  const cell = guide.cell(index);
  return inward
    ? cell.sampleAt(polarisation + INWARD, max(0, cell.length() - place))
    : cell.sampleAt(polarisation, place);
}

function seenWave(guide: Waveguide, inward: bool, share: f64): f32 {
  return Mathf.SQRT1_2 * (waveAt(guide, HORIZONTAL, inward, share) - waveAt(guide, VERTICAL, inward, share));
}

/** Writes the inner ones of `points` places, and then as many swings, as instruments/picture.ts describes them. */
export function showWaveguide(guide: Waveguide, rows: usize, points: i32): void {
  const half = 0.5 / (points - 1);
  for (let point = 1; point < points - 1; point++) {
    const share = 2 * half * point;
    store<f32>(rows + bytesOf(point), seenWave(guide, false, share) + seenWave(guide, true, share));
    // Each wave brings the displacement that lies behind it.
    const outward = seenWave(guide, false, share - half) - seenWave(guide, false, share + half);
    const inward = seenWave(guide, true, share + half) - seenWave(guide, true, share - half);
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
