// A blow: half a sine of force, after a wait. There is no update equation beyond that.

@unmanaged
export class Pulse {
  force: f32;
  /** In frames, from the start of the blow. It is negative while it waits. */
  age: f32;
  length: f32;

  start(force: f32, wait: f32, length: f32): void {
    this.force = force;
    this.age = -wait;
    this.length = length;
  }

  get over(): bool {
    return this.age >= this.length;
  }

  /** The mean force over the next frame, so that a blow shorter than a frame keeps its impulse. */
  next(): f32 {
    const from = max<f32>(0, this.age) / this.length;
    this.age += 1;
    if (this.age <= 0) return 0;
    const to = min<f32>(1, this.age / this.length);
    return ((this.force * this.length) / Mathf.PI) * (Mathf.cos(Mathf.PI * from) - Mathf.cos(Mathf.PI * to));
  }
}
