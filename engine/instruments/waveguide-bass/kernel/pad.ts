// A plectrum's width, as PAD_POINTS points that share its force equally:
//
//   displacement = the mean over the points of (up * vertical + across * horizontal)
//
// and each point sends wave / PAD_POINTS along the stroke, as junctions.ts describes. This is derived here.
import { PAD_POINTS } from './layout';
import { Rails } from './rails';
import { Waveguide } from './waveguide';

/** Where a plectrum meets the string. */
@unmanaged
export class Pad {
  waveguide: Waveguide;
  /** As shares of the sounding length. */
  centre: f64;
  width: f64;
  /** The stroke's direction, a unit vector. */
  up: f64;
  across: f64;

  position(point: i32): f64 {
    return this.waveguide.positionOf(this.centre + this.width * ((point + 0.5) / PAD_POINTS - 0.5));
  }

  /** The string's displacement along the stroke. */
  displacement(): f64 {
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) {
      const position = this.position(point);
      sum += this.up * this.waveguide.vertical.displacementAt(position);
      sum += this.across * this.waveguide.horizontal.displacementAt(position);
    }
    return sum / PAD_POINTS;
  }

  overlap(rails: Rails, position: f64): f64 {
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) sum += rails.overlap(this.position(point), position);
    return sum / PAD_POINTS;
  }

  ownOverlap(): f64 {
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) {
      sum += this.up * this.up * this.overlap(this.waveguide.vertical, this.position(point));
      if (this.across != 0)
        sum += this.across * this.across * this.overlap(this.waveguide.horizontal, this.position(point));
    }
    return sum / PAD_POINTS;
  }

  push(wave: f64): void {
    for (let point = 0; point < PAD_POINTS; point++) {
      this.waveguide.vertical.push(this.position(point), <f32>((wave * this.up) / PAD_POINTS));
      if (this.across != 0)
        this.waveguide.horizontal.push(this.position(point), <f32>((wave * this.across) / PAD_POINTS));
    }
  }
}
