// Plays the text of a score on the engine.
import { InputError } from '../../engine/errors';
import { ModelContext } from '../../engine/instruments/context';
import { ACROSS, NODE_DISPLACEMENT, NODE_VELOCITY } from '../../engine/instruments/guitar-family/kernel/layout';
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

/** The leapfrog scheme's energy in string A: kinetic from the last time step, and potential from the shapes before and after it. */
export function energyOf(fdtd) {
  const { positions, nodes, period } = fdtd.grid;
  let energy = 0;
  for (const lane of [0, ACROSS]) {
    const now = (node) => fdtd.read(node, NODE_DISPLACEMENT + lane);
    const velocity = (node) => fdtd.read(node, NODE_VELOCITY + lane);
    const [slopes, earlier] = [now, (node) => now(node) - velocity(node)].map((displacement) =>
      Array.from(
        { length: nodes - 1 },
        (_, node) => (displacement(node + 1) - displacement(node)) / (positions[node + 1] - positions[node]),
      ),
    );
    for (let node = 0; node < nodes - 1; node++) {
      energy += (A.tension * slopes[node] * earlier[node] * (positions[node + 1] - positions[node])) / 2;
      if (node === 0) continue;
      const width = (positions[node + 1] - positions[node - 1]) / 2;
      const bends = (slopes[node] - slopes[node - 1]) * (earlier[node] - earlier[node - 1]);
      energy +=
        (A.linearDensity * width * (velocity(node) / period) ** 2 + (fdtd.grid.bendingAt(node) * bends) / width) / 2;
    }
  }
  return energy;
}
