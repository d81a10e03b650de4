// Answers calls to a ScoreReader.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../engine/errors';
import { ScoreReader } from './reader';

export interface ReaderCall {
  readonly id: number;
  readonly method: keyof ScoreReader;
  readonly values: readonly unknown[];
}

export interface ReaderAnswer {
  readonly id: number;
  readonly result?: unknown;
  readonly problem?: string;
}

const reader = new ScoreReader(workerData as string) as unknown as Record<
  keyof ScoreReader,
  (...values: unknown[]) => unknown
>;

async function answer({ id, method, values }: ReaderCall): Promise<ReaderAnswer> {
  try {
    return { id, result: await reader[method](...values) };
  } catch (error) {
    return { id, problem: messageOf(error) };
  }
}

parentPort?.on('message', (call: ReaderCall) => void answer(call).then((reply) => parentPort?.postMessage(reply)));
