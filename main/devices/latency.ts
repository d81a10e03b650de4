// The time from output to input through a loopback cable, as in section 8.3 of Varjasi's thesis.
import { chirpTrain, delayOfChirps, LISTENING_TIME } from '../../engine/dsp/loopback';
import { InputError } from '../../engine/errors';
import type { AudioEngine } from '../audio/audio-engine';
import { recordInput } from '../audio/capture';
import { USUAL_RATE } from '../audio/drivers/streams';

export interface Latency {
  /** Through every buffer and converter. */
  readonly roundTripMs: number;
  /** Between the earliest and the latest of the repeats. */
  readonly spreadMs: number;
  /** From 1. */
  readonly channel: number;
}

export async function measureLatency(engine: AudioEngine): Promise<Latency> {
  const rate = engine.status?.rate ?? USUAL_RATE;
  const heard = await recordInput(engine, AbortSignal.timeout(1000 * LISTENING_TIME), chirpTrain(rate));
  // A device that failed meanwhile is no fault of the cable.
  if (engine.status?.problem) throw new InputError(engine.status.problem);
  const { delay, spread, channel } = delayOfChirps(heard);
  return { roundTripMs: 1000 * delay, spreadMs: 1000 * spread, channel: channel + 1 };
}
