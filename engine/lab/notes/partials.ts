// The partials of one note.
import { powerOf } from '../../dsp/complex';
import { gainOfDecibels, type Hertz, type Seconds } from '../../units';
import { excerpt, powerSpectrum, secondsOf, type Sound, WINDOWS } from '../maths/spectrum';
import { decibelsOfPower, evenlySpaced, largest, minBy, range, sum } from '../maths/statistics';
import { type Decay, decayOf } from './decay';
import { Heterodyne } from './heterodyne';
import { floorOf, type Peak, peaksOf, strongestNear } from './peaks';
import { FIRST_FITS, fitSeries, type Followed, followSeries, frequencyIn, type Series, toleranceAt } from './series';

/** One that cannot be heard keeps its place in the list, at the series' frequency and the level that it stays below. */
export interface Partial extends Pick<Decay, 'frequency' | 'level' | 't60'> {
  readonly number: number;
  readonly heard: boolean;
  /** Its level in dB through the stretch that was fitted. The first few have it, for plots. */
  readonly trace?: { readonly times: readonly Seconds[]; readonly levels: readonly number[] };
}

export interface Analysis extends Series {
  readonly partials: readonly Partial[];
}

const MOST_PARTIALS = 80;
const HIGHEST: Hertz = 12000;
/** Under a bow, a slower fall than this is only the player's drift. */
const LONGEST_HELD: Seconds = 60;
const DEPTH_DECIBELS = 80;
/** The filter is narrow, to shut out noise. It is widened for a partial that is over too soon for that. */
const WIDTH = { least: 6, share: 0.012, ofSpacing: 0.2, forEachDecay: 12 };
/**
 * What is left out at the start, in the filter's standard deviations, and the fall that is fitted, in dB. A drum is
 * soon over, and what follows is its room.
 */
const DECAY_FITS = { note: { margin: 3.5, depth: 35 }, hit: { margin: 1.5, depth: 25 } };
const TRACED = { partials: 6, points: 80 };
/** The stretches in which partials are looked for, in seconds. */
const EARLY = { from: 0.01, to: 0.7 };
const SHORT_LIVED = { from: 0.01, to: 0.15 };
const LATE = { from: 1, share: 0.17, seconds: 1.5, fewestPartials: 8 };

/** Measures one decaying tone at a time in a sound that starts at its onset. */
export class ToneMeter {
  private readonly heterodyne: Heterodyne;
  private readonly noiseDensity: (frequency: Hertz) => number;

  constructor(
    sound: Sound,
    private readonly kind: keyof typeof DECAY_FITS,
  ) {
    this.heterodyne = new Heterodyne(sound);
    const late = powerSpectrum(excerpt(sound, 0.6 * secondsOf(sound)), WINDOWS.blackmanHarris);
    const floorAt = floorOf(late);
    // The median of noise's bins is ln 2 of their mean.
    this.noiseDensity = (frequency) => floorAt(frequency) / Math.LN2 / late.step;
  }

  /** `spacing` is the distance to the nearest other tone. */
  measure(frequency: Hertz, spacing: Hertz, number: number): Partial {
    const widest = WIDTH.ofSpacing * spacing;
    const through = (width: Hertz): { decay?: Decay; partial: Partial } => {
      const envelope = this.heterodyne.envelopeAt(frequency, width, DECAY_FITS[this.kind].margin);
      const noise = 2 * Math.sqrt(Math.PI) * width * this.noiseDensity(frequency);
      const decay = decayOf(envelope, noise, DECAY_FITS[this.kind].depth);
      const levels = envelope.values.map((value) => decibelsOfPower(powerOf(value)));
      if (!decay) {
        const level = Math.max(largest(levels), decibelsOfPower(noise));
        return { partial: { number, frequency, level, t60: null, heard: false } };
      }
      const fitted = range(levels.length).filter((at) => envelope.times[at] <= decay.to);
      const shown = evenlySpaced(fitted, TRACED.points);
      const trace = { times: shown.map((at) => envelope.times[at]), levels: shown.map((at) => levels[at]) };
      const partial = { number, frequency: decay.frequency, level: decay.level, t60: decay.t60, heard: true };
      return { decay, partial: number <= TRACED.partials ? { ...partial, trace } : partial };
    };
    const narrow = this.kind === 'hit' ? widest : Math.min(widest, Math.max(WIDTH.least, WIDTH.share * frequency));
    const { decay, partial } = through(narrow);
    const enough = decay && narrow * (decay.t60 ?? Infinity) > WIDTH.forEachDecay;
    if (enough || narrow === widest) return partial;
    const wide = through(Math.min(widest, 6 * narrow)).partial;
    return wide.heard ? wide : partial;
  }
}

