// The audio thread. It owns the sound card and the MIDI inputs, so a busy window or database never delays a note.
import { PerformanceObserver } from 'node:perf_hooks';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { InstrumentEvent } from '../../engine/host/events';
import { warmUp, warmUpSnapshots } from '../../engine/host/warm-up';
import { midiMessage, type MidiMessage, Status, statusOf } from '../../engine/midi/messages';
import { MidiInputs } from '../midi/inputs';
import { AudioLoop } from './audio-loop';
import { type ControlHandler, ControlKind, ControlRing, sharedClock } from './control-ring';
import { LiveRack } from './live-host';
import type { Letter, Order, Report, ThreadSetup } from './messages';
import { Meters } from './meters';
import { Taps } from './taps';
import { Watch } from './watch';

/** What comes from a knob box is heard as if from a MIDI input of this name. */
const KNOB_BOX = 'Knob box';

const setup = workerData as ThreadSetup;
const report = (message: Report): void => parentPort?.postMessage(message);
const controls = new ControlRing(setup.controls);
const heard = new ControlRing(setup.heard);
const meters = new Meters(setup.meters);
const taps = new Taps();
const rack = new LiveRack(setup.quality, setup.seed, report);

function openLetter(time: number): void {
  const letter = receiveMessageOnPort(setup.mail)?.message as Letter;
  switch (letter.kind) {
    case 'plan':
      return rack.stage.follow(letter.plan);
    case 'change':
      return rack.change(letter.change, time);
    case 'events':
      return letter.events.forEach((event) => perform(letter.strip, event, time));
    case 'watch':
      taps.watch = letter.watch && new Watch(letter.watch.strip, letter.watch.memory);
      return;
    case 'panic':
      return rack.panic();
    case 'transport':
      return rack.transport.obey(letter.command);
    case 'clip':
      return rack.clips.play(letter.clip);
    case 'tap':
      if (letter.clip) rack.clips.play(letter.clip);
      return taps.set(letter.id, letter.tap);
  }
}

/** A written note is recorded as the plain one that is nearest to it. */
function perform(strip: number, event: InstrumentEvent, time: number): void {
  rack.perform(strip, event, time);
  if (typeof event !== 'number' && event.kind !== 'note') return;
  const message = typeof event === 'number' ? event : midiMessage(Status.noteOn, event.key, event.velocity);
  heard.push(ControlKind.stripMidi, time, message, strip);
}

function receiveMidi(port: string, message: MidiMessage, time: number = sharedClock()): void {
  rack.hear(port, message, time);
  if (statusOf(message) === Status.system) return;
  meters.countMidiMessage();
  heard.push(ControlKind.portMidi, time, message, 0);
}

const handleControl: ControlHandler = (kind, time, first, second) => {
  if (kind === ControlKind.mail) {
    openLetter(time);
  } else if (kind === ControlKind.portMidi) {
    receiveMidi(KNOB_BOX, first, time);
  } else {
    rack.playDirectly(second, first, time);
    heard.push(kind, time, first, second);
  }
};

const loop = new AudioLoop(rack, meters, taps, () => controls.drain(handleControl), report);
const inputs = new MidiInputs(receiveMidi, (port) => rack.stage.losePort(port), report);

async function close(): Promise<void> {
  inputs.listenTo([]);
  report({ kind: 'closed', stuck: await loop.close() });
  setup.mail.close();
  parentPort?.close();
}

// Whatever is thrown outside a block, such as in a MIDI callback, must not end the thread either.
process.on('uncaughtException', (error) => rack.recover(error));

parentPort?.on('message', (order: Order) => {
  if (order.kind === 'output') loop.use(order.choice, order.problem);
  else if (order.kind === 'listen') inputs.listenTo(order.ports);
  else void close();
});

for (const patch of setup.rehearse) {
  warmUp(patch);
  warmUpSnapshots(patch);
}

if (setup.timesPauses) {
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) meters.countPause(duration);
  }).observe({ type: 'gc' });
}
