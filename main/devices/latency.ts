// The time from output to input through a loopback cable, as in section 8.3 of Varjasi's thesis.
import { chirpTrain, delayOfChirps, LISTENING_TIME } from '../../engine/dsp/loopback';
import { InputError } from '../../engine/errors';
import type { AudioEngine } from '../audio/audio-engine';
import { recordInput } from '../audio/capture';
import { USUAL_RATE } from '../audio/drivers/driver';

export interface Latency {
  /** Through every buffer and converter. */
  readonly roundTripMs: number;
  /** Between the earliest and the latest of the repeats. */
  readonly spreadMs: number;
  /** From 1. */
  readonly channel: number;
  /** The round trip as it was shown before this measurement. */
  readonly expectedMs: number;
}

export async function measureLatency(engine: AudioEngine): Promise<Latency> {
  const { rate = USUAL_RATE, bufferFrames, latencyMs = 0 } = engine.status ?? {};
  const heard = await recordInput(engine, AbortSignal.timeout(1000 * LISTENING_TIME), chirpTrain(rate));
  // A device that failed meanwhile is no fault of the cable.
  if (engine.status?.problem) throw new InputError(engine.status.problem);
  if (engine.status?.bufferFrames !== bufferFrames)
    throw new InputError('The buffer changed its size during the measurement. Measure again.');
  const { delay, spread, channel } = delayOfChirps(heard);
  return { roundTripMs: 1000 * delay, spreadMs: 1000 * spread, channel: channel + 1, expectedMs: latencyMs };
}
