// A bridge's admittance or a pickup's sweep, from a table that an analyser has exported.
import { powerOf } from '../../dsp/complex';
import { clamp } from '../../dsp/scalar';
import { InputError } from '../../errors';
import { BodyModes } from '../../instruments/violin/body/body-modes';
import { BODY_MODES } from '../../instruments/violin/kernel/layout';
import type { ViolinValues } from '../../instruments/violin/parameters';
import { MAX_BRIDGE_MODES } from '../../instruments/waveguide-bass/kernel/layout';
import { MOST_STRENGTH } from '../../parts/mode-strengths';
import { COIL_INDUCTANCE, resistanceOf } from '../../parts/pickup-circuit';
import { keysOfTuning } from '../../patches/parameters';
import type { Patch } from '../../patches/patch';
import type { Hertz } from '../../units';
import { BANDS } from '../fitting/band-spectrogram';
import { fitLaw, withValues } from '../fitting/bounds';
import { withStrengths } from '../fitting/variables';
import { decibelsOfPower, fitLine, logRange, mean, minBy, range, sum } from '../maths/statistics';
import { FREQUENCY, LEVEL, line, pointsOf } from '../plots';
import type { ReportBuilder } from '../report-builder';
import { withBridge } from './bridge';
import { admittanceOf, fitPassiveModes, type PassiveMode, smoothedLevels } from './passive-modes';
import { magnitudeAt, type ResponseTable } from './table';

const MODES = Math.min(32, MAX_BRIDGE_MODES);
/** The strongest of a violin's modes lies this far above its wood resonance. */
const STRONGEST_RATIO = 1.08;
const SEARCHED = { air: [0.8, 1.15], wood: [0.85, 1.3] };
const SWEEP = { points: 120, lowest: 100, highest: 15000, flatTo: 400 };

function peakOf({ frequency, q, weight }: PassiveMode): number {
  return (weight * q) / (2 * Math.PI * frequency);
}

/** A mode's mean conductance over a band goes with its weight. Each is shared between the bands on either side. */
function bandWeightsOf(modes: readonly PassiveMode[]): number[] {
  const shareIn = (centre: Hertz, frequency: Hertz): number => Math.max(0, 1 - Math.abs(Math.log2(frequency / centre)));
  return BANDS.map((centre) => sum(modes.map(({ frequency, weight }) => weight * shareIn(centre, frequency))));
}

/** The model's own modes are moved to the measured air and wood resonances, and given the measured shape of mobility. */
function violinWith(start: Patch, modes: readonly PassiveMode[], report: ReportBuilder): Patch {
  const strongestNear = (centre: Hertz, [low, high]: number[]): Hertz => {
    const near = modes.filter(({ frequency }) => frequency > low * centre && frequency < high * centre);
    return near.length > 0 ? minBy(near, (mode) => -peakOf(mode)).frequency : centre;
  };
  const { airResonance, woodResonance } = start.parameters as ViolinValues;
  const tuned = withValues(start, {
    airResonance: strongestNear(airResonance, SEARCHED.air),
    woodResonance: strongestNear(STRONGEST_RATIO * woodResonance, SEARCHED.wood) / STRONGEST_RATIO,
  });
  const body = new BodyModes(tuned.parameters as ViolinValues);
  body.place();
  body.weigh();
  const own = range(BODY_MODES).map((mode) => {
    const [frequency, q] = [body.frequencies[mode], 1 / body.lossFactors[mode]];
    return { frequency, q, weight: (body.couplings[mode] * 2 * Math.PI * frequency) / q };
  });
  const [measured, usual] = [modes, own].map(bandWeightsOf);
  const covered = (band: number): boolean =>
    measured[band] > 0 && usual[band] > 0 && BANDS[band] < modes[modes.length - 1].frequency / Math.SQRT2;
  const gaps = BANDS.map((_, band) => (covered(band) ? 2 * decibelsOfPower(measured[band] / usual[band]) : NaN));
  const middle = mean(gaps.filter(Number.isFinite));
  const most = MOST_STRENGTH.mobility;
  report.addParameters(tuned, ['airResonance', 'woodResonance']);
  return withStrengths(tuned, {
    mobility: gaps.map((gap) => Number(clamp(gap - middle || 0, -most, most).toFixed(1))),
  });
}

