// Sets the gates from a few strokes on each zone.
import { clamp } from '../../../dsp/scalar';
import { InputError } from '../../../errors';
import type { Recording } from '../../../formats/audio/recording';
import type { ParameterValues } from '../../../patches/parameters';
import { decibelsOfGain, type Seconds } from '../../../units';
import { Gate } from './gate';
import { type GateControl, gateKey, gateParameters, type GateValues, gateValues, pressureInputsOf } from './parameters';

/** A few strokes, from soft to hard, on the zone that a gate is meant for, with some quiet between them. */
export interface Take {
  readonly gate: number;
  readonly recording: Recording;
}

export interface Calibration {
  readonly changes: ParameterValues;
  /** A line for each zone, and any warnings. */
  readonly report: readonly string[];
}

/** Levels in dB. */
interface ChannelLevels {
  readonly noise: number;
  /** Each stroke's highest envelope in the gate's band. */
  readonly strokes: readonly number[];
  readonly peak: number;
}

const WINDOW: Seconds = 0.01;
const FEWEST_STROKES = 3;
/** A stroke stands this far above the noise, and rises this far above the last moments before it. */
const STROKE_DECIBELS = 12;
const RISE_WINDOWS = 3;
/** A beater's bounce, or a neighbour's stroke, comes this soon and is part of the same stroke. */
const SHORTEST_GAP_WINDOWS = 12;
const FAINTEST = -90;
const NOISE_MARGIN = 6;
/** The threshold leaves this much room for strokes softer than the softest that was played. */
const SOFTER_STROKES = 18;
const CROSSTALK_MARGIN = 4;
/** The hardest stroke is brought to this level. */
const HARDEST = -6;
const CLIPPED = decibelsOfGain(0.99);

function levelOf(amplitude: number): number {
  return Math.max(FAINTEST - STROKE_DECIBELS, decibelsOfGain(amplitude));
}

function listen(samples: Float32Array, rate: number, values: GateValues): ChannelLevels {
  const gate = new Gate(rate);
  const passed = samples.slice();
  gate.configure(values);
  const size = Math.round(WINDOW * rate);
  const envelopes = new Float32Array(Math.ceil(samples.length / size));
  let peak = 0;
  samples.forEach((sample, frame) => {
    gate.step(passed, frame);
    const window = Math.floor(frame / size);
    envelopes[window] = Math.max(envelopes[window], gate.side.envelope);
    peak = Math.max(peak, Math.abs(sample));
    if (frame % size === 0) gate.settle();
  });
  const levels = envelopes.map(levelOf);
  const noise = levels.toSorted().at(Math.floor(levels.length / 10)) ?? FAINTEST;
  const strokes: number[] = [];
  for (let window = 0; window < levels.length; window++) {
    const before = window < RISE_WINDOWS ? noise : Math.max(noise, levels[window - RISE_WINDOWS]);
    if (levels[window] < before + STROKE_DECIBELS) continue;
    strokes.push(Math.max(...levels.subarray(window, window + SHORTEST_GAP_WINDOWS)));
    window += SHORTEST_GAP_WINDOWS;
  }
  return { noise, strokes, peak: levelOf(peak) };
}

function loudestChannel(inputs: readonly ChannelLevels[], values: ParameterValues): number {
  const heights = inputs.map(({ strokes }, channel) =>
    pressureInputsOf(values).includes(channel + 1) ? -Infinity : Math.max(...strokes),
  );
  return heights.indexOf(Math.max(...heights));
}

/** Finds each zone's channel, and sets its gain, threshold and crosstalk. */
export function calibrate(values: ParameterValues, takes: readonly Take[]): Calibration {
  const zones = takes.map(({ gate, recording }) => {
    const settings = gateValues(values, gate);
    const inputs = recording.channels.map((samples) => listen(samples, recording.rate, settings));
    const channel = loudestChannel(inputs, values);
    const count = inputs.at(channel)?.strokes.length ?? 0;
    if (count < FEWEST_STROKES) {
      throw new InputError(
        `Gate ${gate + 1} (${settings.pad}) heard ${count} of the ${FEWEST_STROKES} strokes that it needs. ` +
          'Check the input and its level, and leave half a second between strokes.',
      );
    }
    return { gate, settings, inputs, channel };
  });
  const changes: ParameterValues = {};
  const report: string[] = [];
  for (const { gate, settings, inputs, channel } of zones) {
    const set = (control: Exclude<GateControl, 'pad' | 'place'>, value: number): void => {
      const { min, max } = gateParameters[control];
      changes[gateKey(gate, control)] = clamp(Math.round(value), min, max);
    };
    const { noise, strokes, peak } = inputs[channel];
    const softest = Math.min(...strokes);
    // A take of one channel says nothing of which input it came from.
    if (inputs.length > 1) set('input', channel + 1);
    set('gain', HARDEST - peak);
    set('threshold', Math.max(noise + NOISE_MARGIN, softest - SOFTER_STROKES));
    const leaks = zones
      .filter((other) => other.channel !== channel && channel < other.inputs.length)
      .map((other) => other.inputs[channel].peak - other.inputs[other.channel].peak);
    if (leaks.length > 0) set('crosstalk', Math.min(-1, Math.max(...leaks) + CROSSTALK_MARGIN));
    report.push(
      `Gate ${gate + 1} (${settings.pad}): ${strokes.length} strokes on input ${channel + 1}, up to ${peak.toFixed(0)} dB, ` +
        `the softest ${(softest - noise).toFixed(0)} dB above the noise.`,
    );
    if (peak > CLIPPED) report.push(`Input ${channel + 1} clipped. Turn it down, and calibrate again.`);
  }
  return { changes, report };
}
