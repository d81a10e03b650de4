// Band-limited reading between samples, by a windowed sinc.
import type { Hertz } from '../units';
import { lerp, sinc } from './scalar';

/** Zero crossings on each side of the sinc. */
const LOBES = 12;
const STEPS_PER_LOBE = 256;
/** One side of it, as a table, since it is read on the audio thread. */
const KERNEL = Float64Array.from({ length: LOBES * STEPS_PER_LOBE + 2 }, (_, step) => {
  const angle = (Math.PI * step) / STEPS_PER_LOBE;
  return sinc(angle) * (0.5 + 0.5 * Math.cos(angle / LOBES));
});

/** How many samples on each side of a position are read, when each new sample is `stride` old ones on from the last. */
export function reachOf(stride: number): number {
  return LOBES * Math.max(1, stride);
}

/** The signal at the position of new sample number `frame`. Outside the samples it is silent. */
export function sampleAt(samples: ArrayLike<number>, frame: number, stride: number): number {
  if (stride === 1) return frame < samples.length ? samples[frame] : 0;
  const centre = frame * stride;
  const reach = reachOf(stride);
  const bandwidth = LOBES / reach;
  const last = Math.min(samples.length - 1, Math.floor(centre + reach));
  let sum = 0;
  for (let index = Math.max(0, Math.ceil(centre - reach)); index <= last; index++) {
    const along = Math.abs(index - centre) * bandwidth * STEPS_PER_LOBE;
    const step = Math.floor(along);
    sum += samples[index] * lerp(KERNEL[step], KERNEL[step + 1], along - step);
  }
  return sum * bandwidth;
}

export function resample(samples: ArrayLike<number>, from: Hertz, to: Hertz): Float32Array {
  const stride = from / to;
  return Float32Array.from({ length: Math.round(samples.length / stride) }, (_, frame) =>
    sampleAt(samples, frame, stride),
  );
}
