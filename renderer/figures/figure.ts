// A small graph or drawing of what some controls do, as plain data in its own units.
import { lerp } from '../../engine/dsp/scalar';
import type { TopAnalysis } from '../../engine/instruments/guitar/body/top-analysis';

export type Point = readonly [x: number, y: number];
export type Colour = 'accent' | 'cool' | 'quiet' | 'wood' | 'metal' | 'bronze';

export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly logarithmic?: boolean;
  readonly ticks?: readonly number[];
  readonly unit?: string;
}

export interface Shape {
  /** An area is filled down to the bottom, and stems stand on it. A solid is closed. */
  readonly look: 'line' | 'area' | 'stems' | 'dots' | 'solid';
  readonly colour: Colour;
  readonly points: readonly Point[];
  /** For the key. */
  readonly name?: string;
}

export interface Figure {
  readonly title: string;
  readonly note?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Both axes get the same scale, as in a drawing. */
  readonly toScale?: boolean;
  readonly shapes: readonly Shape[];
  readonly labels?: readonly (readonly [text: string, at: Point, colour?: Colour])[];
}

/** What a figure may need beside a patch's values. */
export interface Surroundings {
  /** The patch has measured decays, which take the place of the loss law. */
  readonly measured: boolean;
  /** A guitar's top, once it is solved. */
  readonly top?: TopAnalysis;
}

const CURVE_POINTS = 160;

export const HERTZ: Axis = { from: 30, to: 16000, logarithmic: true, ticks: [100, 1000, 10000], unit: 'Hz' };
export const RING_TIME: Axis = { from: 0.02, to: 50, logarithmic: true, ticks: [0.1, 1, 10], unit: 's' };

export function decibels(from: number, to: number, ...ticks: number[]): Axis {
  return { from, to, ticks, unit: 'dB' };
}

export function shape(look: Shape['look'], colour: Colour, points: readonly Point[], name?: string): Shape {
  return { look, colour, points, name };
}

export function pointsOf(count: number, pointAt: (index: number) => Point): Point[] {
  return Array.from({ length: count }, (_, index) => pointAt(index));
}

/** A function at even steps along an axis. */
export function along({ from, to, logarithmic }: Axis, valueAt: (x: number) => number, count = CURVE_POINTS): Point[] {
  return pointsOf(count, (index) => {
    const share = index / (count - 1);
    const x = logarithmic ? from * (to / from) ** share : lerp(from, to, share);
    return [x, valueAt(x)];
  });
}

/** From pairs of numbers. */
export function path(...numbers: number[]): Point[] {
  return pointsOf(numbers.length / 2, (index) => [numbers[2 * index], numbers[2 * index + 1]]);
}

export function box(left: number, bottom: number, right: number, top: number): Point[] {
  return path(left, bottom, right, bottom, right, top, left, top);
}

export function circle([x, y]: Point, radius: number): Point[] {
  return pointsOf(24, (step) => [
    x + radius * Math.cos((step * Math.PI) / 12),
    y + radius * Math.sin((step * Math.PI) / 12),
  ]);
}

/** Moves levels so that the highest is at 0 dB. */
export function belowPeak(levels: readonly Point[]): Point[] {
  const peak = Math.max(...levels.map(([, level]) => level));
  return levels.map(([x, level]) => [x, level - peak]);
}
