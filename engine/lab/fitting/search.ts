// Analysis by synthesis: the model plays the recorded notes, and is adjusted until it sounds like them.
//
// It is Gauss and Newton's method, damped. Playing is slow, so each round finds the effect of every variable on only a few of
// the notes, in turn, and keeps what earlier rounds found for the rest. A step counts only if it brings all the notes nearer.
import { Matrix, solve } from 'ml-matrix';
import { clamp } from '../../dsp/scalar';
import type { Patch } from '../../patches/patch';
import type { Progress } from '../job';
import { dot } from '../maths/least-squares';
import { mean, minBy, range, sum } from '../maths/statistics';
import { spectrogramsOn, type Target } from './audition';
import { type BandSpectrogram, differences } from './band-spectrogram';
import type { Bounds } from './bounds';
import { type BodyList, bodyGroup, type Group, hasTone, parameterGroup, toneGroup } from './variables';

export interface Search {
  readonly bounds: Bounds;
  /** About how many notes it may play. */
  readonly plays: number;
  readonly body?: readonly BodyList[];
  /** Makes what depends on the fitted parameters follow them. */
  readonly complete?: (patch: Patch) => Patch;
}

interface Trial {
  readonly point: readonly number[];
  readonly patch: Patch;
  readonly spectrograms: readonly BandSpectrogram[];
  readonly cost: number;
}

/** The costs of moving are for this many notes. Fewer are weaker evidence, and move the patch less. */
const USUAL_NOTES = 4;
const ROUNDS = { planned: 5, most: 9 };
/** In squared dB for each squared step. A model that collides is rough, which hides part of a slope, so steps are stretched. */
const STRIDES = {
  usual: { damping: 0.08, stretch: 1.1 },
  bold: { damping: 0.015, stretch: 1.3 },
  timid: { damping: 0.5, stretch: 1 },
};
const MOST_STEPS = 4;
/** A round that gains less than this share has stalled, and the search ends when every note has had such a round. */
const STALLED = 0.002;

function errorsOf(spectrogram: BandSpectrogram, target: Target): number[] {
  return differences(spectrogram, target.spectrogram, target.masking);
}

class Searcher {
  plays = 0;
  best: Trial;
  private readonly variables: readonly { group: Group; index: number; origin: number; cost: number }[];
  /** For each note that has been probed, and each variable, the dB by which a step moves each cell. */
  private readonly slopes = new Map<number, BandSpectrogram[]>();

  constructor(
    private readonly start: Patch,
    private readonly targets: readonly Target[],
    private readonly groups: readonly Group[],
    private readonly complete: (patch: Patch) => Patch,
  ) {
    const weight = Math.sqrt(USUAL_NOTES / targets.length);
    this.variables = groups.flatMap((group) =>
      group.origin.map((origin, index) => ({ group, index, origin, cost: weight * group.cost })),
    );
    this.best = this.tried(this.variables.map(({ origin }) => origin));
  }

  /** To each side in turn, so that the roughness of one round is not that of the next. */
  probe(notes: readonly number[], side: number): void {
    const { best, variables } = this;
    const signs = variables.map(({ group }, at) => {
      const moved = best.point[at] + side * group.step;
      return moved > 1 || moved < 0 ? -side : side;
    });
    const probes = this.groups.flatMap((group) => {
      const first = variables.findIndex((variable) => variable.group === group);
      return group.probes.map((members) => members.map((member) => first + member));
    });
    const patches = probes.map((members) =>
      this.patchAt(
        best.point.map((at, each) => at + (members.includes(each) ? signs[each] * variables[each].group.step : 0)),
      ),
    );
    const heard = spectrogramsOn(
      patches,
      notes.map((note) => this.targets[note]),
    );
    this.plays += patches.length * notes.length;
    notes.forEach((note, place) => {
      const before = best.spectrograms[note];
      const slopes = variables.map(({ group, index }, at): BandSpectrogram => {
        const gains = group.gainsOf?.(index);
        if (gains) return before.map(() => gains);
        const probe = probes.findIndex((members) => members.includes(at));
        const owns = (band: number): boolean =>
          minBy(probes[probe], (member) => Math.abs(variables[member].index - band)) === at;
        return before.map((levels, frame) =>
          levels.map((level, band) => (owns(band) ? signs[at] * (heard[probe][place][frame][band] - level) : 0)),
        );
      });
      this.slopes.set(note, slopes);
    });
  }

