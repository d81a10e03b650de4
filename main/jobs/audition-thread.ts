// Plays notes for a fit that runs on another thread.
import { type MessagePort, workerData } from 'node:worker_threads';
import { messageOf } from '../../engine/errors';
import type { Audition } from '../../engine/lab/fitting/audition';
import { playShare } from './audition-share';

const { port, answers } = workerData as { port: MessagePort; answers: Int32Array };

port.on('message', ({ auditions, next }: { auditions: Audition[]; next: Int32Array }) => {
  try {
    port.postMessage({ played: playShare(auditions, next) });
  } catch (error) {
    port.postMessage({ fault: messageOf(error) });
  }
  Atomics.add(answers, 0, 1);
  Atomics.notify(answers, 0);
});
