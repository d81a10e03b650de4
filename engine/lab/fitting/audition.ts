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
  readonly seconds: Seconds;
}

export const AUDITION_RATE: Hertz = 48000;
export const USUAL_VELOCITY = 90;
/** Room for a slow onset. */
const SPARE: Seconds = 0.03;

/** Dry, held to the end, and with the two sides mixed. */
export function playNote(patch: Patch, { key, velocity }: Stroke, seconds: Seconds, vibrato = false): Sound {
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
  for (const { channels, frames } of renderBlocks(soloArrangement(patch, events, seconds, 1), options)) {
    const [left, right] = channels;
    for (let frame = 0; frame < frames && filled < samples.length; frame++) {
      samples[filled++] = (left[frame] + right[frame]) / 2;
    }
    if (filled === samples.length) break;
  }
  return { rate: AUDITION_RATE, samples };
}

export function spectrogramOn(patch: Patch, target: Target): BandSpectrogram {
  return bandSpectrogramOf(playNote(patch, target, Math.min(SPECTROGRAM_SECONDS, target.seconds) + SPARE), true);
}
