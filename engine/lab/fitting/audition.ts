// Plays one note of a patch, for comparing with a recording.
import { soloArrangement } from '../../host/offline/arrangement';
import { renderBlocks } from '../../host/offline/render';
import { Controller, midiMessage, Status } from '../../midi/messages';
import type { Patch } from '../../patches/patch';
import type { Hertz, Seconds } from '../../units';
import type { Sound } from '../maths/spectrum';
import { type BandSpectrogram, bandSpectrogramOf, SPECTROGRAM_SECONDS } from './band-spectrogram';

export interface Stroke {
  readonly key: number;
  readonly velocity: number;
}

/** A take, with how it is played on the model. */
export interface Target extends Stroke {
  readonly spectrogram: BandSpectrogram;
  readonly masking?: BandSpectrogram;
  readonly seconds: Seconds;
}

/** One note for the model to play. */
export interface Audition extends Stroke {
  readonly patch: Patch;
  readonly seconds: Seconds;
  readonly seed: number;
}

export type Auditioner = (auditions: readonly Audition[]) => BandSpectrogram[];

const AUDITION_RATE: Hertz = 48000;
export const USUAL_VELOCITY = 90;
/** Room for a slow onset. */
const SPARE: Seconds = 0.03;

/** Dry, held to the end, and with the two sides mixed. */
export function playNote(
  patch: Patch,
  { key, velocity }: Stroke,
  seconds: Seconds,
  { vibrato = false, seed = 1 } = {},
): Sound {
  const messages = [midiMessage(Status.noteOn, key, velocity)];
  if (!vibrato) messages.unshift(midiMessage(Status.controller, Controller.vibrato, 0));
  const events = messages.map((event) => ({ time: 0, event }));
  const options = {
    rate: AUDITION_RATE,
    quality: 'live',
    blockFrames: 1024,
    dry: true,
    warn: () => undefined,
  } as const;
  const samples = new Float32Array(Math.round(seconds * AUDITION_RATE));
  let filled = 0;
  for (const { channels, frames } of renderBlocks(soloArrangement(patch, events, seconds, seed), options)) {
    const [left, right] = channels;
    for (let frame = 0; frame < frames && filled < samples.length; frame++) {
      samples[filled++] = (left[frame] + right[frame]) / 2;
    }
    if (filled === samples.length) break;
  }
  return { rate: AUDITION_RATE, samples };
}

export function spectrogramOf(audition: Audition): BandSpectrogram {
  const { patch, seconds, seed } = audition;
  return bandSpectrogramOf(playNote(patch, audition, Math.min(SPECTROGRAM_SECONDS, seconds) + SPARE, { seed }), true);
}

let auditioner: Auditioner = (auditions) => auditions.map(spectrogramOf);

/** Lets the thread that runs a fit share the playing with others. The result is the same. */
export function useAuditioner(shared: Auditioner): void {
  auditioner = shared;
}

export function spectrogramsOf(auditions: readonly Audition[]): BandSpectrogram[] {
  return auditioner(auditions);
}

/** For each patch, and each target. Every target has a seed of its own, so that no one stroke's accidents are fitted. */
export function spectrogramsOn(patches: readonly Patch[], targets: readonly Target[]): BandSpectrogram[][] {
  const all = spectrogramsOf(
    patches.flatMap((patch) =>
      targets.map(({ key, velocity, seconds }) => ({ patch, key, velocity, seconds, seed: 128 * key + velocity })),
    ),
  );
  return patches.map((_, at) => all.slice(at * targets.length, (at + 1) * targets.length));
}
