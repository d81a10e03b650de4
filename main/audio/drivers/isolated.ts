// A stream that a process of its own plays. Its back end starts afresh, and ending the process frees whatever it holds.
import { fork } from 'node:child_process';
import { InputError } from '../../../engine/errors';
import { DEVICE_SCRIPT } from '../../places';
import { type Opening, Refusal } from './back-ends';
import { blocksFor, type Stream, type StreamFormat } from './driver';

/** The first message is the opening, each later one a block, and null asks for the end. */
export type ToDevice = Opening | Float32Array | null;
export type Opened = { readonly format: StreamFormat } | { readonly problem: string; readonly refused: boolean };
export interface Exchanged {
  readonly ranDry: boolean;
  readonly input: Float32Array | undefined;
}

const OPENING_PATIENCE_MS = 10000;
const CLOSING_PATIENCE_MS = 400;

export async function openIsolated(opening: Opening): Promise<Stream> {
  const child = fork(DEVICE_SCRIPT, { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], serialization: 'advanced' });
  let waiting: { resolve(answer: unknown): void; reject(error: Error): void } | undefined;
  const lose = (): void => waiting?.reject(new Refusal('The audio driver crashed or hung. Try another device.'));
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve)).then(lose);
  child.on('message', (answer) => waiting?.resolve(answer));

  function ask<Answer>(message: ToDevice): Promise<Answer> {
    return new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      child.send({ message }, (error) => error && lose());
    });
  }

  async function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => child.kill('SIGKILL'), milliseconds);
    return work.finally(() => clearTimeout(timer));
  }

  function close(): Promise<void> {
    child.send({ message: null }, () => undefined);
    return within(CLOSING_PATIENCE_MS, ended);
  }

  const opened = await within(OPENING_PATIENCE_MS, ask<Opened>(opening));
  if ('problem' in opened) {
    await close();
    throw new (opened.refused ? Refusal : InputError)(opened.problem);
  }
  const { output, input } = blocksFor(opened.format);
  return {
    format: opened.format,
    output,
    input,
    async exchange() {
      const answer = await ask<Exchanged>(output);
      if (answer.input) input.set(answer.input);
      return answer.ranDry;
    },
    close,
  };
}
