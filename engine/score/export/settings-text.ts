// Changes of controls and of tempo as words, with curves as ramps.
import { clamp } from '../../dsp/scalar';
import { groupBy } from '../../group-by';
import type { Beats, Seconds } from '../../units';
import { type Bar, barIndexAt, SAME_BEAT, type Tempo, TEMPO_STEP, USUAL_TEMPO } from '../model/grid';
import { byBeat, type PieceControl } from '../model/piece';
import { settingFor } from '../text/band/controls';
import { TEMPO_RANGE } from '../text/band/settings';
import { valueText } from '../text/syntax/parser';
import { decimal, lengthText } from './lane-text';
import { type Point, segmentEnd } from './segments';

export interface Setting {
  readonly beat: Beats;
  readonly text: string;
  /** If it is a rest, which takes time. */
  readonly length?: Beats;
}

/** Controls that move by degrees, and not pedals, switches or the numbers of parameters. */
const CONTINUOUS = /^(volume|pan|expression|mod|position|wheel|pressure\d*|cc([2458]|1[236-9]|7[0-9]|9[1-5]))$/;
const SPANS = new Map([
  ['wheel', 1],
  ['pan', 200],
]);
const FEWEST_STEPS = 3;
/** Of a control's span: how far a ramp may lie from a step, and the largest step that is part of a curve. */
const CLOSE = 1 / 127;
const LEAP = 1 / 6;
const [SHORTEST_RAMP, LONGEST_RAMP, LONGEST_STEP]: Beats[] = [1 / 8, 1024, 1];
/** How far rounded tempos may move a note. A MIDI file has no drift at all where it would state the tempo alike. */
const DRIFT: Record<'unseen' | 'seen', Seconds> = { unseen: 0.0009, seen: 0.0002 };

/** A bar with nothing in it gives an empty text. */
export function settingBars(settings: readonly Setting[], bars: readonly Bar[]): string[] {
  const words = bars.map((): string[] => []);
  let reached = 0;
  for (const { beat, text, length = 0 } of bars.length > 0 ? settings : []) {
    const index = barIndexAt(bars, beat);
    const gap = Math.min(beat, bars[index].start + bars[index].length) - Math.max(reached, bars[index].start);
    if (gap > 100 * SAME_BEAT) {
      words[index].push(`r:${lengthText(gap)}`);
      reached = Math.max(reached, bars[index].start) + gap;
    }
    words[index].push(text);
    if (length > 0) reached = Math.max(reached, bars[index].start) + length;
  }
  return words.map((bar) => bar.join(' '));
}

function curveSettings(name: string, sent: readonly Point[]): Setting[] {
  const points = sent.filter(({ beat }, index) => sent.at(index + 1)?.beat !== beat);
  const span = SPANS.get(name) ?? 127;
  const settings = [{ beat: points[0].beat, text: `${name}=${points[0].value}` }];
  for (let first = 0; first < points.length - 1;) {
    const from = points[first];
    const joins = (before: Point, after: Point): boolean =>
      after.beat - before.beat <= LONGEST_STEP &&
      after.beat - from.beat <= LONGEST_RAMP &&
      Math.abs(after.value - before.value) <= LEAP * span;
    const end = segmentEnd(points, first, CLOSE * span, joins);
    const length = points[end].beat - from.beat;
    const isRamp = end - first >= FEWEST_STEPS && length >= SHORTEST_RAMP;
    const { beat, value } = points[isRamp ? end : first + 1];
    if (value !== from.value)
      settings.push(
        isRamp
          ? { beat: from.beat, text: `${name}->${value}:${lengthText(length)}` }
          : { beat, text: `${name}=${value}` },
      );
    first = isRamp ? end : first + 1;
  }
  return settings;
}

