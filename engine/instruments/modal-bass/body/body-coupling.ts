// What neck and bridge pass from one partial to another of nearly the same frequency: in the other plane, which makes
// beats, or on another string, which is sympathy. With the rates of string-ends.ts, once in each tick,
//
//   velocity[i] -= 2 tick sqrt(mass[j] / mass[i]) (Re rate[i][j] velocity[j] - Im rate[i][j] w displacement[j])
//
// Only velocities change, so that no displacement jumps under a pickup. The real parts, with the losses, are positive
// semi-definite and the imaginary parts are symmetric, so this can only take energy away.
import { clamp } from '../../../dsp/scalar';
import { GROUP_MODES } from '../../../kernels/layout';
import type { ResonatorBank } from '../../../kernels/resonator-bank';
import type { Hertz } from '../../../units';
import { MAX_STRINGS } from '../../bass/parameters';
import type { ModelContext } from '../../context';
import type { ModalValues } from '../parameters';
import { BODY_MODES, PLANES, type StringEnds } from './string-ends';

/** Partials further apart than this pass almost nothing to each other. */
const NEAR: Hertz = 3;
/** The ticks cannot follow a partial within this of a multiple of half their rate. */
const TICK_GUARD: Hertz = 12;
/** The body may pull a partial by this share of its frequency, about two cents. A luthier would mend a bass that did more. */
const MOST_PULL = 1.2e-3;
/** For each partial: its two planes with each other, and each with both of a partial on every other string. */
const MOST_LINKS = GROUP_MODES * MAX_STRINGS * (3 + PLANES * PLANES * (MAX_STRINGS - 1));

/** What one mode gives another in a tick, for each unit of its velocity and of its displacement. */
class Link {
  from: ResonatorBank | undefined;
  to: ResonatorBank | undefined;
  fromMode = 0;
  toMode = 0;
  damping = NaN;
  stiffness = NaN;
  change = NaN;
}

/** One plane of one partial. */
class Place {
  mode = 0;
  plane = 0;
  ends: StringEnds;

  constructor(ends: StringEnds) {
    this.ends = ends;
  }

  get bank(): ResonatorBank {
    return this.plane === 0 ? this.ends.modes.vertical : this.ends.modes.horizontal;
  }
}

export interface CoupledString {
  readonly ends: StringEnds;
  /** Whether it rings, or is free to. */
  readonly live: boolean;
}

export class BodyCoupling {
  private readonly links = Array.from({ length: MOST_LINKS }, () => new Link());
  private count = 0;
  /** A bit for each string that was live when the links were found. */
  private linked = 0;
  private readonly first: Place;
  private readonly second: Place;
  /** From `findRate`. */
  private real = NaN;
  private imaginary = NaN;

  constructor(
    private readonly context: ModelContext<ModalValues>,
    private readonly strings: readonly CoupledString[],
  ) {
    this.first = new Place(strings[0].ends);
    this.second = new Place(strings[0].ends);
  }

  tick(): void {
    const { links, strings } = this;
    let live = 0;
    let changed = false;
    for (let index = 0; index < strings.length; index++) {
      const { ends } = strings[index];
      if (strings[index].live && ends.count > 0) live |= 1 << index;
      changed ||= ends.changed;
      ends.changed = false;
    }
    if (changed || live !== this.linked) this.findLinks(live);
    for (let index = 0; index < this.count; index++) {
      const link = links[index];
      if (!link.from) continue;
      const velocity = link.from.velocity.values[link.fromMode];
      // A velocity belongs between two frames, and the displacement must be of the same moment.
      const displacement = link.from.displacement.values[link.fromMode] - velocity / 2;
      link.change = link.stiffness * displacement - link.damping * velocity;
    }
    for (let index = 0; index < this.count; index++) {
      const { to, toMode, change } = links[index];
      if (!to || change === 0) continue;
      to.velocity.values[toMode] += change;
      to.wakeLowest();
    }
  }

  private findLinks(live: number): void {
    const { strings, first, second } = this;
    const halfTickRate = 0.5 / this.context.tickPeriod;
    this.linked = live;
    this.count = 0;
    for (let index = 0; index < strings.length; index++) {
      first.ends = strings[index].ends;
      for (first.mode = 0; live & (1 << index) && first.mode < Math.min(GROUP_MODES, first.ends.count); first.mode++) {
        const frequency = first.ends.frequencies[first.mode];
        if (Math.abs(frequency - halfTickRate * Math.round(frequency / halfTickRate)) < TICK_GUARD) continue;
        this.linkPlanes();
        for (let other = index + 1; other < strings.length; other++) {
          second.ends = strings[other].ends;
          if (live & (1 << other)) this.linkStrings();
        }
      }
    }
  }

  /** The vertical plane is the one that is tuned, so only the difference of their pulls is left, on the horizontal. */
  private linkPlanes(): void {
    const { first, second } = this;
    second.ends = first.ends;
    second.mode = first.mode;
    first.plane = second.plane = 0;
    this.findRate();
    const verticalPull = this.imaginary;
    second.plane = 1;
    this.linkBothWays();
    first.plane = 1;
    this.findRate();
    this.real = 0;
    this.imaginary -= verticalPull;
    this.link(first, second);
  }

  private linkStrings(): void {
    const { first, second } = this;
    const frequency = first.ends.frequencies[first.mode];
    for (second.mode = 0; second.mode < Math.min(GROUP_MODES, second.ends.count); second.mode++) {
      if (Math.abs(second.ends.frequencies[second.mode] - frequency) > NEAR) continue;
      for (first.plane = 0; first.plane < PLANES; first.plane++)
        for (second.plane = 0; second.plane < PLANES; second.plane++) this.linkBothWays();
      return;
    }
  }

  private linkBothWays(): void {
    this.findRate();
    this.link(this.first, this.second);
    this.link(this.second, this.first);
  }

  private findRate(): void {
    const { first, second } = this;
    const firstShapes = (first.mode * PLANES + first.plane) * BODY_MODES;
    const secondShapes = (second.mode * PLANES + second.plane) * BODY_MODES;
    this.real = this.imaginary = 0;
    for (let body = 0; body < BODY_MODES; body++) {
      const shapes = first.ends.shapes[firstShapes + body] * second.ends.shapes[secondShapes + body];
      const here = first.mode * BODY_MODES + body;
      const there = second.mode * BODY_MODES + body;
      this.real += shapes * Math.sqrt(first.ends.conductances[here] * second.ends.conductances[there]);
      this.imaginary += (shapes * (first.ends.susceptances[here] + second.ends.susceptances[there])) / 2;
    }
  }

  private link(from: Place, to: Place): void {
    const { tickPeriod, rate } = this.context;
    const link = this.links[this.count++];
    const giver = from.ends.modes.string;
    const taker = to.ends.modes.string;
    const share =
      2 * tickPeriod * Math.sqrt((giver.massPerLength * giver.length) / (taker.massPerLength * taker.length));
    const angularFrequency = Math.PI * (from.ends.frequencies[from.mode] + to.ends.frequencies[to.mode]);
    const mostPull = MOST_PULL * angularFrequency;
    link.from = from.bank;
    link.to = to.bank;
    link.fromMode = from.mode;
    link.toMode = to.mode;
    link.damping = share * this.real;
    link.stiffness = (share * clamp(this.imaginary, -mostPull, mostPull) * angularFrequency) / rate;
  }
}
