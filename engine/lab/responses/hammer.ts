// Hits with a force hammer, to a frequency response and its coherence.
import { type Complex, conjugate, over, plus, powerOf, scaled, times } from '../../dsp/complex';
import { InputError, within } from '../../errors';
import type { Hertz, Seconds } from '../../units';
import { isSkipped, type Settings, type Source } from '../job';
import {
  binAt,
  excerpt,
  meanSquareOf,
  peakOf,
  type PowerSpectrum,
  secondsOf,
  signalOf,
  type Sound,
  transform,
} from '../maths/spectrum';
import { largest, median, minBy, range } from '../maths/statistics';
import { FREQUENCY, line } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { checkRecording, clippingIn, soundOf } from '../takes';
import { atResponseRate, RESPONSE_RATE, tapered } from './impacts';
import { levelsOf, plottedFrequencies } from './response';

export interface Hit {
  readonly force: Float32Array;
  readonly response: Float32Array;
}

export interface Transfer {
  /** Response over force, for each bin of SIZE from 0 to half the rate. */
  readonly values: readonly Complex[];
  readonly coherence: Float64Array;
}

const SIZE = 65536;
const STEP: Hertz = RESPONSE_RATE / SIZE;
const BEFORE: Seconds = 0.003;
/** A pulse is over in this time. Another within the next is a bounce, and no new hit. */
const PULSE: Seconds = 0.006;
const BOUNCE: Seconds = 0.15;
const HIT_SHARE = 0.1;
const BOUNCE_SHARE = 0.1;
/** A hammer's channel is near silent but for its pulses: its peak is at least this many times its RMS. */
const LEAST_CREST = 8;
/** As a power. Where the hammer gives 50 dB less than at its best, the response is faded and not divided. */
const REGULARISATION = 1e-5;
const TRUSTED_COHERENCE = 0.9;
const LOWEST_INTEGRATED: Hertz = 8;

function crestOf(samples: Float32Array): number {
  return peakOf(samples) / Math.sqrt(meanSquareOf(samples) + 1e-30);
}

function centred(samples: Float32Array): Float32Array {
  const rest = median(samples.filter((_, at) => at % 16 === 0));
  return samples.map((sample) => sample - rest);
}

/** Unless it is named, the force is the channel whose peak stands highest above its RMS. */
function channelsOf({ recording }: Source, wanted: number | undefined): { force: Sound; response: Sound } {
  checkRecording(recording);
  const channels = recording.channels.map(centred);
  if (channels.length < 2)
    throw new InputError("it has one channel. Record the hammer's force and the response on two.");
  if (wanted !== undefined && wanted > channels.length) throw new InputError(`it has no channel ${wanted}.`);
  const live = channels.filter((samples) => peakOf(samples) > 1e-4);
  const force = wanted === undefined ? minBy(live, (samples) => -crestOf(samples)) : channels[wanted - 1];
  const others = live.filter((samples) => samples !== force);
  if (others.length === 0) throw new InputError('only one of its channels has any sound.');
  if (crestOf(force) < LEAST_CREST) throw new InputError("no channel holds a hammer's short pulses.");
  const response = minBy(others, (samples) => -meanSquareOf(samples));
  return { force: soundOf(force, recording.rate), response: soundOf(response, recording.rate) };
}

function pulsesIn({ rate, samples }: Sound): Seconds[] {
  const threshold = HIT_SHARE * peakOf(samples);
  const starts: Seconds[] = [];
  samples.forEach((sample, at) => {
    if (Math.abs(sample) > threshold && at / rate > (starts.at(-1) ?? -Infinity) + BOUNCE) starts.push(at / rate);
  });
  return starts;
}

/** Whether the force, once it has fallen away, rises again in the same direction. */
function bounces(samples: Float32Array): boolean {
  const peak = peakOf(samples);
  const sign = Math.sign(samples.find((sample) => Math.abs(sample) === peak) ?? 1);
  const start = samples.findIndex((sample) => sign * sample > BOUNCE_SHARE * peak);
  const end = samples.findIndex((sample, at) => at > start && sign * sample < (BOUNCE_SHARE * peak) / 4);
  return end >= 0 && samples.subarray(end).some((sample) => sign * sample > BOUNCE_SHARE * peak);
}

