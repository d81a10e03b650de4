// From the names that a user has chosen to the devices that are there.
import { InputError, quote } from '../../../engine/errors';
import type { Device, Side } from './driver';

/** PortAudio gives these 90 ms or more, or takes the device from every other program. They play only when chosen. */
const NEVER_BY_DEFAULT = ['MME', 'Windows DirectSound', 'Windows WDM-KS', 'ASIO'];
/** MME cuts a name short here, and a choice may have been stored under it. */
const LONGEST_MME_NAME = 31;

export function sameDriver(first: string, second: string): boolean {
  return first.toLowerCase() === second.toLowerCase();
}

export function hasSide(device: Device, side: Side): boolean {
  return device[`${side}Channels`] !== 0;
}

/** An ALSA name holds the card's number, which can change when it is plugged in again. */
function withoutCardNumber(name: string): string {
  return name.replace(/\(hw:\d+,/, '(hw:');
}

function named(devices: readonly Device[], name: string): Device | undefined {
  return (
    devices.find((device) => device.name === name) ??
    devices.find((device) => withoutCardNumber(device.name) === withoutCardNumber(name)) ??
    devices.find((device) => name.length === LONGEST_MME_NAME && device.name.startsWith(name))
  );
}

/** Undefined if it is not connected. A null driver is the quickest that shares the device, and a null name its default. */
export function findDevice(
  devices: readonly Device[],
  driver: string | null,
  name: string | null,
  side: Side,
): Device | undefined {
  const able = devices.filter((device) => hasSide(device, side));
  const usable = able.filter((device) =>
    driver === null ? !NEVER_BY_DEFAULT.includes(device.driver) : sameDriver(device.driver, driver),
  );
  // Some names, such as an ASIO driver's, are to be had in one way only.
  if (name !== null) return named(usable, name) ?? (driver === null ? named(able, name) : undefined);
  return usable.find((device) => (side === 'output' ? device.isDefaultOutput : device.isDefaultInput)) ?? usable.at(0);
}

export function needDevice(devices: readonly Device[], driver: string | null, name: string | null, side: Side): Device {
  const device = findDevice(devices, driver, name, side);
  if (device) return device;
  if (driver !== null && !devices.some((other) => sameDriver(other.driver, driver))) {
    throw new InputError(
      `The audio driver ${quote(driver)} has no devices. Start its server or connect its interface; "soundpost devices" lists what there is.`,
    );
  }
  const known = new Set(devices.filter((other) => hasSide(other, side)).map((other) => quote(other.name)));
  throw new InputError(
    `There is no audio ${side} ${quote(name ?? 'default')}. Connected now: ${[...known].join(', ') || 'none'}.`,
  );
}
