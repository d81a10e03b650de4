// Where the notes or hits of a long take start and end.
import type { Seconds } from '../../units';
import { excerpt, meanSquareOf, peakOf, secondsOf, type Sound } from '../maths/spectrum';
import { decibelsOfPower, largest, quantile, range } from '../maths/statistics';

export interface Span {
  readonly from: Seconds;
  readonly to: Seconds;
}

const HOP: Seconds = 0.005;
/** In hops. Each level covers a whole period of the lowest note, so that its pulses are not taken for strokes. */
const WINDOW = 8;
const LOOK_BACK = 14;
const SHORTEST = 20;
/** In dB. A new stroke raises the whole sound, or else its top, while the last note rings on. */
const RISE = { whole: 6, top: 9, wholeWithTop: 0.5 };
const FAINTEST_DECIBELS = 32;
/** A sound that has not begun to fall, and is younger than this, is still starting. */
const SWELL = { hops: 100, fall: 3 };
const DAMPED = { hops: 30, decibels: 14 };
const OVER_DECIBELS = 75;
const ONSET_SHARE = 0.1;

/** In dB, for the window that starts at each hop. */
function levelsOf({ rate, samples }: Sound): number[] {
  const hop = HOP * rate;
  const powers = range(Math.ceil(samples.length / hop)).map((at) =>
    meanSquareOf(samples.subarray(Math.round(at * hop), Math.round((at + 1) * hop))),
  );
  return powers.map((_, at) => {
    const window = powers.slice(Math.max(0, Math.min(at, powers.length - WINDOW)), at + WINDOW);
    return decibelsOfPower(window.reduce((total, power) => total + power) / window.length);
  });
}

function topOf({ rate, samples }: Sound): Sound {
  return { rate, samples: samples.map((sample, at) => (at === 0 ? 0 : sample - samples[at - 1])) };
}

/** The level of the quietest stretch. It is the noise, or a bound on it. */
export function quietestLevel(sound: Sound): number {
  return quantile(levelsOf(sound), 0.02);
}

function strokesIn(whole: readonly number[], top: readonly number[]): number[] {
  const faintest = largest(whole) - FAINTEST_DECIBELS;
  const riseOf = (levels: readonly number[], at: number): number =>
    at < WINDOW ? Infinity : levels[at] - largest(levels.slice(Math.max(0, at - WINDOW - LOOK_BACK), at - WINDOW + 1));
  const strokes: number[] = [];
  for (let at = 0; at < whole.length; at++) {
    const last = strokes.at(-1);
    if (whole[at] < faintest || (last !== undefined && at - last < SHORTEST)) continue;
    const rise = riseOf(whole, at);
    if (last !== undefined) {
      if (rise < RISE.whole && (riseOf(top, at) < RISE.top || rise < RISE.wholeWithTop)) continue;
      const swelling =
        at - last < SWELL.hops && whole[at - WINDOW] > largest(whole.slice(last, at - WINDOW)) - SWELL.fall;
      if (swelling) continue;
    }
    strokes.push(at);
  }
  return strokes;
}

/** The hop at which a note is damped, or has died away. A hand makes the level fall far faster than it had, for good. */
function endOf(levels: readonly number[]): number {
  const loudest = largest(levels);
  const summit = levels.indexOf(loudest);
  const later = [...levels];
  for (let at = later.length - 2; at >= 0; at--) later[at] = Math.max(later[at], later[at + 1]);
  for (let at = summit + DAMPED.hops; at < levels.length - 1; at++) {
    if (later[at] < loudest - OVER_DECIBELS) return at + WINDOW;
    const usual = ((later[summit] - later[at]) * DAMPED.hops) / (at - summit);
    const fallen = later[at] - later[Math.min(levels.length - 1, at + DAMPED.hops)];
    if (fallen < DAMPED.decibels + 3 * usual) continue;
    let knee = at;
    while (later[knee + 1] > later[at] - 1 - usual) knee++;
    return knee;
  }
  return levels.length;
}

/** The first sample that reaches a tenth of the peak, and stands clear of what was ringing before. */
export function onsetIn({ rate, samples }: Sound, before = 0): Seconds {
  const peak = peakOf(samples);
  const threshold = Math.min(0.7 * peak, Math.max(ONSET_SHARE * peak, 1.3 * before));
  return (
    Math.max(
      0,
      samples.findIndex((sample) => Math.abs(sample) >= threshold),
    ) / rate
  );
}

export function splitAtStrokes(sound: Sound): Span[] {
  const whole = levelsOf(sound);
  const strokes = strokesIn(whole, levelsOf(topOf(sound)));
  const starts = strokes.map((at, index) => {
    const from = at * HOP;
    const before = index === 0 ? 0 : peakOf(excerpt(sound, from - WINDOW * HOP, from).samples);
    const to = Math.min((strokes.at(index + 1) ?? Infinity) * HOP, from + SWELL.hops * HOP);
    return from + onsetIn(excerpt(sound, from, to), before);
  });
  return starts.map((from, index) => {
    const next = strokes.at(index + 1);
    const levels = whole.slice(Math.floor(from / HOP), next);
    return { from, to: Math.min(from + endOf(levels) * HOP, next === undefined ? secondsOf(sound) : next * HOP) };
  });
}
