// What describes a plate. The names e1 to e4, r and s are Herman's, after Chaigne and Lambourg.
import type { Metres } from '../../../../units';

export type Point = readonly [x: Metres, y: Metres];

export const EDGE_CONDITIONS = ['clamped', 'simply_supported', 'free'] as const;
export type EdgeCondition = (typeof EDGE_CONDITIONS)[number];

/** A stretch of the outline. Together the edges form closed loops, and a loop inside another is a hole. */
export interface Edge {
  readonly condition: EdgeCondition;
  readonly points: readonly Point[];
}

/** The bending energy per area is thickness³ / 24 × (e1 wxx² + e2 wxx wyy + e3 wyy² + e4 wxy²), with e in Pa. */
export interface Material {
  readonly thickness: Metres;
  /** kg/m³ */
  readonly density: number;
  readonly e1: number;
  readonly e2: number;
  readonly e3: number;
  readonly e4: number;
}

/** A closed part of the plate with a material of its own. Later regions lie over earlier ones. */
export interface Region extends Material {
  readonly points: readonly Point[];
}

/** Multiplies a modulus by 1 + r jω / (jω + s), where s is in rad/s. */
export interface Relaxation {
  readonly r: number;
  readonly s: number;
}

export interface PlateDesign extends Material {
  readonly edges: readonly Edge[];
  readonly regions: readonly Region[];
  /** Of the grid. */
  readonly spacing: Metres;
  /** The drag of the air, in 1/s. */
  readonly viscousLoss: number;
  readonly relaxations: Readonly<Record<'e1' | 'e3' | 'e4', readonly Relaxation[]>>;
}
