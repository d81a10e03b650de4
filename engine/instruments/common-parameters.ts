// Controls that mean the same on every instrument that has them.
import { choice, type Quantity, quantity } from '../patches/parameters';

export const outputLevel = quantity({
  label: 'Level',
  unit: 'dB',
  min: -40,
  max: 12,
  default: 0,
  help: 'The output level.',
  invalidates: 'gain',
});

export const legatoMode = choice({
  label: 'Legato',
  options: ['pedal', 'overlap'],
  default: 'pedal',
  help: 'Whether overlapping notes are slurred only under the legato pedal, or always.',
  invalidates: 'nothing',
});

/** Each instrument adds what it invalidates. */
export const palmMute = quantity({
  label: 'Palm mute',
  unit: '%',
  min: 0,
  max: 100,
  default: 0,
  help: 'How firmly the palm rests on the strings at the bridge.',
});

export function strokeDynamics(usualDecibels: number): Quantity {
  return quantity({
    label: 'Dynamics',
    unit: 'dB',
    min: 0,
    max: 48,
    default: usualDecibels,
    help: 'How much weaker the softest stroke is than the hardest.',
    invalidates: 'nothing',
  });
}
