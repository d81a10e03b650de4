// Shares a fit's playing among threads. They end with the thread that started them.
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Auditioner } from '../../engine/lab/fitting/audition';
import type { BandSpectrogram } from '../../engine/lab/fitting/band-spectrogram';
import { type Played, playShare } from './audition-share';
import startThread from './audition-thread?nodeWorker';

/** Each holds a model and its own copy of the code, which is some 100 MB. */
const MOST_THREADS = 4;
/** In milliseconds. No note takes that long, so a thread that is silent for it has died. */
const PATIENCE = 120_000;

function counter(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

function startHelper(): { port: MessagePort; answers: Int32Array } {
  const { port1, port2 } = new MessageChannel();
  const answers = counter();
  startThread({ workerData: { port: port2, answers }, transferList: [port2] }).unref();
  return { port: port1, answers };
}

export function sharedAuditioner(): Auditioner {
  let helpers: ReturnType<typeof startHelper>[] | undefined;
  let asked = 0;
  return (auditions) => {
    helpers ??= Array.from({ length: Math.min(MOST_THREADS, availableParallelism()) - 1 }, startHelper);
    const next = counter();
    for (const { port } of helpers) port.postMessage({ auditions, next });
    const own = playShare(auditions, next);
    const others = helpers.flatMap(({ port, answers }) => {
      Atomics.wait(answers, 0, asked, PATIENCE);
      const { played, fault } = (receiveMessageOnPort(port)?.message ?? {}) as { played?: Played; fault?: string };
      if (!played) throw new Error(fault ?? 'A thread of the lab stopped answering.');
      return played;
    });
    asked++;
    const spectrograms: BandSpectrogram[] = [];
    for (const [index, spectrogram] of [...own, ...others]) spectrograms[index] = spectrogram;
    return spectrograms;
  };
}
