// A body from magnitudes alone: of taps, of bow noise, or of played notes. Each is given the minimum phase.
import { clamp, lerp } from '../../dsp/scalar';
import { InputError, within } from '../../errors';
import { withResponse } from '../../instruments/response-body';
import type { Patch } from '../../patches/patch';
import type { Hertz, Seconds } from '../../units';
import { playNote } from '../fitting/audition';
import type { Observation } from '../fitting/observations';
import { withoutTone } from '../fitting/variables';
import type { Source } from '../job';
import {
  excerpt,
  minimumPhase,
  peakOf,
  powerAround,
  type PowerSpectrum,
  powerSpectrum,
  type Sound,
  WINDOWS,
} from '../maths/spectrum';
import { evenlySpaced, logRange, mean, range, sum } from '../maths/statistics';
import { onsetIn } from '../notes/onsets';
import { peaksOf } from '../notes/peaks';
import { estimatePitch } from '../notes/pitch';
import type { ReportBuilder } from '../report-builder';
import { checkRecording, monoOf } from '../takes';
import { atResponseRate, RESPONSE_RATE, tapsIn } from './impacts';
import { bodyPlot, gainsOf } from './response';
import { magnitudeAt, type ResponseTable } from './table';

const SIZE = 65536;
const STEP: Hertz = RESPONSE_RATE / SIZE;
/** A guitar's air resonance rings for several times as long as anything in a violin. */
const LENGTHS: Readonly<Record<string, Seconds>> = { guitar: 0.3, violin: 0.09 };
/** No body radiates below this, so what a microphone has there is rumble. */
const RUMBLE: Hertz = 45;
const NOISE_FRAME = 8192;
const SHORTEST_NOISE: Seconds = 0.5;
const NOTE = { most: 24, seconds: 0.6, lead: 0.3, octaves: 1 / 6, points: 240, lowest: 50, highest: 16000 };

function withBody(patch: Patch, spectrum: PowerSpectrum, report: ReportBuilder): Patch {
  const magnitudes = spectrum.power.map(
    (power, bin) => Math.sqrt(power) / Math.hypot(1, (RUMBLE / (STEP * (bin + 0.5))) ** 2),
  );
  const response = minimumPhase(magnitudes);
  const peak = peakOf(response);
  const channels = [response.map((sample) => sample / peak)];
  const bodied = withResponse(patch, { rate: RESPONSE_RATE, channels }, LENGTHS[patch.instrument] * RESPONSE_RATE);
  report.plots.push(bodyPlot(spectrum, bodied));
  return bodied;
}

/** Each counts the same, however loud it was. */
function averaged(spectra: Iterable<PowerSpectrum>): PowerSpectrum {
  const total = new Float64Array(SIZE / 2 + 1);
  for (const { power } of spectra) {
    const whole = sum(power) + 1e-30;
    power.forEach((value, bin) => (total[bin] += value / whole));
  }
  return { step: STEP, power: total };
}

export function spectrumOfTaps(sources: readonly Source[], report: ReportBuilder): PowerSpectrum {
  return averaged(tapsIn(sources, report).map((tap) => gainsOf(tap, SIZE)));
}

export function bodyFromTaps(patch: Patch, sources: readonly Source[], report: ReportBuilder): Patch {
  return withBody(patch, spectrumOfTaps(sources, report), report);
}

/** Hair that scrapes on the bridge pushes it with nearly white noise. Welch's method averages that out. */
export function bodyFromNoise(patch: Patch, sources: readonly Source[], report: ReportBuilder): Patch {
  const total = new Float64Array(NOISE_FRAME / 2 + 1);
  for (const { name, recording } of sources) {
    const sound = within(name, () => {
      checkRecording(recording);
      const whole = atResponseRate(monoOf(recording));
      if (whole.samples.length < SHORTEST_NOISE * RESPONSE_RATE)
        throw new InputError('it is too short. Bow for a few seconds.');
      return whole;
    });
    if (estimatePitch(peaksOf(excerpt(sound, onsetIn(sound), onsetIn(sound) + 1))).kind !== 'unpitched') {
      report.notices.push(`${name}: it has a pitch, which will become a resonance. Damp the strings.`);
    }
    for (let start = 0; start + NOISE_FRAME <= sound.samples.length; start += NOISE_FRAME / 2) {
      powerSpectrum(sound, WINDOWS.hann, start, NOISE_FRAME).power.forEach((power, bin) => (total[bin] += power));
    }
  }
  const bins = range(total.length, 0, SIZE / NOISE_FRAME);
  return withBody(
    patch,
    interpolated(
      bins.map((bin) => bin * STEP),
      Array.from(total, (power) => Math.log(power + 1e-30)),
    ),
    report,
  );
}

export function bodyFromTable(patch: Patch, table: ResponseTable, report: ReportBuilder): Patch {
  const power = new Float64Array(SIZE / 2 + 1).map((_, bin) => magnitudeAt(table, bin * STEP, 2, -2) ** 2);
  return withBody(patch, { step: STEP, power }, report);
}

/** Straight lines between the logarithms of powers at rising frequencies, and level beyond the ends. */
function interpolated(frequencies: readonly Hertz[], logarithms: readonly number[]): PowerSpectrum {
  let above = 1;
  const power = new Float64Array(SIZE / 2 + 1).map((_, bin) => {
    while (above < frequencies.length - 1 && frequencies[above] < bin * STEP) above++;
    const share = clamp((bin * STEP - frequencies[above - 1]) / (frequencies[above] - frequencies[above - 1]), 0, 1);
    return Math.exp(lerp(logarithms[above - 1], logarithms[above], share));
  });
  return { step: STEP, power };
}

function openingOf(sound: Sound, frequencies: readonly Hertz[]): number[] {
  const length = Math.round(NOTE.seconds * sound.rate);
  const spectrum = powerSpectrum(
    sound,
    WINDOWS.hann,
    Math.round(onsetIn(sound) * sound.rate - NOTE.lead * length),
    length,
  );
  const powers = frequencies.map((frequency) => powerAround(spectrum, frequency, NOTE.octaves));
  const scale = mean(powers.map((power, index) => power * frequencies[index]));
  return powers.map((power) => power / scale);
}

/** The notes' average spectrum, over that of the force which the model's strings put on the bridge for the same notes. */
export function bodyFromNotes(patch: Patch, observations: readonly Observation[], report: ReportBuilder): Patch {
  const plain = withoutTone(patch);
  const bare = withResponse(plain, { rate: RESPONSE_RATE, channels: [[1]] });
  const frequencies = logRange(NOTE.points, NOTE.lowest, NOTE.highest);
  const notes = evenlySpaced(observations, NOTE.most);
  const [recorded, forces] = [
    notes.map(({ take }) => take.sound),
    notes.map((note) => playNote(bare, note, NOTE.seconds)),
  ].map((sounds) => sounds.map((sound) => openingOf(sound, frequencies)));
  const logarithms = frequencies.map((_, index) => {
    // Between a note's partials there is little but noise, so each counts by how strongly it drives this frequency.
    const weights = forces.map((powers) => powers[index] ** 0.25);
    return (
      sum(
        weights.map(
          (weight, note) => weight * Math.log((recorded[note][index] + 1e-30) / (forces[note][index] + 1e-30)),
        ),
      ) / sum(weights)
    );
  });
  return withBody(plain, interpolated(frequencies, logarithms), report);
}
