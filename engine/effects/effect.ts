/** A stereo effect that works in place. One that is set to do nothing costs nothing. */
export interface Effect<Values> {
  /** What its parameters name as their part. */
  readonly part: string;
  configure(values: Values): void;
  process(left: Float32Array, right: Float32Array, frames: number): void;
  /** Comes at each tick, and keeps silence out of denormal numbers. */
  settle(): void;
  clear(): void;
}
