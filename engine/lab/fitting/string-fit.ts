// What the fits of all stringed instruments are given, and give back.
import type { Patch } from '../../patches/patch';
import type { Progress } from '../job';
import type { ReportBuilder } from '../report-builder';
import type { Observation } from './observations';
import { steady } from './bounds';

export interface Evidence {
  readonly starts: readonly Patch[];
  /** All the notes that the fit may hear, those that the model plays in the search, and those by which it chooses. */
  readonly observations: readonly Observation[];
  readonly targets: readonly Observation[];
  readonly few: readonly Observation[];
  readonly effort: number;
  /** The start is already near, so it is only searched from, and nothing is measured or chosen anew. */
  readonly voicing: boolean;
}

export type StringFit = (
  evidence: Evidence,
  report: ReportBuilder,
  progress: Progress,
) => { start: Patch; patch: Patch };

const STRENGTHS_APART = 30;

export function hasStrengths(observations: readonly Observation[]): boolean {
  const velocities = observations.map(({ velocity }) => velocity);
  return Math.max(...velocities) - Math.min(...velocities) >= STRENGTHS_APART;
}

/** A start, and the patch that a search begins from. */
export interface Measured {
  readonly start: Patch;
  readonly patch: Patch;
  readonly complete?: (patch: Patch) => Patch;
}

export function unmeasured(start: Patch): Measured {
  return { start, patch: steady(start) };
}