function seriesIn(sound: Sound, guess: Hertz): Followed & { peaks: Peak[] } {
  const peaks = peaksOf(sound);
  const count = Math.min(MOST_PARTIALS, Math.min(HIGHEST, 0.47 * sound.rate) / guess);
  const climbs = FIRST_FITS.map((firstFit) => followSeries(peaks, guess, count, firstFit));
  return { ...minBy(climbs, ({ members }) => -sum(members.map(({ amplitude }) => Math.sqrt(amplitude)))), peaks };
}

/** Carries on upwards from a partial, through those that die too soon to show in a long stretch. */
function highestShortLived(sound: Sound, series: Series, from: number): number {
  const peaks = peaksOf(excerpt(sound, SHORT_LIVED.from, SHORT_LIVED.to));
  const shows = (frequency: Hertz): unknown => strongestNear(peaks, frequency, toleranceAt(series, frequency));
  let number = from;
  while (number < MOST_PARTIALS && shows(frequencyIn(series, number + 1))) number++;
  return number;
}

/** A note that is `held` keeps its level, as under a bow. */
export function analyseNote(sound: Sound, guess: Series, held: boolean): Analysis {
  const early = seriesIn(excerpt(sound, EARLY.from, EARLY.to), guess.f0);
  // While a string rattles on the frets, its upper partials are driven at exact multiples. Later they ring freely.
  const from = Math.min(LATE.from, LATE.share * secondsOf(sound));
  const late = seriesIn(excerpt(sound, from, from + LATE.seconds), guess.f0);
  const settled = !held && late.members.length >= LATE.fewestPartials;
  const rough = settled ? late.series : early.series;
  const meter = new ToneMeter(sound, 'note');
  const lastingTop = largest(early.members.map(({ frequency }) => frequency)) + rough.f0 / 2;
  const lasting = range(MOST_PARTIALS, 1).filter((number) => frequencyIn(rough, number) < lastingTop).length;
  const numbers = range(highestShortLived(sound, rough, Math.max(1, lasting)), 1).filter(
    (number) => number === 1 || frequencyIn(rough, number) < Math.min(HIGHEST, 0.47 * sound.rate),
  );
  const measured = numbers.map((number) => {
    const expected = frequencyIn(rough, number);
    const tolerance = toleranceAt(rough, expected);
    const seen = strongestNear(late.peaks, expected, tolerance) ?? strongestNear(early.peaks, expected, tolerance);
    const partial = meter.measure(seen?.frequency ?? expected, rough.f0, number);
    return {
      ...partial,
      t60: held && (partial.t60 ?? 0) > LONGEST_HELD ? null : partial.t60,
      heard: partial.heard && Math.abs(partial.frequency - expected) < 1.5 * tolerance,
    };
  });
  const faintest = largest(measured.map(({ level }) => level)) - DEPTH_DECIBELS;
  const heard = measured.filter((partial) => partial.heard && partial.level > faintest);
  const members = heard.map((each) => ({ ...each, amplitude: gainOfDecibels(each.level) }));
  const series = settled || heard.length === 0 ? rough : fitSeries(members);
  const partials = measured.slice(0, heard.at(-1)?.number ?? 1).map((partial) => {
    const { number, level } = partial;
    return heard.includes(partial)
      ? partial
      : { number, frequency: frequencyIn(series, number), level, t60: null, heard: false };
  });
  return { ...series, partials };
}
