// The audio thread. It owns the sound card and the MIDI inputs, so a busy window or database never delays a note.
import { PerformanceObserver } from 'node:perf_hooks';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { warmUp } from '../../engine/host/warm-up';
import { type MidiMessage, Status, statusOf } from '../../engine/midi/messages';
import { MidiInputs } from '../midi/inputs';
import { AudioLoop } from './audio-loop';
import { type ControlHandler, ControlKind, ControlRing, sharedClock } from './control-ring';
import { LiveHost } from './live-host';
import type { Command, DeviceCommand, PlayedReport, Report, ThreadSetup } from './messages';
import { Meters } from './meters';
import { Taps } from './taps';
import { Watch } from './watch';

/** What comes from a knob box is heard as if from a MIDI input of this name. */
const KNOB_BOX = 'Knob box';

const setup = workerData as ThreadSetup;
const report = (message: Report): void => parentPort?.postMessage(message);
const controls = new ControlRing(setup.controls);
const moved = new ControlRing(setup.moved);
const meters = new Meters(setup.meters);
const taps = new Taps();
const live = new LiveHost(setup.quality, {
  warn: (text) => report({ kind: 'notice', text }),
  turned: (change) => report({ kind: 'turned', change }),
  program: (message, strips) => report({ kind: 'program', message, strips }),
  replaced: (id) => report({ kind: 'replaced', id }),
  finished: (id, position) => report({ kind: 'finished', id, position }),
  played: (played, position) => setup.port.postMessage({ played, position } satisfies PlayedReport),
});

function obey(command: Command, time: number): void {
  switch (command.kind) {
    case 'host':
      return live.command(command.command, time);
    case 'record':
      live.recording = command.on;
      if (command.on) live.command({ kind: 'describe-keyboards' }, time);
      return;
    case 'watch':
      taps.watch = command.watch && new Watch(command.watch.strip, command.watch.memory);
      return;
    case 'clip':
      return live.clips.play(command.clip);
    case 'tap':
      if (command.clip) live.clips.play(command.clip);
      return taps.set(command.id, command.tap, live.seconds);
  }
}

function receiveMidi(port: string, message: MidiMessage, time: number = sharedClock()): void {
  live.receive(port, message, time);
  if (statusOf(message) !== Status.system) meters.countMidiMessage();
  if (statusOf(message) === Status.controller) moved.push(ControlKind.portMidi, time, message, 0);
}

const handleControl: ControlHandler = (kind, time, first, second) => {
  if (kind === ControlKind.message) obey(receiveMessageOnPort(setup.port)?.message as Command, time);
  else if (kind === ControlKind.portMidi) receiveMidi(KNOB_BOX, first, time);
  else live.receive(second, first, time);
};

const loop = new AudioLoop(live, meters, taps, () => controls.drain(handleControl), report);
const inputs = new MidiInputs(receiveMidi, (port) => live.command({ kind: 'lose-port', port }, sharedClock()), report);

async function close(): Promise<void> {
  inputs.listenTo([]);
  report({ kind: 'closed', stuck: await loop.close() });
  setup.port.close();
  parentPort?.close();
}

// Whatever is thrown outside a block, such as in a MIDI callback, must not end the thread either.
process.on('uncaughtException', (error) => live.recover(error));

parentPort?.on('message', (command: DeviceCommand) => {
  if (command.kind === 'output') loop.use(command.choice, command.problem);
  else if (command.kind === 'listen') inputs.listenTo(command.ports);
  else void close();
});

for (const patch of setup.rehearse) warmUp(patch);

if (setup.timesPauses) {
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) meters.countPause(duration);
  }).observe({ type: 'gc' });
}
