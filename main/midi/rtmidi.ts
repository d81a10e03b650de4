// The @julusian/midi addon, loaded late, since it is optional and throws where the system has no MIDI.
import { createRequire } from 'node:module';
import type { Input } from '@julusian/midi';
import { InputError } from '../../engine/errors';

const NO_SYSTEM =
  process.platform === 'linux'
    ? 'There is no MIDI system: the ALSA sequencer is missing. Load it with "sudo modprobe snd-seq".'
    : 'The MIDI system did not start. Restart the computer, or reinstall the driver of your MIDI device.';

/** The input that Soundpost itself offers to other programs. */
export const VIRTUAL_PORT = 'Soundpost (virtual)';

/** Windows has none. */
export function hasVirtualPorts(): boolean {
  return process.platform !== 'win32';
}

/** ALSA ends a name with the numbers of its client and port, and the client's changes from one plugging to the next. */
function lastingName(name: string): string {
  return name.replace(/ \d+:\d+$/, '');
}

function loadInput(): typeof Input {
  try {
    return (createRequire(import.meta.url)('@julusian/midi') as { Input: typeof Input }).Input;
  } catch {
    const needs = process.platform === 'linux' ? ' It needs ALSA (Debian: sudo apt install libasound2).' : '';
    throw new InputError(`The MIDI addon @julusian/midi did not load.${needs} Run "npm install" to get it.`);
  }
}

export function newMidiInput(): Input {
  const MidiInput = loadInput();
  try {
    return new MidiInput();
  } catch {
    throw new InputError(NO_SYSTEM);
  }
}

/** In the addon's order. Two devices of one model can have the same name, so later ones get a number. */
export function portNames(input: Input): string[] {
  const names = Array.from({ length: input.getPortCount() }, (_, port) => lastingName(input.getPortName(port)));
  return names.map((name, port) => {
    const earlier = names.slice(0, port).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name} (${earlier + 1})`;
  });
}

/** Throws if it has gone, or if another program holds it, as one at a time may on Windows. */
export function openPort(input: Input, name: string): void {
  if (name === VIRTUAL_PORT) return input.openVirtualPort('Soundpost');
  const port = portNames(input).indexOf(name);
  if (port < 0) throw new Error(`${name} has gone.`);
  input.openPort(port);
}

export function isFree(name: string): boolean {
  let input: Input | undefined;
  try {
    input = newMidiInput();
    openPort(input, name);
    return true;
  } catch {
    return false;
  } finally {
    input?.destroy();
  }
}
