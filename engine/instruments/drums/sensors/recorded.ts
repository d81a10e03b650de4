import type { Recording } from '../../../formats/audio/recording';
import type { ParameterValues } from '../../../patches/parameters';
import { pressureInputsOf } from './parameters';

const MOST_SAMPLES = 4001;

/** Where a signal rests between strokes: the median of evenly spaced samples. */
function restOf(samples: Float32Array): number {
  const stride = Math.ceil(samples.length / MOST_SAMPLES);
  const looks = Float32Array.from({ length: Math.ceil(samples.length / stride) }, (_, look) => samples[look * stride]);
  return looks.sort()[looks.length >> 1] || 0;
}

/** Takes each piezo's offset out, in place, since its edge at the start of a recording would be played as a stroke. */
export function removeOffsets({ channels }: Recording, values: ParameterValues): void {
  channels.forEach((samples, channel) => {
    if (pressureInputsOf(values).includes(channel + 1)) return;
    const rest = restOf(samples);
    for (let frame = 0; frame < samples.length; frame++) samples[frame] -= rest;
  });
}