  step(): void {
    const { normal, downhill } = this.equations();
    const from = this.best;
    const strideBy = ({ damping, stretch }: (typeof STRIDES)['usual']): boolean => {
      const steps = solve(Matrix.eye(normal.rows).mul(damping).add(normal), Matrix.columnVector(downhill)).to1DArray();
      const trial = this.tried(
        from.point.map((at, each) =>
          clamp(at + clamp(stretch * steps[each], -MOST_STEPS, MOST_STEPS) * this.variables[each].group.step, 0, 1),
        ),
      );
      const nearer = trial.cost < this.best.cost;
      if (nearer) this.best = trial;
      return nearer;
    };
    strideBy(strideBy(STRIDES.usual) ? STRIDES.bold : STRIDES.timid);
  }

  /** In steps. A note that is far off counts for less, as it does in a mean of distances. */
  private equations(): { normal: Matrix; downhill: number[] } {
    const { best, variables } = this;
    const notes = [...this.slopes].map(([note, slopes]) => {
      const [before, target] = [best.spectrograms[note], this.targets[note]];
      const errors = errorsOf(before, target);
      const columns = slopes.map((slope) => {
        const moved = before.map((levels, frame) => levels.map((level, band) => level + slope[frame][band]));
        return errorsOf(moved, target).map((error, cell) => error - errors[cell]);
      });
      return { errors, columns, distance: Math.hypot(...errors) + 0.1 };
    });
    const usual = mean(notes.map(({ distance }) => distance)) / notes.length;
    const normal = Matrix.diag(variables.map(({ cost, group }) => (cost * group.step) ** 2));
    const downhill = variables.map(({ cost, group, origin }, at) => cost ** 2 * group.step * (origin - best.point[at]));
    for (const { errors, columns, distance } of notes) {
      columns.forEach((column, row) => {
        downhill[row] -= (dot(column, errors) * usual) / distance;
        columns.forEach((other, at) =>
          normal.set(row, at, normal.get(row, at) + (dot(column, other) * usual) / distance),
        );
      });
    }
    // One that presses on its bound stays there, so that the others do not count on it.
    variables.forEach((_, at) => {
      if ((best.point[at] <= 0 && downhill[at] < 0) || (best.point[at] >= 1 && downhill[at] > 0))
        normal.set(at, at, 1e9);
    });
    return { normal, downhill };
  }

  private patchAt(point: readonly number[]): Patch {
    let next = 0;
    return this.complete(
      this.groups.reduce(
        (patch, { apply, origin }) => apply(patch, point.slice(next, (next += origin.length))),
        this.start,
      ),
    );
  }

  private tried(point: readonly number[]): Trial {
    const patch = this.patchAt(point);
    const [spectrograms] = spectrogramsOn([patch], this.targets);
    const distances = spectrograms.map((each, note) => Math.hypot(...errorsOf(each, this.targets[note])));
    const moved = sum(this.variables.map(({ origin, cost }, at) => (cost * (point[at] - origin)) ** 2));
    this.plays += this.targets.length;
    return { point, patch, spectrograms, cost: mean(distances) ** 2 + moved };
  }
}

/** Every variable is regularised towards its start, so that a few notes cannot drag the rest of the range away. */
export function search(start: Patch, targets: readonly Target[], plan: Search, progress: Progress): Patch {
  const { bounds, plays, body = [], complete = (patch: Patch): Patch => patch } = plan;
  const groups = [
    parameterGroup(start, bounds),
    ...(hasTone(start) ? [toneGroup(start)] : []),
    ...body.map((list) => bodyGroup(start, list)),
  ];
  const count = targets.length;
  const probes = sum(groups.map((group) => group.probes.length));
  const batches = Math.ceil(count / clamp(Math.floor((plays / ROUNDS.planned - 2 * count) / probes), 2, count));
  // Neighbours in the list are one key at several strengths, so each batch is shifted to get some of every strength.
  const batchOf = (note: number): number => (note + Math.floor(note / batches)) % batches;
  const roundPlays = (probes * count) / batches + 2 * count;
  const rounds = clamp(Math.round(plays / roundPlays), 1, Math.max(ROUNDS.most, 3 * batches));
  const searcher = new Searcher(start, targets, groups, complete);
  for (let round = 0, stalls = 0; round < rounds && stalls <= batches; round++) {
    progress(round / rounds, 'Matching the sound');
    const { cost } = searcher.best;
    const side = (Math.floor(round / batches) + (round % batches)) % 2 === 0 ? 1 : -1;
    searcher.probe(
      range(count).filter((note) => batchOf(note) === round % batches),
      side,
    );
    searcher.step();
    stalls = searcher.best.cost > (1 - STALLED) * cost ? stalls + 1 : 0;
  }
  return searcher.best.patch;
}
