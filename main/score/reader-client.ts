import type { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../engine/errors';
import type { ScoreReader } from './reader';
import type { ReaderAnswer, ReaderCall } from './reader-thread';
import startThread from './reader-thread?nodeWorker';

/** Calls a ScoreReader on its thread, which starts at the first call and again after a failure. */
export class ReaderClient {
  private thread: Worker | undefined;
  private readonly waiting = new Map<number, (answer: ReaderAnswer) => void>();
  private calls = 0;

  constructor(private readonly home: string) {}

  async call<Method extends keyof ScoreReader>(
    method: Method,
    ...values: Parameters<ScoreReader[Method]>
  ): Promise<Awaited<ReturnType<ScoreReader[Method]>>> {
    const call: ReaderCall = { id: this.calls++, method, values };
    (this.thread ??= this.start()).postMessage(call);
    const { result, problem } = await new Promise<ReaderAnswer>((resolve) => this.waiting.set(call.id, resolve));
    this.waiting.delete(call.id);
    if (problem !== undefined) throw new InputError(problem);
    return result as Awaited<ReturnType<ScoreReader[Method]>>;
  }

  close(): void {
    void this.thread?.terminate();
  }

  private start(): Worker {
    return startThread({ workerData: this.home })
      .on('message', (answer: ReaderAnswer) => this.waiting.get(answer.id)?.(answer))
      .on('error', (error) => {
        this.thread = undefined;
        for (const [id, answer] of this.waiting)
          answer({ id, problem: `The score could not be read: ${messageOf(error)}` });
      });
  }
}
