// The audio thread. It owns the sound card and the MIDI inputs, so a busy window or database never delays a note.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Controller, type MidiMessage, midiMessage, Status } from '../../engine/performance/midi';
import { warmUp } from '../../engine/rack/warm-up';
import { MidiInputs } from '../midi/inputs';
import { AudioLoop } from './audio-loop';
import { type ControlHandler, ControlKind, ControlRing, sharedClock } from './control-ring';
import { LiveRack } from './live-rack';
import type { Letter, Order, Report, ThreadSetup } from './messages';
import { Meters } from './meters';
import { USUAL_RATE } from './outputs';

const setup = workerData as ThreadSetup;
const report = (message: Report): void => parentPort?.postMessage(message);
const controls = new ControlRing(setup.controls);
const meters = new Meters(setup.meters);
const rack = new LiveRack(USUAL_RATE, setup.quality, setup.seed, report);

function openLetter(time: number): void {
  const letter = receiveMessageOnPort(setup.mail)?.message as Letter;
  if (letter.kind === 'patch') rack.load(letter.patch);
  else if (letter.kind === 'transport') rack.transport.obey(letter.command);
  else if (letter.kind === 'clip') rack.clips.play(letter.clip);
  else rack.change(letter, time);
}

const handleControl: ControlHandler = (kind, time, first, second) => {
  if (kind === ControlKind.midi) rack.send(first, time);
  else if (kind === ControlKind.quantity) rack.changeQuantity(first, second, time);
  else openLetter(time);
};

function takeControls(): void {
  controls.drain(handleControl);
}

const loop = new AudioLoop(rack, meters, takeControls, report);
function receiveMidi(message: MidiMessage): void {
  meters.countMidiMessage();
  rack.send(message, sharedClock());
}

/** A keyboard that has gone will never lift its keys or its pedal. */
function letGo(): void {
  for (const controller of [Controller.reset, Controller.releaseAll]) {
    rack.send(midiMessage(Status.controller, controller, 0), sharedClock());
  }
}

const inputs = new MidiInputs(receiveMidi, letGo, report);

async function close(): Promise<void> {
  inputs.listenTo([]);
  report({ kind: 'closed', stuck: await loop.close() });
  setup.mail.close();
  parentPort?.close();
}

for (const patch of setup.rehearse) warmUp(patch);
if (setup.patch) rack.load(setup.patch);

parentPort?.on('message', (order: Order) => {
  if (order.kind === 'output') loop.use(order.choice, order.problem);
  else if (order.kind === 'listen') inputs.listenTo(order.ports);
  else void close();
});
