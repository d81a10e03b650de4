// Spreads the parts of a render over threads.
import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Arrangement } from '../../engine/host/offline/arrangement';
import { type Reel, REELS_AHEAD, reelsOf } from '../../engine/host/offline/chunks';
import type { Seconds } from '../../engine/units';
import type { RenderJob } from './render';
import type { PartDelivery, PartOrder } from './strip-thread';
import startThread from './strip-thread?nodeWorker';

export interface PartPlayers {
  /** The next reel of each part. */
  next(): Promise<Reel[]>;
  close(): void;
}

export const MOST_THREADS = 8;
/** Parts differ in their work, and with more threads than cores the system evens that out. */
const THREADS_FOR_A_CORE = 2;
/** Less than this, summed over the parts, is done before threads would have started. */
const WORTH_THREADS: Seconds = 40;
const YOUNG_HEAP_MB = 4;

function onThisThread({ parts, seconds }: Arrangement, job: RenderJob): PartPlayers {
  const players = parts.map((part) => reelsOf(part, seconds, job));
  return { next: () => Promise.resolve(players.map((next) => next())), close: () => undefined };
}

function onThreads({ parts, seconds }: Arrangement, job: RenderJob, count: number): PartPlayers {
  const { rate, quality, blockFrames, dry, signal } = job;
  const threads = Array.from({ length: count }, (_, index) => {
    const workerData: PartOrder = {
      parts: parts.filter((_part, place) => place % count === index),
      seconds,
      options: { rate, quality, blockFrames, dry },
    };
    const thread = startThread({ workerData, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB } });
    for (let reel = 0; reel < REELS_AHEAD; reel++) thread.postMessage(null);
    return { thread, deliveries: on(thread, 'message', { signal }) };
  });
  return {
    async next() {
      const delivered = await Promise.all(
        threads.map(async ({ deliveries }) => ((await deliveries.next()).value as [PartDelivery])[0]),
      );
      for (const { thread } of threads) thread.postMessage(null);
      for (const warning of delivered.flatMap(({ warnings }) => warnings)) job.warn(warning);
      return parts.map((_, place) => delivered[place % count].reels[Math.floor(place / count)]);
    },
    close() {
      for (const { thread } of threads) void thread.terminate();
    },
  };
}

export function startPlayers(arrangement: Arrangement, job: RenderJob): PartPlayers {
  const { parts, seconds } = arrangement;
  const cores = availableParallelism();
  const usual = cores > 1 && seconds * parts.length >= WORTH_THREADS ? THREADS_FOR_A_CORE * cores : 1;
  const count = Math.min(job.threads ?? usual, MOST_THREADS, parts.length);
  return count > 1 || job.aside ? onThreads(arrangement, job, count) : onThisThread(arrangement, job);
}
