// The order in which bars are played, through repeats, endings and jumps.
import { InputError } from '../../errors';
import type { Beats } from '../../units';
import { type Bar, MAX_BARS } from '../model/grid';
import { byBeat, type Movement } from '../model/piece';
import { movementStarts, type RoadSigns } from './road-signs';

interface Repeat {
  readonly start: number;
  passes: number;
  afterJump: boolean;
  pass: number;
  /** For each pass, the last bar of its ending. */
  readonly endings: Map<number, number>;
  closed: boolean;
  /** How many jumps had been made when it was last taken. */
  takenAt: number;
}

/** The repeats that a bar starts, lies in an ending of, and closes. */
interface Place {
  readonly starts: Repeat[];
  passes: readonly number[] | undefined;
  ending?: Repeat;
  closes?: Repeat;
}

/** A closing sign goes back to the latest opening sign that is still open, or else to the end of the repeat before. */
function placesOf(bars: readonly RoadSigns[]): Place[] {
  const places = bars.map(({ passes }): Place => ({ starts: [], passes }));
  const open: number[] = [];
  let floor = 0;
  let group: { readonly repeat: Repeat; from: number; to: number } | undefined;
  const begin = (): Repeat => {
    const repeat = {
      start: open.pop() ?? floor,
      passes: 1,
      afterJump: false,
      pass: 1,
      endings: new Map(),
      closed: false,
      takenAt: Infinity,
    };
    places[repeat.start].starts.push(repeat);
    return repeat;
  };
  bars.forEach(({ opens, times, afterJump = false }, index) => {
    const place = places[index];
    // A bracket often covers only the first bar of an ending that runs on to its repeat sign.
    const leadsOn = group?.repeat.closed === false || bars.at(index + 1)?.passes?.includes(1) === false;
    if (
      group &&
      times &&
      leadsOn &&
      !opens &&
      !place.passes &&
      !bars[group.to].times &&
      (open.at(-1) ?? -1) < group.from
    ) {
      const { passes } = places[group.to];
      for (let at = group.to + 1; at <= index; at++) Object.assign(places[at], { passes, ending: group.repeat });
      group.to = index - 1;
    }
    const { passes } = place;
    const sameEnding = passes?.join() === places[index - 1]?.passes?.join() && !bars[index - 1]?.times;
    if (passes && !(group?.to === index - 1 && (sameEnding || !passes.some((pass) => group?.repeat.endings.has(pass)))))
      group = { repeat: begin(), from: index, to: index };
    if (opens) open.push(index);
    if (passes && group) {
      if (!sameEnding) group.from = index;
      for (const pass of passes) group.repeat.endings.set(pass, index);
      [group.to, place.ending] = [index, group.repeat];
      group.repeat.passes = Math.max(group.repeat.passes, ...passes);
    }
    if (times) {
      const isInner = !place.ending || (open.at(-1) ?? -1) >= (group?.from ?? 0);
      const repeat = (place.closes = (isInner ? undefined : place.ending) ?? begin());
      repeat.passes = Math.max(repeat.passes, times, isInner ? 1 : Math.max(...(passes ?? [])) + 1);
      repeat.afterJump ||= afterJump;
      repeat.closed = true;
    }
    if (times ?? passes) floor = Math.min(index + 1, bars.length - 1);
  });
  return places;
}

/** Plays one movement. After a jump, a repeat that has been played is left out and its last ending taken. */
class Route {
  private readonly places: Place[];
  private readonly visits: number[];
  private readonly left = new Set<number>();
  private readonly jumped = new Set<number>();
  /** The bar of the jump that is being followed. */
  private from = -1;
  private jumps = 0;
  private furthest = 0;

  constructor(
    private readonly bars: readonly RoadSigns[],
    private readonly count: (steps: number) => void,
  ) {
    this.places = placesOf(bars);
    this.visits = bars.map(() => 0);
  }

  *[Symbol.iterator](): Generator<number> {
    let repeated: Repeat | undefined;
    for (let index = 0; index < this.bars.length;) {
      this.count(1);
      const { starts, passes, ending, closes } = this.places[index];
      for (const repeat of starts) if (repeat !== repeated) repeat.pass = 1;
      repeated = undefined;
      this.furthest = Math.max(this.furthest, index);
      const isPlayed = !ending || passes?.includes(this.passOf(ending)) === true;
      if (isPlayed) yield index;
      // Guitar Pro lets several endings share one closing sign, which then holds even where its bar is left out.
      const holds = isPlayed || (closes === ending && (ending.endings.get(this.passOf(ending)) ?? -1) < index);
      if (closes && holds && this.passOf(closes) < closes.passes) {
        [repeated, index, closes.takenAt] = [closes, closes.start, this.jumps];
        closes.pass++;
      } else {
        index = isPlayed ? this.after(index) : index + 1;
      }
    }
  }

