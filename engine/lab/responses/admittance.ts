// From measured entries of a bridge's admittance matrix to passive modes, after chapter 6 of Nika (2017).
import { type Complex, plus, polar, powerOf, scaled, times } from '../../dsp/complex';
import type { BridgeMode } from '../../instruments/bass/body/body-modes';
import { MAX_BRIDGE_MODES } from '../../instruments/waveguide-bass/kernel/layout';
import type { Hertz } from '../../units';
import { dot, residualOf, solverFor } from '../maths/least-squares';
import { type Bins, minimumPhase, transform } from '../maths/spectrum';
import { largest, logRange, mean, minBy, range, sum } from '../maths/statistics';
import { RESPONSE_RATE } from './impacts';
import { commonPoles, type Pole, resonanceAt, valueAt } from './poles';
import type { PortPair } from './ports';
import { gainsOf } from './response';
import { shapeFrom } from './shapes';

export interface Entry {
  readonly ports: PortPair;
  /** Its sum over the samples is the admittance. It starts at about `lead` samples. */
  readonly response: Float32Array;
  readonly lead: number;
}

const SIZE = 131072;
export const FITTED: readonly Hertz[] = logRange(900, 15, 8000);
/** In samples. An onset is found a little early or late, and that would turn the phase of the top. */
const DELAYS = range(21, -30, 2);
/** Of the best entry's power, on the weighted axis. A pole that gives less to every entry is dropped. */
const LEAST_SHARE = 2e-4;
const PRUNINGS = 3;

/** Real and imaginary parts in turn. The top is raised, since a bridge's admittance falls with frequency. */
function flat(valueOf: (frequency: Hertz) => Complex): Float64Array {
  return Float64Array.from(FITTED.flatMap((frequency) => scaled(valueOf(frequency), Math.sqrt(frequency))));
}

/** A port's own admittance is positive real, and so has the minimum phase. That also takes out the sensor's delay and sign. */
function spectrumOf({ ports, response }: Entry): Bins {
  if (ports[0] !== ports[1]) return transform(response, SIZE);
  return transform(minimumPhase(gainsOf({ rate: RESPONSE_RATE, samples: response }, SIZE).power.map(Math.sqrt)), SIZE);
}

export function admittanceAt(
  modes: readonly (Pole & { shape: readonly number[] })[],
  ports: PortPair,
  frequency: Hertz,
): Complex {
  return modes.reduce<Complex>(
    (total, mode) => plus(total, scaled(resonanceAt(mode, frequency), mode.shape[ports[0]] * mode.shape[ports[1]])),
    [0, 0],
  );
}

export function fitAdmittance(entries: readonly Entry[], strings: number): BridgeMode[] {
  const spectra = entries.map(spectrumOf);
  const own = spectra.filter((_, index) => entries[index].ports[0] === entries[index].ports[1]);
  let poles = commonPoles(own.length > 0 ? own : spectra);
  // A sampled response also has a part that is the same at all frequencies, which no mode should be bent to give.
  const columnsOf = (): Float64Array[] => [
    ...poles.map((pole) => flat((frequency) => resonanceAt(pole, frequency))),
    flat(() => [1, 0]),
  ];
  let columns = columnsOf();
  let solve = solverFor(columns, 1e-7);
  const targets = entries.map(({ ports, lead }, index) => {
    const delayed = (delay: number): Float64Array =>
      flat((frequency) =>
        times(valueAt(spectra[index], frequency), polar(1, (2 * Math.PI * frequency * delay) / RESPONSE_RATE)),
      );
    const errorOf = (delay: number): number => {
      const target = delayed(delay);
      const rest = residualOf(columns, solve(target), target);
      return dot(rest, rest);
    };
    const rough = minBy(
      DELAYS.map((delay) => delay + (ports[0] === ports[1] ? 0 : lead)),
      errorOf,
    );
    return delayed(minBy(range(17, rough - 2, 0.25), errorOf));
  });
  const strongest = largest(targets.map((target) => dot(target, target)));
  for (let round = 0; round < PRUNINGS && poles.length > 0; round++) {
    const weights = targets.map(solve);
    const shares = poles.map(
      (_, pole) => (dot(columns[pole], columns[pole]) * largest(weights.map((each) => each[pole] ** 2))) / strongest,
    );
    // A mode takes energy from its own ports. A pole that would give it is a fault of the fit.
    const passive = (pole: number): boolean =>
      own.length === 0 || sum(weights.filter((_, index) => own.includes(spectra[index])).map((each) => each[pole])) > 0;
    const least = Math.max(LEAST_SHARE, shares.toSorted((first, second) => second - first).at(MAX_BRIDGE_MODES) ?? 0);
    poles = poles.filter((_, pole) => shares[pole] > least && passive(pole));
    columns = columnsOf();
    solve = solverFor(columns, 1e-7);
  }
  const weights = targets.map(solve);
  return poles.map((pole, index) => {
    const shape = shapeFrom(
      entries.map(({ ports }, entry) => ({ ports, weight: weights[entry][index] })),
      strings,
    );
    return { ...pole, vertical: shape.slice(0, strings), horizontal: shape.slice(strings) };
  });
}

/** The geometric mean of a port's own admittance, in m/s for each newton. */
export function mobilityOf(modes: readonly BridgeMode[], port = 0): number {
  const shaped = modes.map((mode) => ({ ...mode, shape: [...mode.vertical, ...mode.horizontal] }));
  return Math.exp(
    mean(FITTED.map((frequency) => Math.log(powerOf(admittanceAt(shaped, [port, port], frequency)) + 1e-60) / 2)),
  );
}
