// Notes that follow one another with no new stroke, as under one bow, are told apart by their pitch.
import type { Seconds } from '../../units';
import { excerpt, type Sound } from '../maths/spectrum';
import { centsBetween, range } from '../maths/statistics';
import type { Span } from './onsets';
import { peaksOf } from './peaks';
import { estimatePitch } from './pitch';

const FRAME: Seconds = 0.3;
const HOP: Seconds = 0.2;
const NEW_NOTE_CENTS = 70;
const FEWEST_FRAMES = 2;
/** As a note dies its pitch may be misread as one of its partials. These are their intervals, within an octave. */
const MISREADINGS = [0, 702, 498, 1200];
/** Only a sound that keeps its level can be slurred. */
const HELD_SHARE = 0.25;

function isSameNote(first: number, second: number): boolean {
  const cents = Math.abs(centsBetween(first, second));
  return cents < NEW_NOTE_CENTS || (cents > 1000 && MISREADINGS.some((each) => Math.abs((cents % 1200) - each) < 40));
}

export function splitAtSlurs(sound: Sound, { from, to }: Span): Span[] {
  const runs: { start: Seconds; end: Seconds; pitch: number; frames: number }[] = [];
  let loudest = 0;
  for (const start of range(Math.max(0, Math.floor((to - from - FRAME) / HOP) + 1), from, HOP)) {
    const peaks = peaksOf(excerpt(sound, start, start + FRAME));
    const level = Math.sqrt(peaks.reduce((total, { amplitude }) => total + amplitude ** 2, 0));
    loudest = Math.max(loudest, level);
    const estimate = level > HELD_SHARE * loudest ? estimatePitch(peaks) : undefined;
    if (estimate?.kind !== 'note') continue;
    const run = runs.at(-1);
    if (run && isSameNote(run.pitch, estimate.series.f0)) {
      run.frames++;
      run.end = start + FRAME;
    } else runs.push({ start, end: start + FRAME, pitch: estimate.series.f0, frames: 1 });
  }
  const steady = runs.filter(({ frames }) => frames >= FEWEST_FRAMES);
  const edges = steady.slice(1).flatMap((run, index) => {
    const last = steady[index];
    return isSameNote(last.pitch, run.pitch) ? [] : [(last.end + run.start) / 2];
  });
  return [from, ...edges].map((start, index) => ({ from: start, to: edges.at(index) ?? to }));
}
