// From a recording to its takes: single notes or hits, each analysed, and each with what is wrong with it.
import { keyFrequency, keyName } from '../dsp/pitch';
import { resample } from '../dsp/resample';
import { InputError } from '../errors';
import { durationOf, type Recording } from '../formats/audio/recording';
import type { Hertz, Seconds } from '../units';
import { excerpt, meanSquareOf, peakOf, powerSpectrum, secondsOf, type Sound, WINDOWS } from './maths/spectrum';
import { centsBetween, decibelsOfPower, mean, minBy, sum } from './maths/statistics';
import { analyseHit, type HitAnalysis } from './notes/hits';
import { quietestLevel, type Span, splitAtStrokes } from './notes/onsets';
import { analyseNote } from './notes/partials';
import { floorOf, peaksOf, strongestNear } from './notes/peaks';
import { estimatePitch, type PitchEstimate } from './notes/pitch';
import { splitAtSlurs } from './notes/slurs';

interface Cut extends Span {
  readonly sound: Sound;
  /** What the recording has just before it. */
  readonly before: Sound;
}

export interface Take extends Cut {
  readonly kind: 'note' | 'hit';
  readonly analysis: HitAnalysis;
  /** The nearest, at A = 440 Hz. */
  readonly key: number;
  /** Whether it keeps its level, as under a bow. */
  readonly held: boolean;
  readonly warnings: readonly string[];
}

export interface RefusedTake extends Cut {
  readonly kind: 'refused';
  /** It reads on from the name of the file or the take. */
  readonly reason: string;
}

const MAX_TAKES = 500;
const LONGEST_TAKE: Seconds = 12;
const SHORTEST_TAKE: Seconds = 0.05;
const SHORTEST_TRUSTED = { note: 1, hit: 0.2 };
const RATES = { lowest: 4000, highest: 50000 };
/** One step of a 16-bit file is 3e-5, and its dither no more than a few. */
const SILENCE = 1.5e-4;
const LEAD = { from: 0.6, to: 0.015 };
/** Earlier notes matter if they are within this many dB of the new one, and a peak is theirs unless it has grown by this factor. */
const RINGING = { decibels: 24, growth: 1.2 };
/** A wash has at least this share of its power between its peaks, in the treble. */
const WASH = { seconds: 0.4, from: 1500, share: 0.008 };
const PITCH_SPAN: readonly Seconds[] = [0.06, 0.9];
/** With fewer harmonic partials than this, and two other modes, a sound is a drum's. */
const FEWEST_PARTIALS = 4;
const HELD_DECIBELS = 5;
const WHOLE_FALL_DECIBELS = 25;
const BRIEF: Seconds = 0.6;
const NOISY_DECIBELS = 40;
const CLIPPED = { share: 0.9999, run: 3, runs: 2 };

function withoutOffset(samples: Float32Array): Float32Array {
  const offset = mean(samples);
  return samples.map((sample) => sample - offset);
}

/** Brought down by a whole factor to 50 kHz or less, since nothing above that is of use here. */
export function soundOf(samples: Float32Array, rate: Hertz): Sound {
  const lower = rate / Math.ceil(rate / RATES.highest);
  return { rate: lower, samples: lower === rate ? samples : resample(samples, rate, lower) };
}

export function checkRecording(recording: Recording): void {
  if (recording.rate < RATES.lowest) {
    throw new InputError(`its rate is ${recording.rate} Hz. The lab needs at least ${RATES.lowest}.`);
  }
  if (durationOf(recording) < SHORTEST_TAKE) throw new InputError('it is too short to measure. Record a whole note.');
  if (recording.channels.every((samples) => peakOf(withoutOffset(samples)) < SILENCE)) {
    throw new InputError('it is silent. Check the input and its level, and record again.');
  }
}

/** The channels' mean. If they cancel, or most are empty, the loudest by itself. */
export function monoOf({ rate, channels }: Recording): Sound {
  const loudest = withoutOffset(minBy(channels, (samples) => -meanSquareOf(withoutOffset(samples))));
  if (channels.length === 1) return soundOf(loudest, rate);
  const total = new Float32Array(loudest.length);
  for (const samples of channels) samples.forEach((sample, at) => (total[at] += sample / channels.length));
  const mixed = withoutOffset(total);
  return soundOf(meanSquareOf(mixed) > 0.3 * meanSquareOf(loudest) ? mixed : loudest, rate);
}

/** Clipping leaves flat tops, at whatever level the file was later set to. A low tone's own tops are rounder. */
function isClipped(samples: Float32Array): boolean {
  const ceiling = CLIPPED.share * peakOf(samples);
  let [run, runs] = [0, 0];
  for (let at = 1; at < samples.length - 1; at++) {
    if (Math.abs(samples[at]) >= ceiling) run++;
    else {
      if (run >= CLIPPED.run && Math.abs(samples[at + 1]) < 0.997 * ceiling) runs++;
      run = 0;
    }
  }
  return runs >= CLIPPED.runs;
}

export function clippingIn({ rate, channels }: Recording, { from, to }: Span): string[] {
  const clipped = channels.some((samples) => isClipped(excerpt({ rate, samples }, from, to).samples));
  return clipped
    ? ['It is clipped, which adds partials and hides the start of the decay. Record it at a lower level.']
    : [];
}

/** Of what lies between the partials, late in the take. */
function noiseIn(sound: Sound): number {
  const spectrum = powerSpectrum(excerpt(sound, 0.7 * secondsOf(sound)), WINDOWS.blackmanHarris);
  const floorAt = floorOf(spectrum);
  return decibelsOfPower(spectrum.power.reduce((total, _, bin) => total + floorAt(bin * spectrum.step) / Math.LN2, 0));
}

