export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** A peak after one more sample. It is quicker than `Math.max`, which must look for NaN and for the sign of 0. */
export function higherOf(peak: number, sample: number): number {
  const height = Math.abs(sample);
  return height > peak ? height : peak;
}

export function lerp(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** sin(x) / x: what is left of a sinusoid averaged over 2x radians. */
export function sinc(angle: number): number {
  return Math.abs(angle) < 1e-9 ? 1 : Math.sin(angle) / angle;
}

/** The share of the remaining distance that a one-pole glide covers in each step. */
export function glideShare(step: number, timeConstant: number): number {
  return 1 - Math.exp(-step / timeConstant);
}

/** One step of a glide. It lands once within `tolerance`, so that it ends and never creeps into denormals. */
export function glide(value: number, target: number, share: number, tolerance: number): number {
  return Math.abs(target - value) <= tolerance ? target : lerp(value, target, share);
}
