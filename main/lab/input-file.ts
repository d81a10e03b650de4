import type { Recording } from '../../engine/formats/audio/recording';
import { WavEncoder } from '../../engine/formats/audio/wav-encoder';
import type { LabFile } from '../jobs/lab-jobs';

function peakOf(samples: Float32Array): number {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

/** What the audio input gave, as a WAV file. Of more than two channels, the two loudest are kept. */
export function fileOfInput({ rate, channels }: Recording, now: Date): LabFile {
  const loudest =
    channels.length > 2 ? channels.toSorted((first, second) => peakOf(second) - peakOf(first)).slice(0, 2) : channels;
  const [left = new Float32Array(), right = left] = channels.filter((samples) => loudest.includes(samples));
  const encoder = new WavEncoder(rate, 32);
  const data = new DataView(new ArrayBuffer(left.length * encoder.frameBytes));
  encoder.encode(left, right, left.length, data, 0);
  return {
    name: `Recording at ${now.toTimeString().slice(0, 8)}`,
    origin: `The audio input, ${now.toISOString()}`,
    bytes: Buffer.concat([encoder.header(), new Uint8Array(data.buffer)]),
    skipped: [],
  };
}
