import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import type { RackSet } from '../../engine/host/sets/set';
import { configOfSet } from '../../engine/host/sets/set-file';
import { oneForEachInstrument } from '../../engine/host/warm-up';
import { Connection } from '../audio/connection';
import { prepare } from '../jobs/preparation';
import type { RunRequest, RunResult } from './bench-thread';
import startThread from './bench-thread?nodeWorker';

const SETTLING_MS = 30;
const MOST_SETTLING_TURNS = 100;

/** An audio engine with no device. It starts as the real one does, and is sent its commands in the same way. */
export class HeadlessEngine extends Connection {
  private readonly thread: Worker;

  constructor({ strips }: RackSet) {
    super({ quality: 'live', rehearse: oneForEachInstrument(strips.map(({ patch }) => prepare(patch))) });
    this.thread = this.start(startThread);
  }

  /** `before` sends what is to come before each block. */
  async run(blocks: number, measure: RunRequest['measure'], before?: (block: number) => void): Promise<RunResult> {
    for (let block = 0; before && block < blocks; block++) {
      before(block);
      this.sender.wait();
    }
    this.thread.postMessage({ blocks, measure } satisfies RunRequest);
    const [result] = (await once(this.thread, 'message')) as [RunResult];
    for (const text of result.warnings) this.emit('notice', text);
    return result;
  }

  /** Blocks come many times faster here than from a device, so V8's compiler needs time to catch up. */
  async settle(): Promise<void> {
    for (let busy = true, turns = 0; busy && turns < MOST_SETTLING_TURNS; turns++) {
      const before = process.cpuUsage();
      await pause(SETTLING_MS);
      const { user, system } = process.cpuUsage(before);
      busy = (user + system) / 1000 > SETTLING_MS / 10;
    }
  }

  async close(): Promise<void> {
    this.disconnect();
    await this.thread.terminate();
  }
}

/** The set's strips have the ids from 0 up. */
export async function withSet<Result>(
  set: RackSet,
  work: (engine: HeadlessEngine) => Promise<Result>,
): Promise<Result> {
  const engine = new HeadlessEngine(set);
  const strips = set.strips.map((strip) => ({ ...strip, patch: prepare(strip.patch) }));
  try {
    engine.sender.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, configOfSet({ ...set, strips }, 1)) });
    await engine.run(1, 'time');
    return await work(engine);
  } finally {
    await engine.close();
  }
}
