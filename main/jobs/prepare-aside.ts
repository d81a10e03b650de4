import { once } from 'node:events';
import type { Patch } from '../../engine/patches/patch';
import startThread from './preparation-thread?nodeWorker';

/** Gives the result of a patch's preparation, which a thread of its own works out. */
export async function prepareAside(patch: Patch, folder: string, signal: AbortSignal): Promise<unknown> {
  const thread = startThread({ workerData: { patch, folder } });
  try {
    const [prepared] = (await once(thread, 'message', { signal })) as unknown[];
    return prepared;
  } finally {
    void thread.terminate();
  }
}
