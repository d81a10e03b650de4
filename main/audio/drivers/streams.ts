// Where live sound goes: a sound card, or nowhere at the pace of one.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, quote } from '../../../engine/errors';
import type { Hertz } from '../../../engine/units';
import type { AudioChoice } from '../choice';
import { audify, AUDIFY_DRIVERS } from './audify';
import { blocksFor, type Device, QUEUE, type Stream } from './driver';
import { naudiodon } from './naudiodon';

export const USUAL_RATE: Hertz = 48000;
const SILENT_BUFFER_FRAMES = 512;
/** After a longer pause, such as the computer sleeping, the silent clock does not race to catch up. */
const MOST_CATCHING_UP_MS = 250;

/** Keeps the engine running in real time with no sound card, so that meters and MIDI still work. */
export function openSilence(rate: Hertz): Stream {
  const format = {
    device: null,
    driver: null,
    rate,
    bufferFrames: SILENT_BUFFER_FRAMES,
    queue: 1,
    outputChannels: 2,
    inputDevice: null,
    inputChannels: 0,
  };
  let due = performance.now();
  return {
    format,
    ...blocksFor(format),
    exchange() {
      const now = performance.now();
      due = Math.max(due, now - MOST_CATCHING_UP_MS) + (1000 * SILENT_BUFFER_FRAMES) / rate;
      return sleep(Math.max(0, due - now));
    },
    close: () => Promise.resolve(),
  };
}

function sameDriver(first: string, second: string): boolean {
  return first.toLowerCase() === second.toLowerCase();
}

/** Undefined if it is not connected. With no driver named, the usual one is looked at first. */
export function findDevice(
  devices: readonly Device[],
  driver: string | null,
  name: string | null,
  side: 'output' | 'input',
): Device | undefined {
  const able = devices.filter(
    (device) => device[`${side}Channels`] > 0 && sameDriver(device.driver, driver ?? device.driver),
  );
  if (name !== null) return able.find((device) => device.name === name);
  return able.find((device) => (side === 'output' ? device.isDefaultOutput : device.isDefaultInput)) ?? able.at(0);
}

function needDevice(
  devices: readonly Device[],
  driver: string | null,
  name: string | null,
  side: 'output' | 'input',
): Device {
  const device = findDevice(devices, driver, name, side);
  if (device) return device;
  if (driver !== null && !devices.some((other) => sameDriver(other.driver, driver))) {
    const advice = AUDIFY_DRIVERS.includes(driver.toUpperCase())
      ? 'It needs its server or driver running, and "npm install audify".'
      : '"soundpost devices" lists those that there are.';
    throw new InputError(`The audio driver ${quote(driver)} has no devices. ${advice}`);
  }
  const known = new Set(devices.filter((other) => other[`${side}Channels`] > 0).map((other) => quote(other.name)));
  throw new InputError(
    `There is no audio ${side} ${quote(name ?? 'default')}. Connected now: ${[...known].join(', ') || 'none'}.`,
  );
}

/** Devices are looked up by name each time, because naudiodon opens the default for a number that it does not know. */
export function openCard(choice: AudioChoice, bufferFrames: number): Stream {
  const backEnd = AUDIFY_DRIVERS.includes(choice.driver?.toUpperCase() ?? '') ? audify : naudiodon;
  const devices = backEnd.devices();
  const output = needDevice(devices, choice.driver, choice.device, 'output');
  const input = choice.inputChannels > 0 ? needDevice(devices, output.driver, choice.inputDevice, 'input') : undefined;
  let failure: unknown;
  for (const rate of choice.rate === null ? new Set([USUAL_RATE, output.rate]) : [choice.rate]) {
    const format = {
      device: output.name,
      driver: output.driver,
      rate,
      bufferFrames,
      queue: QUEUE,
      outputChannels: Math.min(choice.outputChannels, output.outputChannels),
      inputDevice: input?.name ?? null,
      inputChannels: Math.min(choice.inputChannels, input?.inputChannels ?? 0),
    };
    try {
      return backEnd.open({ format, output, input });
    } catch (error) {
      failure = error;
    }
  }
  const names = `output ${quote(output.name)}${input ? ` with the input ${quote(input.name)}` : ''}`;
  throw new InputError(`The audio ${names} would not open (${messageOf(failure)}). Try another rate or device.`);
}
