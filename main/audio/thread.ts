// The audio thread. It owns the sound card and the MIDI inputs, so a busy window or database never delays a note.
import { once } from 'node:events';
import { PerformanceObserver } from 'node:perf_hooks';
import { parentPort } from 'node:worker_threads';
import { MidiInputs } from '../midi/inputs';
import { AudioLoop } from './audio-loop';
import { BlockRenderer } from './block-renderer';
import { sharedClock } from './clock';
import { openCard } from './drivers/streams';
import type { DeviceCommand, Report, ThreadSetup } from './messages';
import { withV8Tuned } from './v8-flags';

if (!parentPort) throw new Error('this is the audio thread');
const [setup] = (await once(parentPort, 'message')) as [ThreadSetup];
const report = (message: Report): void => parentPort?.postMessage(message);
const renderer = withV8Tuned(() => new BlockRenderer(setup, (text) => report({ kind: 'notice', text })));
const { live, meters } = renderer;
const loop = new AudioLoop(renderer, openCard, report);
const inputs = new MidiInputs(
  (port, message) => live.hear(port, message, sharedClock()),
  (port) => live.command({ kind: 'lose-port', port }),
  report,
);

async function close(): Promise<void> {
  inputs.listenTo([]);
  report({ kind: 'closed', stuck: await loop.close() });
  setup.port.close();
  parentPort?.close();
}

// Whatever is thrown outside a block, such as in a MIDI callback, must not end the thread either.
process.on('uncaughtException', (error) => live.recover(error));

parentPort.on('message', (command: DeviceCommand) => {
  if (command.kind === 'output') loop.use(command.choice, command.problem);
  else if (command.kind === 'listen') inputs.listenTo(command.ports);
  else void close();
});

if (setup.timesPauses) {
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) meters.countPause(duration);
  }).observe({ type: 'gc' });
}
