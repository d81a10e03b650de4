// Plays some parts of a render. Each message asks for their next reels.
import { parentPort, workerData } from 'node:worker_threads';
import type { Arrangement } from '../../engine/host/offline/arrangement';
import { type Reel, reelsOf } from '../../engine/host/offline/chunks';
import type { RenderOptions } from '../../engine/host/offline/render';

export interface PartOrder extends Arrangement {
  readonly options: Omit<RenderOptions, 'warn'>;
}

export interface PartDelivery {
  readonly reels: readonly Reel[];
  readonly warnings: readonly string[];
}

const { parts, seconds, options } = workerData as PartOrder;
const warnings: string[] = [];
const players = parts.map((part) => reelsOf(part, seconds, { ...options, warn: (text) => warnings.push(text) }));

parentPort?.on('message', () => {
  const delivery: PartDelivery = { reels: players.map((next) => next()), warnings: warnings.splice(0) };
  parentPort?.postMessage(delivery);
});
