// The global of that name is a getter, behind which V8 may box the time.
import { performance } from 'node:perf_hooks';

const ORIGIN = performance.timeOrigin;

/** Milliseconds on a clock that all threads share. */
export function sharedClock(): number {
  return ORIGIN + performance.now();
}
