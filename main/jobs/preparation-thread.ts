// Prepares one patch, and ends.
import { parentPort, workerData } from 'node:worker_threads';
import type { Patch } from '../../engine/patches/patch';
import { prepare } from './preparation';

const { patch, folder } = workerData as { patch: Patch; folder: string };
parentPort?.postMessage(prepare(patch, folder).prepared);
