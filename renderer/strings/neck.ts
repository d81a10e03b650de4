// A neck as it is drawn, in millimetres. The bridge is at x = 0, the nut to the left, and the lowest string at the bottom.
import { OCTAVE } from '../../engine/dsp/pitch';
import { clamp, lerp } from '../../engine/dsp/scalar';
import { fretPosition } from '../../engine/parts/fretboard';
import type { Spot } from '../display/scene';

export interface Neck {
  readonly length: number;
  readonly openKeys: readonly number[];
  readonly frets: number;
  readonly fretted: boolean;
  /** From the middle to the outer strings. They are drawn further apart than they are, to leave room for fingers. */
  readonly nutSpread: number;
  readonly bridgeSpread: number;
  readonly thickest: number;
  /** In metres: the swing that is drawn as reaching towards the next string. */
  readonly fullSwing: number;
}

export function fretX({ length }: Neck, fret: number): number {
  return -fretPosition(length, fret);
}

function spreadAt(neck: Neck, x: number): number {
  return lerp(neck.bridgeSpread, neck.nutSpread, -x / neck.length);
}

export function spacingAt(neck: Neck, x: number): number {
  return (2 * spreadAt(neck, x)) / (neck.openKeys.length - 1);
}

export function stringY(neck: Neck, string: number, x: number): number {
  return spreadAt(neck, x) - string * spacingAt(neck, x);
}

/** Half the width of the board. */
export function edgeAt(neck: Neck, x: number): number {
  return spreadAt(neck, x) + 0.45 * spacingAt(neck, x);
}

export function boardEnd(neck: Neck): number {
  return fretX(neck, neck.frets + 0.6);
}

export function stringAt(neck: Neck, { x, y }: Spot): number {
  return clamp(Math.round((spreadAt(neck, x) - y) / spacingAt(neck, x)), 0, neck.openKeys.length - 1);
}

/** 0 behind the nut, and undefined past the end of the board. */
export function fretAt(neck: Neck, x: number): number | undefined {
  if (x > boardEnd(neck)) return undefined;
  const fret = OCTAVE * Math.log2(neck.length / -x);
  return clamp(neck.fretted ? Math.ceil(fret) : Math.round(fret), 0, neck.frets);
}
