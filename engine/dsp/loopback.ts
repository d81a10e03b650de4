// A test signal for a loopback cable, and finding it again in what comes back.
import FFT from 'fft.js';
import { InputError } from '../errors';
import type { Recording } from '../formats/audio/recording';
import type { Hertz, Seconds } from '../units';

const CHIRP_TIME: Seconds = 0.04;
const LOWEST: Hertz = 300;
const HIGHEST: Hertz = 3600;
const LEVEL = 0.25;
const REPEATS = 5;
/** Also the longest delay that can be told. */
const PERIOD: Seconds = 0.6;
/** An echo is at least this like the chirp, where 1 is a perfect copy. */
const LEAST_LIKENESS = 0.5;
export const LISTENING_TIME: Seconds = (REPEATS + 0.5) * PERIOD;

function chirpAt(rate: Hertz): Float32Array {
  return Float32Array.from({ length: Math.round(CHIRP_TIME * rate) }, (_, frame) => {
    const share = frame / rate / CHIRP_TIME;
    const cycles = CHIRP_TIME * share * (LOWEST + ((HIGHEST - LOWEST) * share) / 2);
    return LEVEL * Math.sin(Math.PI * share) * Math.sin(2 * Math.PI * cycles);
  });
}

export function chirpTrain(rate: Hertz): Recording {
  const period = Math.round(PERIOD * rate);
  const samples = new Float32Array(REPEATS * period);
  for (let repeat = 0; repeat < REPEATS; repeat++) samples.set(chirpAt(rate), repeat * period);
  return { rate, channels: [samples] };
}

function energyOf(samples: Float32Array): number {
  return samples.reduce((sum, sample) => sum + sample * sample, 0);
}

/** The frame at which `heard` holds the chirp, either way up, if it does. */
function findChirp(heard: Float32Array, chirp: Float32Array): number | undefined {
  const size = 2 ** Math.ceil(Math.log2(heard.length + chirp.length));
  const fft = new FFT(size);
  const [spectrum, sought] = [heard, chirp].map((samples) => {
    const padded = new Float64Array(size);
    const bins = new Float64Array(2 * size);
    padded.set(samples);
    fft.realTransform(bins, padded);
    fft.completeSpectrum(bins);
    return bins;
  });
  const product = spectrum.map((value, at) =>
    at % 2 === 0
      ? value * sought[at] + spectrum[at + 1] * sought[at + 1]
      : value * sought[at - 1] - spectrum[at - 1] * sought[at],
  );
  const correlation = new Float64Array(2 * size);
  fft.inverseTransform(correlation, product);
  let best = 0;
  for (let lag = 0; lag < heard.length; lag++)
    if (Math.abs(correlation[2 * lag]) > Math.abs(correlation[2 * best])) best = lag;
  const likeness =
    Math.abs(correlation[2 * best]) / Math.sqrt(energyOf(chirp) * energyOf(heard.subarray(best, best + chirp.length)));
  return likeness >= LEAST_LIKENESS && likeness < 2 ? best : undefined;
}

/** `heard` starts on the frame on which the train began to play. The loudest channel that has it is taken. */
export function delayOfChirps({ rate, channels }: Recording): { delay: Seconds; spread: Seconds; channel: number } {
  const chirp = chirpAt(rate);
  const period = Math.round(PERIOD * rate);
  for (const samples of channels.toSorted((first, second) => energyOf(second) - energyOf(first))) {
    const delays = Array.from({ length: REPEATS }, (_, repeat) =>
      findChirp(samples.subarray(repeat * period, (repeat + 1) * period + chirp.length / 4), chirp),
    )
      .filter((frames) => frames !== undefined)
      .sort((first, second) => first - second);
    if (2 * delays.length < REPEATS) continue;
    const spread = delays[delays.length - 1] - delays[0];
    return { delay: delays[delays.length >> 1] / rate, spread: spread / rate, channel: channels.indexOf(samples) };
  }
  throw new InputError(
    'The test signal did not come back. Connect output 1 to an input with a cable, and turn both up.',
  );
}
