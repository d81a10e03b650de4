// A slide, which stops a string anywhere between two nodes. With y the displacement under it, by linear interpolation,
//
//   force[n] = -stiffness * (y[n + 1] + 2 * y[n] + y[n - 1]) / 4
//
// in both polarisations. This spring is derived here. It is centred in time, so it is lossless and stable at any stiffness.
import { ACROSS, NODE_DISPLACEMENT } from './layout';
import { addVelocity, mobilityOf, velocityOf } from './nodes';

@unmanaged
export class Bottleneck {
  /** y[n - 1], as far apart as the polarisations of a node. */
  earlierUp: f32;
  secondShare: f32;
  earlierAcross: f32;
  /** N/m, or 0 while it is off the string. */
  stiffness: f32;
  first: usize;
  second: usize;
}

export function placeBottleneck(
  slide: Bottleneck,
  first: usize,
  second: usize,
  secondShare: f32,
  stiffness: f32,
): void {
  if (slide.stiffness == 0) slide.earlierUp = slide.earlierAcross = 0;
  slide.first = first;
  slide.second = second;
  slide.secondShare = secondShare;
  slide.stiffness = stiffness;
}

export function holdAtBottleneck(slide: Bottleneck): void {
  const secondShare = slide.secondShare;
  const firstShare: f32 = 1 - secondShare;
  const firstMobility = firstShare * mobilityOf(slide.first);
  const secondMobility = secondShare * mobilityOf(slide.second);
  const strength = <f32>-1 / (<f32>4 / slide.stiffness + firstShare * firstMobility + secondShare * secondMobility);
  for (let lane: usize = 0; lane <= <usize>ACROSS; lane += ACROSS) {
    const first = slide.first + lane;
    const second = slide.second + lane;
    const next = firstShare * load<f32>(first, NODE_DISPLACEMENT) + secondShare * load<f32>(second, NODE_DISPLACEMENT);
    const now = next - firstShare * velocityOf(first) - secondShare * velocityOf(second);
    const force = strength * (next + now + now + load<f32>(changetype<usize>(slide) + lane));
    store<f32>(changetype<usize>(slide) + lane, now);
    addVelocity(first, force * firstMobility);
    addVelocity(second, force * secondMobility);
  }
}
