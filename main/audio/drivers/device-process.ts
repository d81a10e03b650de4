// Plays one stream for its parent. See isolated.ts.
import { messageOf } from '../../../engine/errors';
import { openHere, type Opening, Refusal } from './back-ends';
import type { Stream } from './driver';
import type { Exchanged, Opened, ToDevice } from './isolated';

let stream: Stream | undefined;

function answer(message: Opened | Exchanged): void {
  process.send?.(message, () => undefined);
}

/** An ordinary exit would crash on an open stream, and wait for ever for a dead one. */
function end(): void {
  process.kill(process.pid, 'SIGKILL');
}

async function open(opening: Opening): Promise<void> {
  try {
    stream = await openHere(opening);
    answer({ format: stream.format });
  } catch (error) {
    answer({ problem: messageOf(error), refused: error instanceof Refusal });
  }
}

async function execute(message: ToDevice): Promise<void> {
  if (message === null) return Promise.resolve(stream?.close()).then(end);
  if (!(message instanceof Float32Array)) return open(message);
  if (!stream) return;
  stream.output.set(message);
  const ranDry = Boolean(await stream.exchange());
  answer({ ranDry, input: stream.input.length > 0 ? stream.input : undefined });
}

process.on('message', ({ message }: { message: ToDevice }) => void execute(message).catch(end));
process.on('disconnect', end);
// A terminal's Ctrl-C reaches this process too, and the parent has yet to fade the sound out.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
