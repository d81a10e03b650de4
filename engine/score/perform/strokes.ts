// Turns a written note and its marks into the strokes that a player makes.
import { clamp } from '../../dsp/scalar';
import type { Articulation, PitchCurve } from '../../instruments/articulation';
import { MAX_DATA } from '../../midi/messages';
import type { ParameterValues } from '../../patches/parameters';
import { type Beats, CENT, MILLISECOND, PERCENT, type Seconds } from '../../units';
import { barIndexAt, type Clock, type Grid } from '../model/grid';
import { type Marks, marksOf } from '../model/marks';
import type { PieceNote } from '../model/piece';
import { figureOf } from './ornaments';

export interface Stroke {
  readonly note: PieceNote;
  start: Seconds;
  end: Seconds;
  readonly key: number;
  readonly velocity: number;
  readonly articulation: Articulation;
  /** What the model must be set to meanwhile. */
  readonly settings: ParameterValues;
}

interface Reading {
  readonly marks: Marks;
  readonly articulation: Articulation;
  readonly settings: ParameterValues;
}

export const ACCENT = 24;
export const GHOST_SHARE = 0.45;
const STACCATO_SHARE = 0.5;
export const GRACE_TIME: Seconds = 0.06;
const FLAM = { time: 0.025, share: 0.55 };
const SLIDE_IN_MS = 90;
const LONGEST_RISE: Seconds = 0.2;
const LONGEST_FALL: Seconds = 0.25;
const SHORTEST_NOTE: Seconds = 1e-4;

function shared<From, To>(known: Map<string, To>, from: From, make: (from: From) => To): To {
  const key = JSON.stringify(from);
  const value = known.get(key) ?? make(from);
  known.set(key, value);
  return value;
}

function bendOf(marks: Marks, length: Seconds): PitchCurve {
  const rise = Math.min(LONGEST_RISE, 0.3 * length);
  const corners = (times: readonly Seconds[], intervals: readonly number[]): PitchCurve =>
    times.map((time, index) => [time, intervals[index]]);
  const { b: bend, br: andBack, pb: before } = marks;
  if (bend?.length === 1) return corners([0, rise], [0, bend[0]]);
  if (bend) return bend.map((interval, index) => [(length * index) / (bend.length - 1), interval]);
  if (andBack) return corners([0, rise, length / 2, length / 2 + rise], [0, andBack[0], andBack[0], 0]);
  return before ? corners([length / 3, length / 3 + rise], [before[0], 0]) : [];
}

function curveOf(marks: Marks, length: Seconds): PitchCurve | undefined {
  const { from, fall, cents, glide } = marks;
  let curve = bendOf(marks, length);
  if (from) {
    const time = Math.min((glide?.[0] ?? SLIDE_IN_MS) * MILLISECOND, length);
    curve = [[0, from[0]], [time, 0], ...curve.filter(([at]) => at > time)];
  }
  if (fall) {
    const time = length - Math.min(LONGEST_FALL, length / 2);
    const level = curve.at(-1)?.[1] ?? 0;
    curve = [...curve.filter(([at]) => at < time), [time, level], [length, level + fall[0]]];
  }
  if (cents)
    curve = (curve.length > 0 ? curve : [[0, 0]]).map(([time, interval]) => [time, interval + cents[0] * CENT]);
  return curve.length > 0 ? curve : undefined;
}

export class Strokes {
  /** Long pieces have few different articulations, and notes that share them take far less memory. */
  private readonly articulations = new Map<string, Articulation>();
  private readonly readings = new Map<string, Reading>();

  constructor(
    private readonly instrument: string,
    private readonly grid: Grid,
    private readonly clock: Clock,
  ) {}

  /** Most notes are one stroke. A flam, a roll or an ornament is several. */
  of(note: PieceNote): Stroke[] {
    const { marks, articulation: asked, settings } = shared(this.readings, note.marks, (all) => this.read(all));
    const { clock } = this;
    const shift = (marks.at?.[0] ?? 0) * MILLISECOND;
    const start = Math.max(0, clock.timeAt(clock.swung(note.beat)) + shift);
    const end = Math.max(start + SHORTEST_NOTE, clock.timeAt(this.lastBeat(note, marks)) + shift);
    const weigh = (velocity: number): number =>
      Math.round(clamp((velocity + (marks.acc ? ACCENT : 0)) * (marks.ghost ? GHOST_SHARE : 1), 1, MAX_DATA));
    const velocity = weigh(marks.v?.[0] ?? note.velocity);
    const swell = marks.v ? undefined : note.swell;
    const extras = {
      string: note.string,
      curve: curveOf(marks, end - start),
      vibrato: marks.vib && marks.vib[0] * PERCENT,
      swell:
        swell && this.instrument === 'violin' && !marks.rep ? { velocity: weigh(swell), time: end - start } : undefined,
    };
    const given = Object.entries(extras).filter(([, value]) => value !== undefined);
    const articulation = shared(this.articulations, { ...asked, ...Object.fromEntries(given) }, (first) => first);
    const stroke: Stroke = { note, start, end, key: note.key, velocity, articulation, settings };
    if (marks.flam && start >= FLAM.time) {
      const soft = Math.ceil(FLAM.share * velocity);
      return [{ ...stroke, start: start - FLAM.time, end: start, velocity: soft }, stroke];
    }
    const figure = figureOf(marks, note.length, end - start);
    if (!figure) return [stroke];
    const later = { ...articulation, slurred: figure.slurred, bow: undefined };
    return figure.steps.map(({ from, interval }, index) => ({
      ...stroke,
      start: start + (end - start) * from,
      end: start + (end - start) * (figure.steps.at(index + 1)?.from ?? 1),
      key: clamp(note.key + Math.round(interval), 0, MAX_DATA),
      velocity: swell ? Math.round(velocity + (weigh(swell) - velocity) * from) : velocity,
      articulation: index === 0 ? articulation : later,
    }));
  }

  private lastBeat({ beat, length }: PieceNote, marks: Marks): Beats {
    const { clock, grid } = this;
    const [start, end] = [clock.swung(beat), clock.swung(beat + length)];
    const bar = marks.ring && grid.bars.at(barIndexAt(grid.bars, beat));
    if (bar) return Math.max(end, bar.start + bar.length);
    return start + (end - start) * (marks.stacc ? STACCATO_SHARE : (marks.len?.[0] ?? 100) * PERCENT);
  }

  /** Parts the instrument's own techniques from the marks that are carried out here. */
  private read(all: Marks): Reading {
    const declared = marksOf(this.instrument);
    const marks: Record<string, readonly number[] | undefined> = {};
    let articulation: Articulation = {};
    const settings: ParameterValues = {};
    for (const [name, values] of Object.entries(all)) {
      const { parameters, onModel, articulation: own } = declared.get(name) ?? {};
      if (own) articulation = { ...articulation, ...own };
      if (onModel) Object.assign(settings, parameters);
      else if (parameters)
        articulation = { ...articulation, parameters: { ...articulation.parameters, ...parameters } };
      else if (!own) marks[name] = values;
    }
    return { marks, articulation, settings };
  }
}
