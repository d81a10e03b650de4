// Single taps and wire breaks, cut from their recordings.
import { resample } from '../../dsp/resample';
import { InputError, within } from '../../errors';
import type { Hertz, Seconds } from '../../units';
import { isSkipped, type Source } from '../job';
import { excerpt, meanSquareOf, type Sound } from '../maths/spectrum';
import { type Span, splitAtStrokes } from '../notes/onsets';
import type { ReportBuilder } from '../report-builder';
import { checkRecording, clippingIn, monoOf } from '../takes';

/** Every response is worked out at this rate. */
export const RESPONSE_RATE: Hertz = 48000;
/** Kept before the onset, which is found a little late. */
export const LEAD: Seconds = 0.001;
const LONGEST: Seconds = 1.3;
/** As a power: a tap's last third is at least 13 dB below its first. */
const LEAST_FALL = 20;
const TAPERED_SHARE = 0.25;

export function atResponseRate({ rate, samples }: Sound): Sound {
  return { rate: RESPONSE_RATE, samples: rate === RESPONSE_RATE ? samples : resample(samples, rate, RESPONSE_RATE) };
}

/** Fades the end, so that cutting it off does not smear the spectrum. */
export function tapered(samples: Float32Array): Float32Array {
  const fading = TAPERED_SHARE * samples.length;
  return samples.map(
    (sample, at) => sample * Math.sin((Math.PI / 2) * Math.min(1, (samples.length - at) / fading)) ** 2,
  );
}

/** The spans of a file's impacts, but for those that are left out. */
export function impactsIn(source: Source, report: ReportBuilder): Span[] {
  const { name, recording } = source;
  const whole = within(name, () => {
    checkRecording(recording);
    return monoOf(recording);
  });
  const all = splitAtStrokes(whole).map(({ from, to }) => ({ from, to: Math.min(to, from + LONGEST) }));
  const dying = all.filter(({ from, to }) => {
    const [first, last] = [from, from + (2 * (to - from)) / 3].map((start) =>
      meanSquareOf(excerpt(whole, start, start + (to - from) / 3).samples),
    );
    return first > LEAST_FALL * last;
  });
  if (dying.length === 0) throw new InputError(`${name}: nothing in it starts sharply and dies away, as a tap does.`);
  if (dying.length < all.length)
    report.notices.push(`${name}: ${all.length - dying.length} of its sounds do not die away, and are left out.`);
  const kept = dying.filter(({ from }) => !isSkipped(source, from));
  report.notices.push(
    ...new Set(kept.flatMap((span) => clippingIn(recording, span)).map((warning) => `${name}: ${warning}`)),
  );
  return kept;
}

/** It starts exactly LEAD before the onset, with silence if the recording does not. */
export function impactOf(sound: Sound, { from, to }: Span): Sound {
  const { samples } = excerpt(sound, from - LEAD, to);
  const padded = new Float32Array(samples.length + Math.max(0, Math.round((LEAD - from) * sound.rate)));
  padded.set(samples, padded.length - samples.length);
  return atResponseRate({ rate: sound.rate, samples: tapered(padded) });
}

export function tapsIn(sources: readonly Source[], report: ReportBuilder): Sound[] {
  const taps = sources.flatMap((source) => {
    const spans = impactsIn(source, report);
    const whole = monoOf(source.recording);
    return spans.map((span) => impactOf(whole, span));
  });
  if (taps.length === 0) throw new InputError('Every take is left out. Keep at least one.');
  report.addFinding('Taps', `${taps.length}`);
  return taps;
}
