import { PAD_POINTS } from './layout';
import { Rails } from './rails';
import { Waveguide } from './waveguide';

/** Where a plectrum meets the string. */
@unmanaged
export class Pad {
  guide: Waveguide;
  /** As shares of the sounding length. */
  centre: f64;
  width: f64;
  /** The stroke's direction, a unit vector. */
  up: f64;
  across: f64;

  place(point: i32): f64 {
    return this.guide.placeOf(this.centre + this.width * ((point + 0.5) / PAD_POINTS - 0.5));
  }

  /** The string's place along the stroke. */
  displacement(): f64 {
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) {
      const place = this.place(point);
      sum += this.up * this.guide.vertical.displacementAt(place);
      sum += this.across * this.guide.horizontal.displacementAt(place);
    }
    return sum / PAD_POINTS;
  }

  overlap(rails: Rails, place: f64): f64 {
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) sum += rails.overlap(this.place(point), place);
    return sum / PAD_POINTS;
  }

  ownOverlap(): f64 {
    let sum: f64 = 0;
    for (let point = 0; point < PAD_POINTS; point++) {
      sum += this.up * this.up * this.overlap(this.guide.vertical, this.place(point));
      if (this.across != 0) sum += this.across * this.across * this.overlap(this.guide.horizontal, this.place(point));
    }
    return sum / PAD_POINTS;
  }

  push(wave: f64): void {
    for (let point = 0; point < PAD_POINTS; point++) {
      this.guide.vertical.push(this.place(point), <f32>((wave * this.up) / PAD_POINTS));
      if (this.across != 0) this.guide.horizontal.push(this.place(point), <f32>((wave * this.across) / PAD_POINTS));
    }
  }
}
