// The modes of a drum, and the fall of its pitch.
import { angleOf, conjugate, powerOf, times } from '../../dsp/complex';
import { clamp } from '../../dsp/scalar';
import { gainOfDecibels, type Hertz, type Seconds } from '../../units';
import { excerpt, powerSpectrum, sizeFor, type Sound, WINDOWS } from '../maths/spectrum';
import { centsBetween, evenlySpaced, fitLine, largest, range } from '../maths/statistics';
import { Heterodyne } from './heterodyne';
import { type Analysis, ToneMeter } from './partials';
import { distinct, peaksIn } from './peaks';

/** A stretched head is sharp in step with its energy. */
export interface Glide {
  /** At the start, above the pitch that it comes to rest at. */
  readonly cents: number;
  readonly resting: Hertz;
  readonly times: readonly Seconds[];
  readonly measured: readonly Hertz[];
  readonly fitted: readonly Hertz[];
}

/** Its `partials` are its modes, and `f0` is the lowest strong one. */
export interface HitAnalysis extends Analysis {
  readonly glide?: Glide;
}

const MODES = { most: 16, apart: 0.1, depth: 0.01, prominence: 8 };
const SPAN: Seconds = 0.6;
/** The window starts this share of its length before the hit, so that a short one is not tapered away. */
const LEAD = 0.3;
const STRONG_DECIBELS = 10;
const GLIDE = { width: 0.16, margin: 2.5, depth: 1e-3, points: 60, mostUnheard: 3 };

function glideOf(sound: Sound, frequency: Hertz): Glide | undefined {
  const {
    centre,
    times: moments,
    values,
  } = new Heterodyne(sound).envelopeAt(frequency, GLIDE.width * frequency, GLIDE.margin);
  const top = largest(values.map(powerOf));
  const ended = values.findIndex((value, at) => at > 0 && powerOf(value) < GLIDE.depth * top);
  const steps = range(Math.max(0, (ended < 0 ? values.length : ended) - 1));
  if (steps.length < 8) return undefined;
  const period = moments[1] - moments[0];
  const pitches = steps.map(
    (at) => centre + angleOf(times(values[at + 1], conjugate(values[at]))) / (2 * Math.PI * period),
  );
  // The envelope starts some way in. Energies are shares of that at the hit itself, found by following the fall back.
  const heard = steps.map((at) => powerOf(values[at]));
  const fall = fitLine(
    steps.map((at) => moments[at]),
    heard.map(Math.log),
    heard,
  );
  const struck = clamp(Math.exp(fall.intercept), top, GLIDE.mostUnheard * top);
  const energies = heard.map((power) => power / struck);
  const { intercept, slope } = fitLine(energies, pitches, energies.map(Math.sqrt));
  if (!(intercept > 0 && intercept + slope > 0)) return undefined;
  const shown = evenlySpaced(steps, GLIDE.points);
  return {
    cents: centsBetween(intercept + slope, intercept),
    resting: intercept,
    times: shown.map((at) => moments[at]),
    measured: shown.map((at) => pitches[at]),
    fitted: shown.map((at) => intercept + slope * energies[at]),
  };
}

/** Undefined if nothing in it rings. */
export function analyseHit(sound: Sound): HitAnalysis | undefined {
  const length = Math.round((SPAN * sound.rate) / (1 - LEAD));
  const spectrum = powerSpectrum(sound, WINDOWS.hann, -Math.round(LEAD * length), length, sizeFor(2 * length));
  const all = peaksIn(spectrum, MODES.prominence);
  const loudest = largest(all.map(({ amplitude }) => amplitude));
  const peaks = distinct(
    all.filter(({ amplitude }) => amplitude > MODES.depth * loudest),
    MODES.apart,
    MODES.most,
  );
  const meter = new ToneMeter(sound, 'hit');
  const modes = peaks.flatMap((peak, index) => {
    const rivals = peaks.filter((other) => other !== peak && other.amplitude > peak.amplitude / 10);
    const spacing = Math.min(peak.frequency, ...rivals.map(({ frequency }) => Math.abs(frequency - peak.frequency)));
    const mode = meter.measure(peak.frequency, 1.5 * spacing, index + 1);
    return mode.heard && mode.t60 !== null ? [{ mode, amplitude: peak.amplitude }] : [];
  });
  const strongest = largest(modes.map(({ amplitude }) => amplitude));
  const f0 = modes.find(({ amplitude }) => amplitude * gainOfDecibels(STRONG_DECIBELS) >= strongest)?.mode.frequency;
  if (f0 === undefined) return undefined;
  const partials = modes.map(({ mode }, index) => ({ ...mode, number: index + 1 }));
  return { f0, inharmonicity: 0, partials, glide: glideOf(excerpt(sound, 0, 2 * SPAN), f0) };
}
