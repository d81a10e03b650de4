// Clips for comparing a recording with a model by ear. They are equally loud, since the louder would seem the better.
import type { Recording } from '../formats/audio/recording';
import type { Patch } from '../patches/patch';
import type { Seconds } from '../units';
import { playNote, type Stroke } from './fitting/audition';
import { excerpt, meanSquareOf, peakOf, type Sound } from './maths/spectrum';
import type { Span } from './notes/onsets';
import { monoOf } from './takes';

const LONGEST: Seconds = 4;
const LEAD: Seconds = 0.01;
const FADE: Seconds = 0.05;
const LOUDNESS = { seconds: 0.4, rms: 0.08, peak: 0.9 };

function clipOf(sound: Sound): Recording {
  const { rate, samples } = sound;
  const rms = Math.sqrt(meanSquareOf(excerpt(sound, 0, LOUDNESS.seconds).samples));
  const gain = rms > 0 ? Math.min(LOUDNESS.rms / rms, LOUDNESS.peak / peakOf(samples)) : 0;
  return {
    rate,
    channels: [samples.map((sample, at) => gain * sample * Math.min(1, (samples.length - at) / (FADE * rate)))],
  };
}

export function recordedClip(recording: Recording, { from, to }: Span): Recording {
  return clipOf(excerpt(monoOf(recording), from - LEAD, Math.min(to, from + LONGEST)));
}

export function modelClip(patch: Patch, stroke: Stroke, seconds: Seconds): Recording {
  return clipOf(playNote(patch, stroke, Math.min(seconds, LONGEST), { vibrato: true }));
}
