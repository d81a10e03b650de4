// Renders some strips of an arrangement. Each message asks for their next chunks.
import type { Arrangement } from '../../engine/host/offline/arrangement';
import { type Chunk, renderersOf } from '../../engine/host/offline/chunks';
import type { RenderOptions } from '../../engine/host/offline/render';
import { yieldToSound } from './priority';
import { parentPort, workerData } from 'node:worker_threads';

export interface StripJob {
  readonly parts: readonly Arrangement[];
  readonly options: Omit<RenderOptions, 'warn'>;
  readonly aside: boolean;
}

export interface StripDelivery {
  readonly chunks: readonly Chunk[];
  readonly warnings: readonly string[];
}

const { parts, options, aside } = workerData as StripJob;
if (aside) yieldToSound();
const warnings: string[] = [];
const renderers = renderersOf(parts, { ...options, warn: (text) => warnings.push(text) });

parentPort?.on('message', () => {
  const delivery: StripDelivery = { chunks: renderers.map((next) => next()), warnings: warnings.splice(0) };
  parentPort?.postMessage(delivery);
});
