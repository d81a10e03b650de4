// Spreads the strips of a render over threads.
import { type Arrangement, partOf } from '../../engine/host/offline/arrangement';
import { type Chunk, CHUNKS_AHEAD, renderersOf } from '../../engine/host/offline/chunks';
import type { Seconds } from '../../engine/units';
import type { RenderJob } from './render';
import type { StripDelivery, StripJob } from './strip-thread';
import startThread from './strip-thread?nodeWorker';
import { on } from 'node:events';
import { availableParallelism } from 'node:os';

export interface StripRenderers {
  /** The next chunk of each strip. */
  next(): Promise<Chunk[]>;
  close(): void;
}

export const MOST_THREADS = 8;
/** Strips differ in their work, and with more threads than cores the system evens that out. */
const THREADS_FOR_A_CORE = 2;
/** Less than this, summed over the strips, is done before threads would have started. */
const WORTH_THREADS: Seconds = 40;
const YOUNG_HEAP_MB = 4;

function onThisThread(parts: readonly Arrangement[], job: RenderJob): StripRenderers {
  const renderers = renderersOf(parts, job);
  return { next: () => Promise.resolve(renderers.map((next) => next())), close: () => undefined };
}

function onThreads(parts: readonly Arrangement[], job: RenderJob, count: number): StripRenderers {
  const { rate, quality, blockFrames, dry, signal } = job;
  const threads = Array.from({ length: count }, (_, index) => {
    const workerData: StripJob = {
      parts: parts.filter((_part, place) => place % count === index),
      options: { rate, quality, blockFrames, dry },
      aside: job.aside ?? false,
    };
    const thread = startThread({ workerData, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB } });
    for (let chunk = 0; chunk < CHUNKS_AHEAD; chunk++) thread.postMessage(null);
    return { thread, deliveries: on(thread, 'message', { signal }) };
  });
  return {
    async next() {
      const delivered = await Promise.all(
        threads.map(async ({ deliveries }) => ((await deliveries.next()).value as [StripDelivery])[0]),
      );
      for (const { thread } of threads) thread.postMessage(null);
      for (const warning of delivered.flatMap(({ warnings }) => warnings)) job.warn(warning);
      return parts.map((_, place) => delivered[place % count].chunks[Math.floor(place / count)]);
    },
    close() {
      for (const { thread } of threads) void thread.terminate();
    },
  };
}

/** `ids` are those of the strips to render. */
export function startRenderers(arrangement: Arrangement, ids: readonly number[], job: RenderJob): StripRenderers {
  const parts = ids.map((id) => partOf(arrangement, id));
  const cores = availableParallelism();
  const usual = cores > 1 && arrangement.seconds * parts.length >= WORTH_THREADS ? THREADS_FOR_A_CORE * cores : 1;
  // Beside live playing, one core is left to the audio thread.
  const most = job.aside ? Math.min(MOST_THREADS, Math.max(1, cores - 1)) : MOST_THREADS;
  const count = Math.min(job.threads ?? usual, most, parts.length);
  return count > 1 || job.aside ? onThreads(parts, job, count) : onThisThread(parts, job);
}
