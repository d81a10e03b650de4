// The partials of a stiff string: partial k lies at k f √((1 + B k²) / (1 + B)), where f is the first.
import { clamp } from '../../dsp/scalar';
import type { Hertz } from '../../units';
import { fitLine, median } from '../maths/statistics';
import { type Peak, strongestNear } from './peaks';

export interface Series {
  readonly f0: Hertz;
  readonly inharmonicity: number;
}

export interface Member extends Peak {
  readonly number: number;
}

export interface Followed {
  readonly series: Series;
  readonly members: readonly Member[];
}

/** Partials found before the first fit. Many outweigh one that a body pulls, and few keep up with a very stiff string. */
export const FIRST_FITS = [7, 3];
const MOST_INHARMONICITY = 0.02;
/** How far a partial may lie from the series: as a share of its frequency, and at most as a share of the spacing. */
const TOLERANCE = { share: 0.022, spacings: 0.2 };
const MOST_MISSED = 12;
const REWEIGHTINGS = 3;

export function frequencyIn({ f0, inharmonicity }: Series, number: number): Hertz {
  return number * f0 * Math.sqrt((1 + inharmonicity * number ** 2) / (1 + inharmonicity));
}

/** (f / k)² is a straight line in k². A partial that a body has pulled off that line counts for less each round. */
export function fitSeries(members: readonly Member[]): Series {
  const x = members.map(({ number }) => number ** 2);
  const y = members.map(({ frequency, number }) => (frequency / number) ** 2);
  const trust = members.map(({ amplitude }) => Math.sqrt(amplitude));
  let line = fitLine(x, y, trust);
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const { intercept, slope } = line;
    const errors = y.map((value, index) => Math.abs(1 - (intercept + slope * x[index]) / value));
    const usual = 2 * median(errors) + 1e-6;
    const weights = errors.map((error, index) => trust[index] / (1 + (error / usual) ** 2));
    line = fitLine(x, y, weights);
    const inharmonicity = clamp(line.slope / Math.abs(line.intercept), 0, MOST_INHARMONICITY);
    const stiffened = y.map((value, index) => value / (1 + inharmonicity * x[index]));
    const plain = fitLine(
      x.map(() => 0),
      stiffened,
      weights,
    ).intercept;
    line = { intercept: plain, slope: plain * inharmonicity };
  }
  return { f0: Math.sqrt(line.intercept + line.slope), inharmonicity: line.slope / line.intercept };
}

export function toleranceAt(series: Series, frequency: Hertz): Hertz {
  return Math.min(TOLERANCE.share * frequency, TOLERANCE.spacings * series.f0);
}

/** Climbs from a guess at the first partial. Once it has found `firstFit` partials, it learns the stiffness on the way. */
export function followSeries(peaks: readonly Peak[], guess: Hertz, count: number, firstFit: number): Followed {
  let nextFit = firstFit;
  let series: Series = { f0: guess, inharmonicity: 0 };
  const members: Member[] = [];
  for (let number = 1; number <= count && number - (members.at(-1)?.number ?? 0) <= MOST_MISSED; number++) {
    const expected = frequencyIn(series, number);
    const found = strongestNear(peaks, expected, toleranceAt(series, expected));
    if (!found) continue;
    members.push({ ...found, number });
    if (members.length < nextFit) continue;
    series = fitSeries(members);
    nextFit = Math.ceil(1.25 * nextFit);
  }
  return { series: members.length > 0 ? fitSeries(members) : series, members };
}
