// The audio thread of an offline soak. It has no device, and renders blocks when it is asked for them.
import { MessagePort, parentPort } from 'node:worker_threads';
import { BlockRenderer } from '../../audio/block-renderer';
import { blocksFor, USUAL_RATE } from '../../audio/drivers/driver';
import { openSilence } from '../../audio/drivers/silence';
import type { DeviceCommand, Report, ThreadSetup } from '../../audio/messages';
import { withV8Tuned } from '../../audio/v8-flags';

export interface Step {
  readonly blocks: number;
  readonly bufferFrames: number;
}

const report = (message: Report): void => parentPort?.postMessage(message);
const warn = (text: string): void => report({ kind: 'notice', text });

function streamOf(bufferFrames: number): Parameters<BlockRenderer['render']>[0] {
  const format = { ...openSilence(USUAL_RATE).format, bufferFrames };
  return { format, ...blocksFor(format) };
}

function serve(renderer: BlockRenderer, steps: MessagePort): void {
  let stream: ReturnType<typeof streamOf> | undefined;
  steps.on('message', ({ blocks, bufferFrames }: Step) => {
    stream ??= streamOf(bufferFrames);
    for (let block = 0; block < blocks; block++) renderer.render(stream, false);
    steps.postMessage(null);
  });
}

parentPort?.once('message', (setup: ThreadSetup) => {
  const renderer = withV8Tuned(() => new BlockRenderer(setup, warn));
  parentPort?.on('message', (message: MessagePort | DeviceCommand) => {
    if (message instanceof MessagePort) serve(renderer, message);
    else if (message.kind === 'close') process.exit();
  });
});
