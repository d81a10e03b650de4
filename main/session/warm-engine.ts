import type { Worker } from 'node:worker_threads';
import { oneForEachInstrument } from '../../engine/host/warm-up';
import { AudioEngine } from '../audio/audio-engine';
import { cacheFolder, prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';

/** An engine that warms up every instrument, since a window may load any. `home` is the library's folder. */
export function startWarmEngine(home: string, thread?: Worker): AudioEngine {
  // Nothing sounds or shows yet, so this thread can do any slow work itself.
  const rehearse = oneForEachInstrument(FACTORY_PATCHES.values()).map((patch) => prepare(patch, cacheFolder(home)));
  return new AudioEngine({ rehearse, quality: 'live' }, thread);
}
