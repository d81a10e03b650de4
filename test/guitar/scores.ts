// Plays the text of a score on the engine.
import { InputError } from '../../engine/errors';
import { ModelContext } from '../../engine/instruments/context';
import { GUITAR_PARAMETERS } from '../../engine/instruments/guitar/parameters';
import { KernelMemory } from '../../engine/kernels/memory';
import { withParameters } from '../../engine/patches/patch';
import { importScore } from '../../engine/score/text/compile';
import { patchOf, play } from '../support/play';

export function noFiles(file) {
  throw new InputError(`${file} is missing.`);
}

export function playScore(text, seconds, { response, ...options } = {}) {
  const [{ events, written }] = importScore('test.score', text, response ? () => response : noFiles).tracks;
  const patch = withParameters(written.patch ?? patchOf('guitar/steel'), written.parameters);
  const timed = events.map(({ time, event }) => [time, event]);
  return play(patch, timed, { seconds, ...options });
}

/** The A string of Herman's example, which he tunes to 110 Hz. */
export const A = { length: 0.65, tension: 113.5751, linearDensity: 0.0055583, stiffness: 0.00014 };

export function block(command, parameters) {
  const pairs = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return `${command} { ${pairs.join(' ')} }\n`;
}

export const stringA = (changes = {}) => block('guitar_string', { name: 'A', nNodes: 150, ...A, ...changes });

/** Equation 2.5 with hinged ends. */
export function partialOf({ length, tension, linearDensity, stiffness }, partial) {
  const wavenumber = (partial * Math.PI) / length;
  return (wavenumber * Math.sqrt((tension + stiffness * wavenumber ** 2) / linearDensity)) / (2 * Math.PI);
}

export function circle(x, y, radius, corners = 32) {
  const points = Array.from({ length: corners + 1 }, (_, index) => (2 * Math.PI * (index % corners)) / corners);
  return points.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

export const boundary = (condition, points) =>
  block('sound_board_boundary', { condition, segments: `[ ${points.flat().join(' ')} ]` });

/** A small spruce top with a hole, on a coarse grid. */
export const TOP =
  'sound_board { height = 0.004 deltaSpatial = 0.03 damping = 40 }\n' +
  boundary('clamped', circle(0, 0, 0.2)) +
  boundary('free', circle(0.1, 0, 0.04));

/** What a bare model or player of that patch works with. */
export function contextOf(patch, rate, tickPeriod) {
  const options = { rate, quality: 'live', tickPeriod, memory: new KernelMemory() };
  const context = new ModelContext(GUITAR_PARAMETERS, options, { atRest: true });
  context.load(context.settings.layout.numbersOf(patch.parameters), 1);
  return context;
}
