// Figures of pickups, of their circuit, and of tone controls.
import { bellDecibels, TONE_BANDS, type ToneValues } from '../../engine/parts/tone-controls';
import { decibelsOfGain, type Hertz, type Metres } from '../../engine/units';
import { along, decibels, type Figure, HERTZ, pointsOf, shape } from './figure';

export const CIRCUIT_RATE: Hertz = 48000;
const RESPONSE_FRAMES = 1024;
const PARTIALS = 40;

export interface Coil {
  readonly position: Metres;
  readonly width: Metres;
  readonly gain: number;
}

/** A pickup misses the partials that have a node over it, and those that are shorter than it is wide. */
export function pickupComb(length: Metres, coils: readonly Coil[]): Figure {
  const whole = coils.reduce((sum, { gain }) => sum + gain, 0);
  const levels = pointsOf(PARTIALS, (index) => {
    const wavenumber = ((index + 1) * Math.PI) / length;
    const heard = coils.reduce((sum, { position, width, gain }) => {
      const half = (wavenumber * width) / 2;
      return sum + (gain * Math.sin(wavenumber * position) * Math.sin(half)) / half;
    }, 0);
    return [index + 1, decibelsOfGain(Math.abs(heard) / whole)];
  });
  return {
    title: 'What the pickups hear',
    note: "of an open string's partials",
    x: { from: 0.3, to: PARTIALS + 0.7, ticks: [1, 10, 20, 30] },
    y: decibels(-36, 3, -30, -15, 0),
    shapes: [shape('stems', 'accent', levels)],
  };
}

/** The response of the engine's own circuit, which `step` takes through one frame, to a unit impulse. */
export function circuitResponse(step: (emf: number) => number): Figure {
  const response = Array.from({ length: RESPONSE_FRAMES }, (_, frame) => step(frame === 0 ? 1 : 0));
  const levelAt = (frequency: Hertz): number => {
    const angle = (2 * Math.PI * frequency) / CIRCUIT_RATE;
    const part = (wave: (phase: number) => number): number =>
      response.reduce((sum, sample, frame) => sum + sample * wave(angle * frame), 0);
    return decibelsOfGain(Math.hypot(part(Math.cos), part(Math.sin)));
  };
  return {
    title: 'Coils, cable and knobs',
    x: HERTZ,
    y: decibels(-30, 18, -24, -12, 0, 12),
    shapes: [shape('area', 'cool', along(HERTZ, levelAt, 100))],
  };
}

export function toneCurve(values: ToneValues): Figure {
  const levelAt = (frequency: Hertz): number =>
    TONE_BANDS.reduce((sum, [key, centre]) => sum + bellDecibels(centre, values[key], frequency), 0);
  return {
    title: 'Tone',
    x: HERTZ,
    y: decibels(-18, 18, -12, 0, 12),
    shapes: [
      shape('area', 'accent', along(HERTZ, levelAt)),
      shape(
        'dots',
        'accent',
        TONE_BANDS.map(([, centre]) => [centre, levelAt(centre)]),
      ),
    ],
  };
}
