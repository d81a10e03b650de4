// The audio thread with no device behind it, so that it runs as fast as it can. Each message asks for some blocks.
import { parentPort, workerData } from 'node:worker_threads';
import { BlockRenderer } from '../audio/block-renderer';
import { blocksFor } from '../audio/drivers/driver';
import { openSilence } from '../audio/drivers/silence';
import type { ThreadSetup } from '../audio/messages';
import { withV8Tuned } from '../audio/v8-flags';
import { allocationSitesOf, bytesAllocatedBy } from './heap';
import { BLOCK_FRAMES, millisecondsOf, RATE } from './timing';

export interface RunRequest {
  readonly blocks: number;
  readonly measure: 'time' | 'each block' | 'heap' | 'sites';
}

export interface RunResult {
  /** Milliseconds or bytes: one for the whole run, or one for each block. */
  readonly figures: readonly number[];
  /** Bytes, by the function that allocated them. */
  readonly sites?: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  /** How many strips and models have had to be built in the middle of a block. */
  readonly misses: number;
}

const format = { ...openSilence(RATE).format, bufferFrames: BLOCK_FRAMES };
const stream = { format, ...blocksFor(format) };
const warnings: string[] = [];
const renderer = withV8Tuned(() => new BlockRenderer(workerData as ThreadSetup, (text) => warnings.push(text)));

function render(blocks: number): void {
  for (let block = 0; block < blocks; block++) renderer.render(stream, false);
}

function run({ blocks: length, measure }: RunRequest): Pick<RunResult, 'figures' | 'sites'> {
  switch (measure) {
    case 'time':
      return { figures: [millisecondsOf(() => render(length))] };
    case 'each block':
      return { figures: Array.from({ length }, () => millisecondsOf(() => render(1))) };
    case 'heap':
      return { figures: [bytesAllocatedBy(() => render(length))] };
    case 'sites':
      return { figures: [], sites: allocationSitesOf(() => render(length)) };
  }
}

parentPort?.on('message', (request: RunRequest) => {
  const measured = run(request);
  const { stripPool, context } = renderer.live.host.mixer;
  const misses = [stripPool, ...context.instances].reduce((sum, pool) => sum + pool.misses, 0);
  parentPort?.postMessage({ ...measured, warnings: warnings.splice(0), misses } satisfies RunResult);
});