function levelIn(sound: Sound, from: Seconds, to: Seconds): number {
  return decibelsOfPower(meanSquareOf(excerpt(sound, from, to).samples));
}

/** A cymbal has too many modes to tell apart, so its analysis has none, and its `f0` is where its treble begins. */
function washOf(sound: Sound): HitAnalysis | undefined {
  const spectrum = powerSpectrum(excerpt(sound, 0, WASH.seconds), WINDOWS.hann);
  const floorAt = floorOf(spectrum);
  const first = Math.round(WASH.from / spectrum.step);
  const between = sum(spectrum.power.subarray(first).map((_, bin) => floorAt((first + bin) * spectrum.step)));
  const dense = between > WASH.share * sum(spectrum.power);
  return dense ? { f0: WASH.from, inharmonicity: 0, partials: [] } : undefined;
}

/** Of the new note, if earlier ones ring on under it. */
function pitchOf({ sound, before }: Cut): PitchEstimate {
  const peaks = peaksOf(excerpt(sound, Math.min(PITCH_SPAN[0], secondsOf(sound) / 8), PITCH_SPAN[1]));
  const lead = secondsOf(before);
  if (lead < LEAD.from / 2 || levelIn(before, lead - 0.1, lead) < levelIn(sound, 0, 0.3) - RINGING.decibels)
    return estimatePitch(peaks);
  const ringing = peaksOf(before);
  const fresh = peaks.filter(
    ({ frequency, amplitude }) =>
      amplitude > RINGING.growth * (strongestNear(ringing, frequency, 1 + 0.004 * frequency)?.amplitude ?? 0),
  );
  const estimate = fresh.length > 0 ? estimatePitch(fresh) : undefined;
  return estimate?.kind === 'note' ? estimate : estimatePitch(peaks);
}

function takeOf(cut: Cut, recording: Recording, quietest: number): Take | RefusedTake {
  const { sound } = cut;
  const seconds = secondsOf(sound);
  const refused = (reason: string): RefusedTake => ({ ...cut, kind: 'refused', reason });
  if (seconds < SHORTEST_TAKE) return refused('it is too short to measure.');
  const pitch = pitchOf(cut);
  // A head's three lowest modes lie almost on the notes of a triad, but they are soon over.
  const dies =
    levelIn(sound, 0, BRIEF / 10) - levelIn(sound, 0.8 * Math.min(BRIEF, seconds), Math.min(BRIEF, seconds)) >
    WHOLE_FALL_DECIBELS;
  const early = levelIn(sound, 0, Math.min(0.3, seconds / 3));
  const held = levelIn(sound, 0.5 * seconds, 0.8 * seconds) > early - Math.min(HELD_DECIBELS, 2 * seconds);
  const wash = held ? undefined : washOf(sound);
  if (pitch.kind === 'chord' && !dies && !wash)
    return refused('it is a chord, or more than one note at once. Play one note at a time.');
  const note = pitch.kind === 'note' ? analyseNote(sound, pitch.series, held) : undefined;
  const heard = note?.partials.filter((partial) => partial.heard).length ?? 0;
  const hit = held || heard >= FEWEST_PARTIALS ? undefined : (analyseHit(sound) ?? wash);
  const kind = hit && (heard === 0 || hit === wash || hit.partials.length >= heard + 2) ? 'hit' : 'note';
  const analysis = kind === 'hit' ? hit : heard > 0 ? note : undefined;
  if (!analysis) {
    return refused(
      note
        ? 'it is too short, or too faint, to measure.'
        : 'it has no pitch, and nothing in it rings. It is noise, or not one note.',
    );
  }
  const clear = Math.max(early, levelIn(sound, 0, seconds)) - Math.min(quietest, noiseIn(sound));
  const fallen = early - levelIn(sound, 0.8 * seconds, seconds);
  const warnings = [
    ...clippingIn(recording, cut),
    ...(clear < NOISY_DECIBELS && !held
      ? [`It is noisy: the noise is only ${clear.toFixed(0)} dB below it, which hides the weak partials.`]
      : []),
    ...(seconds < SHORTEST_TRUSTED[kind] && fallen < WHOLE_FALL_DECIBELS
      ? [`It is too short to trust its decay times: ${seconds.toFixed(2)} s. Let it ring for longer.`]
      : []),
  ];
  const key = Math.round(centsBetween(analysis.f0, keyFrequency(0)) / 100);
  return { ...cut, kind, analysis, key, held, warnings };
}

export function takesOf(
  recording: Recording,
  advance: (share: number) => void = () => undefined,
): (Take | RefusedTake)[] {
  checkRecording(recording);
  const whole = monoOf(recording);
  const strokes = splitAtStrokes(whole);
  if (strokes.length > MAX_TAKES) throw new InputError(`it holds more than ${MAX_TAKES} notes or hits. Split it.`);
  const quietest = quietestLevel(whole);
  return strokes.flatMap((stroke) =>
    splitAtSlurs(whole, stroke).map(({ from, to: end }) => {
      advance(from / secondsOf(whole));
      const to = Math.min(end, from + LONGEST_TAKE);
      return takeOf(
        { from, to, sound: excerpt(whole, from, to), before: excerpt(whole, from - LEAD.from, from - LEAD.to) },
        recording,
        quietest,
      );
    }),
  );
}

export function labelOf(take: Take | RefusedTake): string {
  if (take.kind === 'refused') return 'Not usable';
  if (take.analysis.partials.length === 0) return 'Cymbal';
  return take.kind === 'note' ? keyName(take.key) : `Hit, ${take.analysis.f0.toFixed(0)} Hz`;
}