export function controlBars(controls: readonly PieceControl[], bars: readonly Bar[]): string[] {
  const all = controls.flatMap(({ beat, event }) => {
    const text = typeof event === 'number' ? settingFor(event) : `${event.key}=${valueText(event.value)}`;
    const [name, value] = text?.split('=') ?? [];
    const curve = typeof event === 'number' && CONTINUOUS.test(name) ? name : '';
    return text === undefined ? [] : [{ beat, text, curve, value: Number(value) }];
  });
  // A reset of all controllers must keep its place among the others, and a ramp could not start from what it leaves.
  const lastReset = all.findLast(({ text }) => text.startsWith('cc121='))?.beat ?? -1;
  const settings = [...groupBy(all, ({ beat, curve }) => (beat > lastReset ? curve : ''))]
    .sort(([one], [other]) => one.localeCompare(other))
    .flatMap(([name, own]) => (name === '' ? own : curveSettings(name, own)));
  return settingBars(settings.sort(byBeat), bars);
}

/** Each with as few decimals as move no note by a millisecond. */
function roundedTempos(tempos: readonly Tempo[], end: Beats): Tempo[] {
  const drifts = { unseen: 0, seen: 0 };
  return tempos.map(({ beat, bpm: given }, index) => {
    const bpm = clamp(given, TEMPO_RANGE.min, TEMPO_RANGE.max);
    const length = Math.max(0, (tempos.at(index + 1)?.beat ?? end) - beat);
    for (let digits = 0; digits < 6; digits++) {
      const rounded = Number(bpm.toFixed(digits));
      const kind = Math.round(60e6 / rounded) === Math.round(60e6 / bpm) ? 'unseen' : 'seen';
      const drift = drifts[kind] + length * (60 / rounded - 60 / bpm);
      const both = drift + drifts[kind === 'seen' ? 'unseen' : 'seen'];
      if (Math.abs(drift) > DRIFT[kind] || Math.abs(both) > DRIFT.unseen || Math.abs(rounded - bpm) > 0.05) continue;
      drifts[kind] = drift;
      return { beat, bpm: rounded };
    }
    return { beat, bpm };
  });
}

/** The tempo at the start, if any is stated, and the changes after it. */
export function tempoSettings(tempos: readonly Tempo[], end: Beats): { first: string | undefined; later: Setting[] } {
  const exact = tempos
    .filter(({ beat }, index) => (tempos.at(index + 1)?.beat ?? Infinity) > beat + SAME_BEAT)
    .filter(({ bpm }, index, all) => bpm !== all[index - 1]?.bpm);
  const rounded = roundedTempos(exact, end);
  const first = exact.at(0)?.beat === 0 ? decimal(rounded[0].bpm, 6) : undefined;
  const later: Setting[] = [];
  const follows = (index: number, step: number): boolean =>
    index < exact.length &&
    Math.abs(exact[index].beat - exact[index - 1].beat - TEMPO_STEP) < SAME_BEAT &&
    !(Math.abs(exact[index].bpm - exact[index - 1].bpm - step) > 1e-6);
  for (let index = first ? 1 : 0; index < exact.length; index++) {
    const { beat, bpm } = exact[index];
    const before = exact[index - 1] as Tempo | undefined;
    const step = bpm - (before?.bpm ?? USUAL_TEMPO);
    let last = index;
    while (follows(last + 1, step) && (last - index) * TEMPO_STEP < LONGEST_RAMP) last++;
    if (last - index < FEWEST_STEPS - 1 || beat - TEMPO_STEP < (before?.beat ?? 0) - SAME_BEAT) {
      later.push({ beat, text: `tempo=${decimal(rounded[index].bpm, 6)}` });
      continue;
    }
    // A new tempo often takes the place of a ramp's last step.
    const steps = last - index + (follows(last + 1, NaN) && !follows(last + 2, NaN) ? 2 : 1);
    const goal = decimal(clamp(bpm + (steps - 1) * step, TEMPO_RANGE.min, TEMPO_RANGE.max), 4);
    later.push({ beat: Math.max(0, beat - TEMPO_STEP), text: `tempo->${goal}:${lengthText(steps * TEMPO_STEP)}` });
    index = last;
  }
  return { first, later };
}
