// Turns changes, sudden and gradual, into steps.
import { lerp } from '../../../dsp/scalar';
import { groupBy } from '../../../group-by';
import type { Declarations, Parameter, ParameterValue } from '../../../patches/parameters';
import type { Beats } from '../../../units';
import { type Clock, SAME_BEAT, type Tempo, TEMPO_STEP, USUAL_TEMPO } from '../../model/grid';
import { byBeat, type PieceControl } from '../../model/piece';
import type { Range } from '../../model/range';
import type { Mix } from '../../model/timeline';
import { onTimeGrid } from '../../perform/perform';
import type { Diagnostics } from '../syntax/diagnostics';
import { controlNamed, messageFor } from './controls';
import type { Budget } from './model';
import type { BandTrack } from './tracks';

export interface PlacedChange {
  readonly beat: Beats;
  readonly target: string;
  readonly value: ParameterValue;
  /** 0 if it is sudden. */
  readonly length: Beats;
  readonly range: Range;
}

interface Step {
  readonly beat: Beats;
  readonly value: ParameterValue;
}

/** Parameters glide between steps by themselves. */
const CONTROL_STEP: Beats = 1 / 16;

/** The changes are of one target, in order. Each cuts short a ramp that is still under way. */
function stepsOf(changes: readonly PlacedChange[], first: ParameterValue, step: Beats): Step[] {
  const steps: Step[] = [];
  changes.forEach(({ beat, value, length }, index) => {
    const from = Number(steps.at(-1)?.value ?? first);
    const until = changes.at(index + 1)?.beat ?? Infinity;
    const count = Math.ceil(length / step);
    for (let turn = 1; turn < count && beat + turn * step < until; turn++) {
      steps.push({ beat: beat + turn * step, value: lerp(from, Number(value), (turn * step) / length) });
    }
    if (beat + length <= until + SAME_BEAT) steps.push({ beat: Math.min(beat + length, until), value });
  });
  return steps;
}

function spendOn(changes: readonly PlacedChange[], step: Beats, budget: Budget): void {
  for (const { length, range } of changes) budget.spend(Math.ceil(length / step), range);
}

/** Each target's changes, in order. */
function byTarget(changes: readonly PlacedChange[]): Map<string, PlacedChange[]> {
  return groupBy(changes.toSorted(byBeat), ({ target }) => target);
}

function valueOfStep(parameter: Parameter, value: ParameterValue): ParameterValue {
  return parameter.kind === 'quantity' && parameter.scale === 'integer' ? Math.round(Number(value)) : value;
}

/** Of a strip or of the master. Undefined if nothing changes. */
export function automationOf(
  declarations: Declarations,
  changes: readonly PlacedChange[],
  clock: Clock,
  budget: Budget,
): Mix['automation'] {
  if (changes.length === 0) return undefined;
  spendOn(changes, CONTROL_STEP, budget);
  return (start) =>
    [...byTarget(changes)]
      .flatMap(([key, own]) => stepsOf(own, start[key], CONTROL_STEP).map((step) => ({ ...step, key })))
      .sort(byBeat)
      .map(({ beat, key, value }) => ({
        time: onTimeGrid(clock.timeAt(clock.swung(beat))),
        event: { kind: 'mix', key, value: valueOfStep(declarations[key], value) },
      }));
}

export function temposOf(changes: readonly PlacedChange[], budget: Budget): Tempo[] {
  spendOn(changes, TEMPO_STEP, budget);
  return stepsOf(changes.toSorted(byBeat), USUAL_TEMPO, TEMPO_STEP).map(({ beat, value }) => ({
    beat,
    bpm: Number(value),
  }));
}

function needsPreparing({ instrument, player, values }: BandTrack, { target, value }: PlacedChange): boolean {
  const inputFor = (changed: object): string =>
    JSON.stringify(
      instrument.preparation?.inputFor({ ...player.patch, parameters: { ...values, ...changed } }) ?? null,
    );
  return inputFor({}) !== inputFor({ [target]: value });
}

export function controlsOf(
  track: BandTrack,
  changes: readonly PlacedChange[],
  budget: Budget,
  diagnostics: Diagnostics,
): PieceControl[] {
  spendOn(changes, CONTROL_STEP, budget);
  const eventOf = (target: string, value: ParameterValue): PieceControl['event'] => {
    if (controlNamed(target)) return messageFor(target, Number(value));
    return { kind: 'parameter', key: target, value: valueOfStep(track.instrument.parameters[target], value) };
  };
  const ramped = new Set<string>();
  const ramps = [...byTarget(changes)].flatMap(([target, own]) => {
    const control = controlNamed(target);
    if (!control && needsPreparing(track, own[0])) {
      diagnostics.warn(
        'playing',
        own[0].range,
        `${target} is built into the instrument, and cannot change while it plays. Set it on the track's line.`,
      );
    }
    if (own.every(({ length }) => length === 0)) return [];
    ramped.add(target);
    return stepsOf(own, control?.default ?? track.values[target], CONTROL_STEP).map(({ beat, value }) => ({
      beat,
      event: eventOf(target, value),
    }));
  });
  // Sudden changes keep the order in which they are written, which matters to registered parameters.
  const sudden = changes
    .toSorted(byBeat)
    .filter(({ target }) => !ramped.has(target))
    .map(({ beat, target, value }) => ({ beat, event: eventOf(target, value) }));
  return [...sudden, ...ramps].sort(byBeat);
}
