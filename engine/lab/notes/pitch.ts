// Whether a sound is one note, and which.
import type { Hertz } from '../../units';
import { largest, minBy, quantile, range, sum } from '../maths/statistics';
import { distinct, LOWEST_PITCH, type Peak } from './peaks';
import { FIRST_FITS, followSeries, frequencyIn, type Member, type Series, toleranceAt } from './series';

export type PitchEstimate =
  { readonly kind: 'note'; readonly series: Series } | { readonly kind: 'chord' | 'unpitched' };

interface Candidate {
  readonly series: Series;
  readonly members: readonly Member[];
  /** The strong peaks that it does not account for. */
  readonly unexplained: readonly Peak[];
  /** Of the strong peaks' amplitudes, the share that it accounts for. */
  readonly share: number;
  /** Of its first partials, the share that are there. */
  readonly presence: number;
}

const HIGHEST_PITCH: Hertz = 4500;
const STRONG = { count: 24, depth: 0.02, apart: 0.03 };
/** A partial is there if it is within 46 dB of the strongest peak, and 30 dB of its neighbours. */
const PRESENT = { depth: 0.005, beside: 0.03 };
const PARTIALS_FOLLOWED = 64;
const PARTIALS_EXPECTED = 10;
const SEEDS = { peaks: 6, divisors: 8 };
/** A chord's notes are all near multiples of some low pitch, but never these. */
const LONE_PARTIALS = [7, 11, 13];
const FAINT_BASE = 0.05;
const LOOSEST = 0.01;
/** The share that a note must account for, by how many of its first four partials it has. */
const LEAST_SHARES = [0.9, 0.9, 0.8, 0.55, 0.45];
const RICH = { partials: 6, share: 0.6 };
/** A second series with this share of the amplitudes is a second note, and not a string that rings in sympathy. */
const SECOND_SHARE = 0.2;
/** Of a semitone. */
const IN_TUNE = 0.12;

function amplitudeOf(peaks: readonly Peak[]): number {
  return sum(peaks.map(({ amplitude }) => amplitude));
}

function candidateOf(peaks: readonly Peak[], strong: readonly Peak[], guess: Hertz, firstFit: number): Candidate {
  const count = Math.min(PARTIALS_FOLLOWED, Math.round(strong[strong.length - 1].frequency / guess) + 1);
  const { series, members: all } = followSeries(peaks, guess, Math.max(count, PARTIALS_EXPECTED), firstFit);
  const members = all.filter(({ number, amplitude }) =>
    all.every((other) => Math.abs(other.number - number) > 1 || amplitude > PRESENT.beside * other.amplitude),
  );
  const predicted = all.map(({ number }) => frequencyIn(series, number));
  const unexplained = strong.filter(({ frequency }) =>
    predicted.every((partial) => Math.abs(frequency - partial) > toleranceAt(series, partial)),
  );
  const expected = Math.min(PARTIALS_EXPECTED, members.at(-1)?.number ?? 1);
  const presence = members.filter(({ number }) => number <= expected).length / expected;
  return { series, members, unexplained, presence, share: 1 - amplitudeOf(unexplained) / amplitudeOf(strong) };
}

/** A pitch too high leaves peaks unexplained, and one too low has partials missing. */
function bestCandidate(peaks: readonly Peak[], strong: readonly Peak[]): Candidate | undefined {
  const guesses = distinct(strong, 0, SEEDS.peaks)
    .concat(strong.slice(0, 2))
    .flatMap(({ frequency }) => range(SEEDS.divisors, 1).map((divisor) => frequency / divisor))
    .filter((guess) => guess >= LOWEST_PITCH && guess <= HIGHEST_PITCH)
    .filter((guess, index, all) => all.slice(0, index).every((other) => Math.abs(guess / other - 1) > 0.005));
  if (guesses.length === 0) return undefined;
  const candidates = guesses.flatMap((guess) =>
    FIRST_FITS.map((firstFit) => candidateOf(peaks, strong, guess, firstFit)),
  );
  return minBy(candidates, ({ share, presence }) => -share * Math.sqrt(presence));
}

/** A real note may lack its first partial, as on a violin's G string. Then it still has the rest. */
function isSubharmonic({ members, series }: Candidate): boolean {
  const numbers = members.map(({ number }) => number);
  const loudest = largest(members.map(({ amplitude }) => amplitude));
  if (numbers[0] === 1 && members[0].amplitude > FAINT_BASE * loudest) return false;
  // A kettledrum has so many modes that some lie near any series, but they lie less exactly than a string's partials.
  const errors = members
    .slice(0, PARTIALS_EXPECTED)
    .map(({ number, frequency }) => Math.abs(frequency / frequencyIn(series, number) - 1));
  if (quantile(errors, 0.7) > LOOSEST) return true;
  if (numbers[0] === 1) return false;
  const top = largest(numbers);
  const lone = LONE_PARTIALS.filter((number) => number <= top);
  if (lone.length === 0) return numbers[0] > 2 || numbers.length < Math.max(4, top - 1);
  return numbers[0] > 3 || 2 * lone.filter((number) => numbers.includes(number)).length < lone.length;
}

/** Those that have their own second and third partials. A drum's modes do not. */
function notesAmong(strong: readonly Peak[], peaks: readonly Peak[]): Peak[] {
  const has = (wanted: Hertz): boolean => peaks.some(({ frequency }) => Math.abs(frequency / wanted - 1) < 0.004);
  return strong.filter(({ frequency }) => has(2 * frequency) && has(3 * frequency));
}

function arePlainTones(strong: readonly Peak[]): boolean {
  const semitones = strong.map(({ frequency }) => 12 * Math.log2(frequency / strong[0].frequency));
  return strong.length > 1 && semitones.every((interval) => Math.abs(interval - Math.round(interval)) < IN_TUNE);
}

export function estimatePitch(allPeaks: readonly Peak[]): PitchEstimate {
  const loudest = largest(allPeaks.map(({ amplitude }) => amplitude));
  const within = (depth: number): Peak[] => allPeaks.filter(({ amplitude }) => amplitude >= depth * loudest);
  const peaks = within(PRESENT.depth);
  const strong = distinct(within(STRONG.depth), STRONG.apart, STRONG.count);
  const candidate = bestCandidate(peaks, strong);
  if (!candidate) return { kind: 'unpitched' };
  const { series, members, unexplained, share } = candidate;
  const others = notesAmong(unexplained, peaks);
  const secondShare =
    amplitudeOf(
      unexplained.filter(({ frequency }) =>
        others.some((root) => Math.abs(frequency / root.frequency - Math.round(frequency / root.frequency)) < 0.04),
      ),
    ) / amplitudeOf(strong);
  const first = members.filter(({ number }) => number <= 4).length;
  const explains = share >= LEAST_SHARES[first] || (members.length >= RICH.partials && share >= RICH.share);
  if (explains && !isSubharmonic(candidate) && secondShare < SECOND_SHARE) return { kind: 'note', series };
  const isChord = notesAmong(strong, peaks).length > 1 || arePlainTones(strong);
  return { kind: isChord ? 'chord' : 'unpitched' };
}
