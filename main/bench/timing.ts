// CPU time at 48 kHz, in blocks of 128 frames.
import type { Seconds } from '../../engine/units';

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
}

export const RATE = 48000;
export const BLOCK_FRAMES = 128;
export const BLOCK_MS = (1000 * BLOCK_FRAMES) / RATE;
/** Whatever is timed is struck twice a second. */
export const BLOCKS_PER_STRIKE = 188;

const RUN_SECONDS: Seconds = 2;
export const RUN_BLOCKS = (RUN_SECONDS * RATE) / BLOCK_FRAMES;
const WARM_UP_RUNS = 2;
export const RUNS = WARM_UP_RUNS + 7;

function cpuMilliseconds(): number {
  // Asking for the whole process's time brings this thread's up to date. Node 22 has only the first.
  const whole = process.cpuUsage();
  const { user, system } = 'threadCpuUsage' in process ? process.threadCpuUsage() : whole;
  return (user + system) / 1000;
}

/** CPU time may count other threads and its own measuring, and the clock counts other processes. The lesser is the nearer. */
export function millisecondsOf(work: () => void): number {
  const [cpu, clock] = [cpuMilliseconds(), performance.now()];
  work();
  const elapsed = performance.now() - clock;
  return Math.min(elapsed, cpuMilliseconds() - cpu);
}

/** CPU seconds for each second of sound: the best of the runs' milliseconds, after a warm-up. */
export function loadOfRuns(times: readonly number[]): number {
  return Math.min(...times.slice(WARM_UP_RUNS)) / 1000 / RUN_SECONDS;
}

export function loadOf(strike: () => void, renderBlock: () => void): number {
  const run = (): void => {
    for (let block = 0; block < RUN_BLOCKS; block++) {
      if (block % BLOCKS_PER_STRIKE === 0) strike();
      renderBlock();
    }
  };
  return loadOfRuns(Array.from({ length: RUNS }, () => millisecondsOf(run)));
}

/** The value that this share of them does not pass. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1];
}
