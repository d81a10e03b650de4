// Figures of what a player does.
import { lerp } from '../../engine/dsp/scalar';
import { MAX_DATA } from '../../engine/midi/messages';
import { keysOfTuning } from '../../engine/patches/parameters';
import { decibelsOfGain, gainOfDecibels } from '../../engine/units';
import { along, type Axis, decibels, type Figure, path, pointsOf, shape } from './figure';

const VELOCITY: Axis = { from: 1, to: MAX_DATA, ticks: [32, 64, 96, MAX_DATA] };

/** With a `power` the strength rises as that power of the velocity, and without one evenly in decibels. */
export function dynamics(range: number, power?: number, ghostVelocity = 0): Figure {
  const levelAt = (velocity: number): number =>
    power === undefined
      ? range * (velocity / MAX_DATA - 1)
      : decibelsOfGain(lerp(gainOfDecibels(-range), 1, (velocity / MAX_DATA) ** power));
  return {
    title: 'Strength of a stroke',
    note: 'by velocity',
    x: VELOCITY,
    y: decibels(-50, 4, -40, -20, 0),
    shapes: [shape('area', 'accent', along({ from: Math.max(1, ghostVelocity), to: MAX_DATA }, levelAt))],
    labels: ghostVelocity > 1 ? [['Ghost notes', [ghostVelocity / 2, -44], 'cool']] : [],
  };
}

export function vibrato(values: { vibratoDepth: number; vibratoRate: number }): Figure {
  const x = { from: 0, to: 1, ticks: [0.25, 0.5, 0.75], unit: 's' };
  const centsAt = (time: number): number => values.vibratoDepth * Math.sin(2 * Math.PI * values.vibratoRate * time);
  return {
    title: 'Vibrato',
    note: 'at its fullest',
    x,
    y: { from: -100, to: 100, ticks: [-50, 0, 50], unit: 'cents' },
    shapes: [shape('line', 'accent', along(x, centsAt))],
  };
}

export function strum(values: { tuning: string; strumTime: number; strum: string }): Figure {
  const count = keysOfTuning(values.tuning).length;
  const x = { from: -10, to: 320, ticks: [0, 100, 200, 300], unit: 'ms' };
  const startOf = (string: number): number => values.strumTime * (values.strum === 'up' ? count - 1 - string : string);
  const starts = pointsOf(count, (string) => [startOf(string), string]);
  return {
    title: 'A strum',
    note: 'with the bass string at the bottom',
    x,
    y: { from: -0.7, to: count - 0.3 },
    shapes: [
      ...starts.map(([, string]) => shape('line', 'quiet', path(x.from, string, x.to, string))),
      shape('dots', 'accent', starts),
    ],
  };
}
