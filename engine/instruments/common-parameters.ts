// Controls that mean the same on every instrument that has them.
import { choice, quantity } from '../patches/parameters';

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