  private passOf({ pass, passes, takenAt, afterJump }: Repeat): number {
    return takenAt < this.jumps && !afterJump && !this.bars[this.from]?.jump?.repeats ? passes : pass;
  }

  private after(index: number): number {
    const { fine, toCoda, jump } = this.bars[index];
    const visit = ++this.visits[index];
    const until = this.bars[this.from]?.jump?.until;
    if (index <= this.from && toCoda !== undefined && until !== 'fine' && !this.left.has(index)) {
      const coda = this.codaFor(toCoda);
      if (coda !== undefined) {
        this.left.add(index);
        return coda;
      }
    }
    // Whatever is written after the jump is still to be played.
    if (index <= this.from && fine && until !== 'coda') return this.furthest + 1;
    if (!jump || (jump.visits ? !jump.visits.includes(visit) : this.jumped.has(index))) return index + 1;
    this.jumped.add(index);
    this.from = index;
    this.jumps++;
    if (jump.segno === undefined) return 0;
    this.count(index / 100);
    const named = this.bars.findLastIndex(({ segno }, at) => segno === jump.segno && (at <= index || segno !== ''));
    return named >= 0
      ? named
      : Math.max(
          0,
          this.bars.findLastIndex(({ segno }, at) => segno !== undefined && at <= index),
        );
  }

  /** Undefined if the coda belongs to a later jump. */
  private codaFor(name: string): number | undefined {
    this.count((this.bars.length - this.from) / 100);
    const later = this.bars.slice(this.from + 1);
    const named = later.findIndex(({ coda }) => coda === name);
    const found = Math.max(0, named >= 0 ? named : later.findIndex(({ coda }) => coda !== undefined));
    return later.slice(0, found).some(({ jump }) => jump) ? undefined : this.from + 1 + found;
  }
}

/** For each bar as it is played, its place as written. `starts` are those of the movements. */
export function playOrder(
  bars: readonly RoadSigns[],
  starts = movementStarts(bars),
): { order: number[]; movements: Movement[] } {
  const order: number[] = [];
  let steps = 0;
  const count = (more: number): void => {
    if ((steps += more) > 8 * MAX_BARS || order.length >= MAX_BARS)
      throw new InputError(`it has more than ${MAX_BARS} bars, with its repeats written out.`);
  };
  const movements = starts.map((start, number) => {
    const movement = { title: bars.at(start)?.heading ?? '', bar: order.length };
    for (const index of new Route(bars.slice(start, starts.at(number + 1)), count)) order.push(start + index);
    return movement;
  });
  return { order, movements: movements.length > 1 ? movements : [] };
}

/** What holds until the next of its `subject`, and is in force again when the music goes back. */
export interface Restored<Item> {
  readonly subjectOf: (item: Item) => string | undefined;
  /** What is in force before any. */
  readonly initial: readonly Item[];
}

/** Everything of one kind in the order in which it is played, with its beat from the start. */
export function inPlayOrder<Item extends { readonly beat: Beats }>(
  order: readonly number[],
  bars: readonly Bar[],
  itemsOf: (index: number) => readonly Item[] | undefined,
  restored?: Restored<Item>,
): Item[] {
  const played: Item[] = [];
  const targets = new Set(order.filter((index, place) => index <= order[place - 1]));
  const onArrival = new Map<number, Map<string | undefined, Item>>();
  const inForce = new Map(restored?.initial.map((item) => [restored.subjectOf(item), item]));

  order.forEach((index, place) => {
    const { start } = bars[place];
    if (restored && targets.has(index) && !onArrival.has(index)) onArrival.set(index, new Map(inForce));
    const goesBack = index <= order[place - 1] && played.length > 0;
    const again = goesBack ? [...(onArrival.get(index)?.values() ?? [])].map((item) => ({ ...item, beat: 0 })) : [];
    for (const item of [...again, ...(itemsOf(index) ?? []).toSorted(byBeat)]) {
      const subject = restored?.subjectOf(item);
      if (subject !== undefined) inForce.set(subject, item);
      played.push({ ...item, beat: start + item.beat });
    }
  });
  return played;
}
