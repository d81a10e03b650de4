// Between a quantity and the travel of its knob, from 0 to 1.
import { clamp, lerp } from '../dsp/scalar';
import type { Choice, Parameter, ParameterValue, Quantity } from './parameters';

const SLIDER_STEPS = 200;

export function stepsOf({ min, max, scale }: Quantity): number {
  return scale === 'integer' ? max - min : SLIDER_STEPS;
}

export function travelOf({ min, max, scale }: Quantity, value: number): number {
  return scale === 'logarithmic' ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** Rounded to what is worth showing, yet finely enough that each step is a new value. */
export function valueAt({ min, max, scale }: Quantity, travel: number): number {
  if (scale === 'integer') return Math.round(lerp(min, max, travel));
  if (scale === 'logarithmic') return clamp(Number((min * (max / min) ** travel).toPrecision(3)), min, max);
  const decimals = Math.max(0, Math.ceil(-Math.log10((max - min) / SLIDER_STEPS)));
  return clamp(Number(lerp(min, max, travel).toFixed(decimals)), min, max);
}

/** What a knob at this share of its travel sets, if the parameter is one that a knob can set. */
export function valueOfKnob(parameter: Parameter, travel: number): ParameterValue | undefined {
  if (parameter.kind === 'tuning') return undefined;
  if (parameter.kind === 'quantity') return valueAt(parameter, travel);
  return parameter.options[Math.min(parameter.options.length - 1, Math.floor(travel * parameter.options.length))];
}

/** Whether a DAW can turn it while the sound goes on. */
export function isAutomatable(parameter: Parameter): parameter is Quantity | Choice {
  return parameter.kind !== 'tuning' && parameter.invalidates !== 'design';
}