export function withAdmittance(
  start: Patch,
  table: ResponseTable,
  scale: number | undefined,
  report: ReportBuilder,
): Patch {
  const { frequencies, levels } = smoothedLevels(table);
  if (!(frequencies[frequencies.length - 1] > 2 * frequencies[0]))
    throw new InputError('The table must cover an octave or more, between 15 and 8000 Hz.');
  const modes = fitPassiveModes(table, MODES);
  const fitted = frequencies.map((frequency) => decibelsOfPower(powerOf(admittanceOf(modes, frequency))));
  const error = Math.sqrt(mean(fitted.map((level, at) => (level - levels[at]) ** 2)));
  report.addFinding('Passive modes', `${modes.length}, which are ${error.toFixed(1)} dB from the table`);
  report.plots.push({
    title: 'Admittance',
    x: FREQUENCY,
    y: LEVEL,
    curves: [
      line('Measured', 'measured', pointsOf(frequencies, levels)),
      line('Fitted', 'fitted', pointsOf(frequencies, fitted)),
    ],
  });
  if (start.instrument === 'violin') return violinWith(start, modes, report);
  const strings = keysOfTuning(String(start.parameters.tuning)).length;
  const shaped = modes.map(({ frequency, q, weight }) => ({
    frequency,
    q,
    vertical: range(strings, Math.sqrt(weight), 0),
    horizontal: range(strings, 0, 0),
  }));
  return withBridge(start, shaped, scale, report).patch;
}

/** Of a coil with its cable and load, in dB. The tone pot is taken to be part of the load. */
function coilLevel(resonance: Hertz, peak: number, frequency: Hertz): number {
  const ratio = frequency / resonance;
  const loss = resistanceOf(COIL_INDUCTANCE) / (2 * Math.PI * resonance * COIL_INDUCTANCE);
  return -decibelsOfPower(powerOf([1 - ratio ** 2 + loss / peak, ratio * (1 / peak + loss)]));
}

export function withSweep(start: Patch, table: ResponseTable, report: ReportBuilder): Patch {
  const [resonanceKey, peakKey] =
    'coilResonance' in start.parameters ? ['coilResonance', 'coilPeak'] : ['pickupResonance', 'pickupPeak'];
  const [first, last] = [table.frequencies[0], table.frequencies[table.frequencies.length - 1]];
  if (first > SWEEP.flatTo / 2 || last < 4000)
    throw new InputError("A pickup's sweep must run from 200 Hz or lower to 4 kHz or higher.");
  const frequencies = logRange(SWEEP.points, Math.max(first, SWEEP.lowest), Math.min(last, SWEEP.highest));
  const raw = frequencies.map((frequency) => decibelsOfPower(magnitudeAt(table, frequency) ** 2));
  const low = frequencies.filter((frequency) => frequency < SWEEP.flatTo);
  // A coil that is driven by a steady field answers to its rate of change, and so rises by 6 dB an octave.
  const rises = fitLine(low.map(Math.log2), raw.slice(0, low.length)).slope > 3;
  const flat = raw.map((level, at) => level - (rises ? 2 * decibelsOfPower(frequencies[at]) : 0));
  const levels = flat.map((level) => level - mean(flat.slice(0, low.length)));
  const curveOf = ({ parameters }: Patch): number[] =>
    frequencies.map((frequency) => coilLevel(Number(parameters[resonanceKey]), Number(parameters[peakKey]), frequency));
  const errorsOf = (patch: Patch): number[] => {
    const curve = curveOf(patch);
    const offset = mean(curve.map((level, at) => level - levels[at]));
    return curve.map((level, at) => ((level - levels[at] - offset) * Math.LN10) / 20);
  };
  const bounds = { [resonanceKey]: [1000, 16000], [peakKey]: [0.3, 10] } as const;
  const patch = minBy(
    [2000, 5000, 11000].map((guess) => fitLaw(withValues(start, { [resonanceKey]: guess }), bounds, 0.001, errorsOf)),
    (each) => Math.hypot(...errorsOf(each)),
  );
  const error = (Math.hypot(...errorsOf(patch)) / Math.sqrt(SWEEP.points)) * (20 / Math.LN10);
  report.addParameters(patch, [resonanceKey, peakKey]);
  report.addFinding('The circuit is from the sweep by', `${error.toFixed(1)} dB`);
  if (error > 3)
    report.notices.push('No coil with a cable has quite this response. Sweep it across about 470 pF and 200 kΩ.');
  report.plots.push({
    title: "The pickup's response",
    x: FREQUENCY,
    y: LEVEL,
    curves: [
      line('Measured', 'measured', pointsOf(frequencies, levels)),
      line('Fitted', 'fitted', pointsOf(frequencies, curveOf(patch))),
    ],
  });
  return patch;
}
