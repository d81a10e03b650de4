// What some work allocates on this thread's heap.
import { type HeapProfiler, Session } from 'node:inspector';
import { basename } from 'node:path';
import { GCProfiler, getHeapStatistics } from 'node:v8';

const SAMPLE_BYTES = 64;
/** The measuring itself allocates under these names. */
const OWN_WORK = /^(post|allocationSitesOf|\(root\))$/;

let session: Session | undefined;

function grossBytesOf(work: () => void): number {
  const collections = new GCProfiler();
  collections.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const after = getHeapStatistics().used_heap_size;
  const freed = collections
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return freed.reduce((sum, bytes) => sum + bytes, after - before);
}

/** The code that V8 compiles meanwhile counts too. */
export function bytesAllocatedBy(work: () => void): number {
  const ofMeasuring = Math.min(...[1, 2].map(() => grossBytesOf(() => undefined)));
  return Math.max(0, grossBytesOf(work) - ofMeasuring);
}

/** By sampling. A function that V8 has inlined may be counted with its caller. */
export function allocationSitesOf(work: () => void): Record<string, number> {
  if (!session) (session = new Session()).connect();
  const sites: Record<string, number> = {};
  const count = ({ callFrame, selfSize, children }: HeapProfiler.SamplingHeapProfileNode, caller: string): void => {
    const { functionName, url, lineNumber } = callFrame;
    const site = url ? `${functionName} (${basename(url)}:${lineNumber + 1})` : `${functionName} in ${caller}`;
    if (selfSize > 0 && !OWN_WORK.test(functionName)) sites[site] = (sites[site] ?? 0) + selfSize;
    for (const child of children) count(child, site);
  };
  const collectedToo = { includeObjectsCollectedByMinorGC: true, includeObjectsCollectedByMajorGC: true };
  session.post('HeapProfiler.startSampling', { samplingInterval: SAMPLE_BYTES, ...collectedToo });
  work();
  session.post('HeapProfiler.stopSampling', (_, { profile }) => count(profile.head, ''));
  return sites;
}
