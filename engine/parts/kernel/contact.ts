// A one-sided spring with a dashpot, between a string and something that it touches. For a spring k that relaxes in
// tau frames, with relief = k * max(0, tau - 1) / 2,
//
//   force[n] = max(0, k * depth[n] + relief * (depth[n] - depth[n - 2]))
//
// It is derived here, in place of the rigid fret of Nika 2014, section 3.4. The force is taken from the depth at the
// end of the frame, and the dashpot is centred in time. Such a spring never returns more work than it stored, whatever
// its stiffness, so contact cannot add energy.

@unmanaged
export class Contact {
  /** Newtons for each metre of depth at the end of the frame. */
  stiffness: f64;
  /** Newtons that the dashpot takes off for each metre of depth two frames ago. */
  relief: f64;
  depth: f64;
  earlierDepth: f64;

  /** The implicit spring already damps like a relaxation time of one frame, so the dashpot adds only the rest. */
  setMaterial(stiffness: f64, relaxationFrames: f64): void {
    this.relief = (stiffness * Math.max(0, relaxationFrames - 1)) / 2;
    this.stiffness = stiffness + this.relief;
  }

  restAt(depth: f64): void {
    this.depth = depth;
    this.earlierDepth = depth;
  }

  /** The depth at which the force starts in this frame. */
  threshold(): f64 {
    return (this.relief * this.earlierDepth) / this.stiffness;
  }

  record(depth: f64): void {
    this.earlierDepth = this.depth;
    this.depth = Math.max(0, depth);
  }

  isPressed(): bool {
    return this.depth > 0 || this.earlierDepth > 0;
  }
}
