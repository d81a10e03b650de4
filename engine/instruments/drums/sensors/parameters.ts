// Every gate has the same controls. A key is "gate", its number, then the control.
import { MAX_INPUT_CHANNELS } from '../../../dsp/audio-input';
import { layoutOf, type ParameterLayout } from '../../../patches/parameter-layout';
import {
  choice,
  invalidating,
  type Quantity,
  type ParameterValues,
  quantity,
  type Section,
  type ValuesOf,
} from '../../../patches/parameters';
import { PAD_NAMES } from '../pads';

export const GATE_COUNT = 8;
/** A band's edge that is set to the end of its range is not there. */
export const NO_LOW_EDGE = 20;
export const NO_HIGH_EDGE = 20000;

const edge = { unit: 'Hz', min: NO_LOW_EDGE, max: NO_HIGH_EDGE, scale: 'logarithmic' } as const;

export const GATES_PART = 'gates';

function usual(label: string, feature: string): Omit<Quantity, 'invalidates'> {
  const help = `${feature} of a stroke on the innermost zone, against all its energy. Teaching sets it.`;
  return quantity({ label, unit: 'dB', min: -60, max: 30, default: 0, help });
}

function spread(label: string): Omit<Quantity, 'invalidates'> {
  const help = 'How far that strays among such strokes. Teaching sets it.';
  return quantity({ label, unit: 'dB', min: 0.1, max: 30, default: 10, scale: 'logarithmic', help });
}

export const gateParameters = invalidating('tone', GATES_PART, {
  pad: choice({
    label: 'Drum',
    options: ['off', ...PAD_NAMES],
    default: 'off',
    help: "The drum that the sensor's signal pushes, and where.",
  }),
  input: quantity({
    label: 'Input',
    unit: '',
    min: 1,
    max: MAX_INPUT_CHANNELS,
    default: 1,
    scale: 'integer',
    help: 'The channel that the sensor is on. A mono input feeds every gate.',
  }),
  gain: quantity({
    label: 'Gain',
    unit: 'dB',
    min: -40,
    max: 40,
    default: 0,
    help: 'How hard the signal pushes. At 0 dB, full scale is 18 N.',
  }),
  threshold: quantity({
    label: 'Threshold',
    unit: 'dB',
    min: -90,
    max: 0,
    default: -56,
    help: 'The level in the band, before the gain, that opens the gate.',
  }),
  from: quantity({
    label: 'Band from',
    ...edge,
    default: NO_LOW_EDGE,
    help: 'Strokes below this leave the gate shut.',
  }),
  to: quantity({ label: 'Band to', ...edge, default: NO_HIGH_EDGE, help: 'Strokes above this leave the gate shut.' }),
  tolerance: quantity({
    label: 'Tolerance',
    unit: 'dB',
    min: 0,
    max: 60,
    default: 13,
    help: 'How much weaker a stroke may be inside the band than outside it, and still open the gate.',
  }),
  crosstalk: quantity({
    label: 'Crosstalk',
    unit: 'dB',
    min: -60,
    max: 0,
    default: -14,
    help: "A signal this far below another sensor's is taken for that one's stroke, and ignored.",
  }),
  release: quantity({
    label: 'Release',
    unit: 'ms',
    min: 2,
    max: 200,
    default: 12,
    scale: 'logarithmic',
    help: 'How long the gate takes to shut.',
  }),
  notch: quantity({
    label: 'Notch',
    unit: 'Hz',
    min: 100,
    max: 12000,
    default: 3500,
    scale: 'logarithmic',
    help: 'Where the piezo, or what it is fixed to, rings.',
  }),
  notchDepth: quantity({
    label: 'Notch depth',
    unit: 'dB',
    min: 0,
    max: 40,
    default: 0,
    help: 'How much of that ring is taken out.',
  }),
  dry: quantity({
    label: 'Dry',
    unit: '%',
    min: 0,
    max: 200,
    default: 0,
    help: "How much of the sensor's own signal is heard while the gate is open.",
  }),
  pressure: quantity({
    label: 'Pressure input',
    unit: '',
    min: 0,
    max: MAX_INPUT_CHANNELS,
    default: 0,
    scale: 'integer',
    help: 'The DC-coupled channel with a force-sensing resistor that presses on this drum alone, or 0 for none.',
  }),
  place: choice({
    label: 'Place',
    options: ['fixed', 'sensed'],
    default: 'fixed',
    help: "Whether a stroke falls at its pad's place, or where the sensor's signal says, once its zones have been taught.",
  }),
  placeOffset: quantity({
    label: 'Place offset',
    unit: '%',
    min: -200,
    max: 100,
    default: 5,
    help: 'Where a stroke falls that is just like those on the innermost zone, from the middle to the rim. Teaching sets it.',
  }),
  placeSlope: quantity({
    label: 'Place slope',
    unit: '%',
    min: 0,
    max: 300,
    default: 30,
    help: 'How fast the place moves outwards as a stroke becomes unlike those. Teaching sets it.',
  }),
  placeLow: usual('Usual low', 'The low part'),
  placeLowSpread: spread('Low spread'),
  placeHigh: usual('Usual high', 'The high part'),
  placeHighSpread: spread('High spread'),
  placeLate: usual('Usual late', 'The late part'),
  placeLateSpread: spread('Late spread'),
  placePeak: usual('Usual peak', 'The highest sample'),
  placePeakSpread: spread('Peak spread'),
  placeTrough: usual('Usual trough', 'The lowest sample'),
  placeTroughSpread: spread('Trough spread'),
});