export function hitsIn(source: Source, { forceChannel }: Settings, report: ReportBuilder): Hit[] {
  const { force, response } = within(source.name, () => channelsOf(source, forceChannel));
  const starts = pulsesIn(force);
  return starts.flatMap((start, index): Hit[] => {
    if (isSkipped(source, start)) return [];
    const from = Math.max(0, start - BEFORE);
    const to = Math.min(from + SIZE / RESPONSE_RATE, (starts.at(index + 1) ?? Infinity) - BEFORE, secondsOf(force));
    const isDouble = bounces(excerpt(force, from, Math.min(to, start + BOUNCE)).samples);
    const fault = isDouble
      ? 'it is a double hit.'
      : clippingIn(source.recording, { from, to }).length > 0
        ? 'it is clipped.'
        : undefined;
    if (fault) {
      report.notices.push(`Left out ${source.name}, hit ${index + 1}: ${fault}`);
      return [];
    }
    // After its pulse the force channel holds only noise.
    const cut = (sound: Sound, end: Seconds): Float32Array =>
      atResponseRate({ ...sound, samples: tapered(excerpt(sound, from, end).samples) }).samples;
    return [{ force: cut(force, start + 2 * PULSE), response: cut(response, to) }];
  });
}

/** The H1 estimate: the hits' summed cross-spectra over their summed force spectra. */
function transferOf(hits: readonly Hit[]): Transfer {
  const bins = range(SIZE / 2 + 1);
  const cross = bins.map((): Complex => [0, 0]);
  const [forces, responses] = [new Float64Array(bins.length), new Float64Array(bins.length)];
  for (const hit of hits) {
    const [force, response] = [transform(hit.force, SIZE), transform(hit.response, SIZE)];
    for (const bin of bins) {
      cross[bin] = plus(cross[bin], times(conjugate(binAt(force, bin)), binAt(response, bin)));
      forces[bin] += powerOf(binAt(force, bin));
      responses[bin] += powerOf(binAt(response, bin));
    }
  }
  const floor = REGULARISATION * largest(forces);
  return {
    values: cross.map((value, bin) => scaled(value, 1 / (forces[bin] + floor))),
    coherence: forces.map((force, bin) => powerOf(cross[bin]) / (force * responses[bin] + 1e-60)),
  };
}

/** Integrates or differentiates what a sensor gives. The integral is held back at the very bottom, where it would drift. */
export function asVelocity(values: readonly Complex[], sensor: Settings['sensor']): Complex[] {
  return values.map((value, bin) => {
    const angular = 2 * Math.PI * bin * STEP;
    if (sensor === 'velocity') return value;
    if (sensor === 'displacement') return times(value, [0, angular]);
    return bin === 0 ? [0, 0] : scaled(over(value, [0, angular]), 1 / (1 + (LOWEST_INTEGRATED / (bin * STEP)) ** 4));
  });
}

export function impulseOf(values: readonly Complex[]): Float32Array {
  return Float32Array.from(signalOf(SIZE, (bin) => values[bin]));
}

export function spectrumOf(values: readonly Complex[]): PowerSpectrum {
  return { step: STEP, power: Float64Array.from(values, powerOf) };
}

export function measureTransfer(hits: readonly Hit[], title: string, report: ReportBuilder): Transfer {
  if (hits.length === 0) throw new InputError(`No hit is usable. ${report.notices.at(-1) ?? ''}`.trim());
  const transfer = transferOf(hits);
  report.addFinding(`Hits${title}`, `${hits.length}`);
  if (hits.length === 1) {
    report.notices.push(`There is one hit${title}, so its coherence cannot be known. Record several.`);
    return transfer;
  }
  const coherence = { step: STEP, power: transfer.coherence };
  const points = levelsOf(coherence, plottedFrequencies(coherence)).map(
    ([frequency, level]) => [frequency, 10 ** (level / 10)] as const,
  );
  const trusted = points.findLast(([, value]) => value > TRUSTED_COHERENCE);
  if (trusted) report.addFinding(`Coherent up to${title}`, `${trusted[0].toFixed(0)} Hz`);
  if (median(points.map(([, value]) => value)) < TRUSTED_COHERENCE) {
    report.notices.push(`The hits${title} do not agree. Strike the same place each time, in a quiet room.`);
  }
  report.plots.push({
    title: `Coherence${title}`,
    x: FREQUENCY,
    y: { label: 'Coherence' },
    curves: [line('Measured', 'measured', points)],
  });
  return transfer;
}
