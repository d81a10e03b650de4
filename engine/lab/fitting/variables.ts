// What a search may change in a patch, each thing running from 0 to 1: parameters, tone controls and the body's modes.
import { type ModeStrengths, MOST_STRENGTH, USUAL_STRENGTHS } from '../../parts/mode-strengths';
import { bellDecibels, TONE_BANDS } from '../../parts/tone-controls';
import type { Patch } from '../../patches/patch';
import { range } from '../maths/statistics';
import { BANDS } from './band-spectrogram';
import { type Bounds, normalisedValues, withNormalisedValues, withValues } from './bounds';

export type BodyList = keyof ModeStrengths;

/** Variables that are of one kind, and are set together. */
export interface Group {
  readonly origin: readonly number[];
  /** How far one is moved to find its effect. */
  readonly step: number;
  /** In dB of distance, for moving one from end to end. */
  readonly cost: number;
  readonly apply: (patch: Patch, point: readonly number[]) => Patch;
  /** Each is the variables that one playing moves at once. They lie far enough apart in frequency to be told apart. */
  readonly probes: readonly (readonly number[])[];
  /** Or else the effect of one on each band, in dB for a step, which is known without playing. */
  readonly gainsOf?: (variable: number) => number[];
}

const TONE_SPAN = 12;
const PARAMETER = { step: 0.12, cost: 1.7 };
/** In dB, and in dB of distance for each. */
const TONE = { step: 3, cost: 0.17 };
const BODY = { radiation: { step: 4, cost: 0.15 }, mobility: { step: 4, cost: 0.3 } };
const COMB = 3;

function fromDecibels(decibels: number, span: number): number {
  return (1 + decibels / span) / 2;
}

function toDecibels(share: number, span: number): number {
  return Number((span * (2 * share - 1)).toFixed(1));
}

export function hasTone(patch: Patch): boolean {
  return TONE_BANDS[0][0] in patch.parameters;
}

export function withoutTone(patch: Patch): Patch {
  return hasTone(patch) ? withValues(patch, Object.fromEntries(TONE_BANDS.map(([key]) => [key, 0]))) : patch;
}

export function parameterGroup(start: Patch, bounds: Bounds): Group {
  const origin = normalisedValues(start, bounds);
  return {
    ...PARAMETER,
    origin,
    probes: origin.map((_, variable) => [variable]),
    apply: (patch, point) => withNormalisedValues(patch, bounds, point),
  };
}

/** The effect of each tone control on each band. */
export function toneGains(variable: number): number[] {
  return BANDS.map((frequency) => bellDecibels(TONE_BANDS[variable][1], TONE.step, frequency));
}

export function toneGroup(start: Patch): Group {
  return {
    origin: TONE_BANDS.map(([key]) => fromDecibels(Number(start.parameters[key]), TONE_SPAN)),
    step: TONE.step / (2 * TONE_SPAN),
    cost: TONE.cost * 2 * TONE_SPAN,
    probes: [],
    gainsOf: toneGains,
    apply: (patch, point) =>
      withValues(patch, Object.fromEntries(TONE_BANDS.map(([key], at) => [key, toDecibels(point[at], TONE_SPAN)]))),
  };
}

export function strengthsOf({ data }: Patch): ModeStrengths {
  return (data as { modeStrengths?: ModeStrengths } | undefined)?.modeStrengths ?? USUAL_STRENGTHS;
}

export function withStrengths(patch: Patch, lists: Partial<ModeStrengths>): Patch {
  return { ...patch, data: { ...(patch.data as object), modeStrengths: { ...strengthsOf(patch), ...lists } } };
}

/** A list of the body's has one variable for each band of a spectrogram. */
export function bodyGroup(start: Patch, list: BodyList): Group {
  const span = MOST_STRENGTH[list];
  return {
    origin: strengthsOf(start)[list].map((decibels) => fromDecibels(decibels, span)),
    step: BODY[list].step / (2 * span),
    cost: BODY[list].cost * 2 * span,
    probes: range(COMB).map((first) => range(Math.ceil((BANDS.length - first) / COMB), first, COMB)),
    apply: (patch, point) => withStrengths(patch, { [list]: point.map((share) => toDecibels(share, span)) }),
  };
}
