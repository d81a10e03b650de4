// Turns changes, sudden and gradual, into steps.
import { lerp } from '../../../dsp/scalar';
import type { ParameterValue } from '../../../patches/parameters';
import type { Beats } from '../../../units';
import { SAME_BEAT, type Tempo, USUAL_TEMPO } from '../../model/grid';
import { byBeat, type PieceControl } from '../../model/piece';
import type { Range } from '../../model/range';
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

const TEMPO_STEP: Beats = 1 / 4;
/** Parameters glide between steps by themselves. */
const CONTROL_STEP: Beats = 1 / 16;

/** The changes are of one target, in order. Each cuts short a ramp that is still under way. */
function stepsOf(changes: readonly PlacedChange[], first: ParameterValue, step: Beats, budget: Budget): Step[] {
  const steps: Step[] = [];
  changes.forEach(({ beat, value, length, range }, index) => {
    const from = Number(steps.at(-1)?.value ?? first);
    const until = changes.at(index + 1)?.beat ?? Infinity;
    const count = Math.ceil(length / step);
    budget.spend(count, range);
    for (let turn = 1; turn < count && beat + turn * step < until; turn++) {
      steps.push({ beat: beat + turn * step, value: lerp(from, Number(value), (turn * step) / length) });
    }
    if (beat + length <= until + SAME_BEAT) steps.push({ beat: Math.min(beat + length, until), value });
  });
  return steps;
}

export function temposOf(changes: readonly PlacedChange[], budget: Budget): Tempo[] {
  return stepsOf(changes.toSorted(byBeat), USUAL_TEMPO, TEMPO_STEP, budget).map(({ beat, value }) => ({
    beat,
    bpm: Number(value),
  }));
}

function needsPreparing({ instrument, player, values }: BandTrack, { target, value }: PlacedChange): boolean {
  const orderFor = (changed: object): string =>
    JSON.stringify(
      instrument.preparation?.orderFor({ ...player.patch, parameters: { ...values, ...changed } }) ?? null,
    );
  return orderFor({}) !== orderFor({ [target]: value });
}

export function controlsOf(
  track: BandTrack,
  changes: readonly PlacedChange[],
  budget: Budget,
  diagnostics: Diagnostics,
): PieceControl[] {
  const sorted = changes.toSorted(byBeat);
  const byTarget = new Map<string, PlacedChange[]>();
  for (const change of sorted) {
    if (!byTarget.has(change.target)) byTarget.set(change.target, []);
    byTarget.get(change.target)?.push(change);
  }
  const eventOf = (target: string, value: ParameterValue): PieceControl['event'] => {
    if (controlNamed(target)) return messageFor(target, Number(value));
    const parameter = track.instrument.parameters[target];
    const whole = parameter.kind === 'quantity' && parameter.scale === 'integer';
    return { kind: 'parameter', key: target, value: whole ? Math.round(Number(value)) : value };
  };
  const ramped = new Set<string>();
  const ramps = [...byTarget].flatMap(([target, own]) => {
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
    return stepsOf(own, control?.default ?? track.values[target], CONTROL_STEP, budget).map(({ beat, value }) => ({
      beat,
      event: eventOf(target, value),
    }));
  });
  // Sudden changes keep the order in which they are written, which matters to registered parameters.
  const sudden = sorted
    .filter(({ target }) => !ramped.has(target))
    .map(({ beat, target, value }) => ({ beat, event: eventOf(target, value) }));
  return [...sudden, ...ramps].sort(byBeat);
}
