// A plugin's audio thread. It waits for the DAW's next block, and never returns to its event loop.
import { once } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { BlockRenderer } from '../../audio/block-renderer';
import type { Report } from '../../audio/messages';
import { Meters } from '../../audio/meters';
import { withV8Tuned } from '../../audio/v8-flags';
import { Block } from './block';
import { dawFormat, DawHost, type DawSetup } from './daw-host';
import { WIRE } from './wire';

if (!parentPort) throw new Error('this is a thread of plugin.js');
const [setup] = (await once(parentPort, 'message')) as [DawSetup];
const report = (message: Report): void => parentPort?.postMessage(message);
const warn = (text: string): void => report({ kind: 'notice', text });
const block = new Block();
const live = withV8Tuned(() => new DawHost(setup, new Meters(setup.meters), warn, block));
const renderer = new BlockRenderer(setup, warn, live);

report({ kind: 'output', format: dawFormat(setup.rate, WIRE.maxFrames), problem: null });
while (block.receive()) {
  const stream = live.streamOf(block.frames);
  block.copyInput(stream.input);
  renderer.render(stream, false);
  live.end();
  block.send(stream.output);
}