const pressureParameters = invalidating('nothing', undefined, {
  pressureInput: quantity({
    label: 'Input',
    unit: '',
    min: 0,
    max: MAX_INPUT_CHANNELS,
    default: 0,
    scale: 'integer',
    help: 'The DC-coupled channel with a force-sensing resistor on it, or 0 for none. It presses on every drum.',
  }),
  pressureSupply: quantity({
    label: 'Supply',
    unit: '%',
    min: 5,
    max: 200,
    default: 100,
    help: "The divider's supply voltage, as a share of the input's full scale.",
  }),
  pressureFull: quantity({
    label: 'Full pressure',
    unit: '%',
    min: 10,
    max: 99,
    default: 80,
    help: "The divider's output under your firmest press, as a share of its supply.",
  }),
});

export type GateValues = ValuesOf<typeof gateParameters>;
export type GateControl = keyof GateValues;
export type PressureValues = ValuesOf<typeof pressureParameters>;

const CONTROLS = Object.keys(gateParameters) as GateControl[];

/** Gates count from 0 here, and from 1 in their keys. */
export function gateKey(gate: number, control: GateControl): string {
  return `gate${gate + 1}${control[0].toUpperCase()}${control.slice(1)}`;
}

export function gateValues(values: ParameterValues, gate: number): GateValues {
  return Object.fromEntries(CONTROLS.map((control) => [control, values[gateKey(gate, control)]])) as GateValues;
}

/** Reads a gate's controls, by their own names, among the numbers of a whole kit. */
export function gateView(kitLayout: ParameterLayout, numbers: Float64Array, gate: number): GateValues {
  return layoutOf(gateParameters).viewOf(numbers.subarray(kitLayout.indexOf(gateKey(gate, 'pad')))) as GateValues;
}

const GATES = Array.from({ length: GATE_COUNT }, (_, gate) => gate);
const PAD_KEYS = GATES.map((gate) => gateKey(gate, 'pad'));

export function gatesInUse(values: ParameterValues): number[] {
  return GATES.filter((gate) => values[PAD_KEYS[gate]] !== 'off');
}

/** The channels, from 1, that have a force-sensing resistor on them. */
export function pressureInputsOf(values: ParameterValues): number[] {
  const inputs = [Number(values.pressureInput), ...gatesInUse(values).map((gate) => gateValues(values, gate).pressure)];
  return inputs.filter((input) => input > 0);
}

/** How many channels of an audio input reach all the sensors. */
export function inputsNeeded(values: ParameterValues): number {
  return Math.max(0, ...pressureInputsOf(values), ...gatesInUse(values).map((gate) => gateValues(values, gate).input));
}

export const SENSOR_SECTIONS: readonly Section[] = [
  ...GATES.map((gate) => ({
    title: `Gate ${gate + 1}`,
    parameters: Object.fromEntries(CONTROLS.map((control) => [gateKey(gate, control), gateParameters[control]])),
  })),
  { title: 'Pressure sensor', parameters: pressureParameters },
];
