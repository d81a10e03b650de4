// Where a bridge was pulled and where it was heard: a string's saddle, and a direction.
import { InputError, quote } from '../../errors';

/** Ports count the strings' vertical directions from 0, and then their horizontal ones. */
export type PortPair = readonly [pulled: number, heard: number];

export const USUAL_PORTS = '1v:1v';

export function portName(port: number, strings: number): string {
  return `${(port % strings) + 1}${port < strings ? 'v' : 'h'}`;
}

/** Reads text such as "1v:2h". A file with several sensors names one for each channel, as in "1v:1v+1h". */
export function readPorts(text: string, strings: number): PortPair[] {
  const tidy = text.toLowerCase().replace(/\s/g, '');
  if (!/^\d[vh]:\d[vh](\+\d[vh])*$/.test(tidy)) {
    throw new InputError(
      `${quote(text)} names no ports. Write the string and v or h for the pull, and then for the sensor, such as 1v:2h.`,
    );
  }
  const [pulled, ...heard] = tidy.split(/[:+]/).map(([digit, direction]) => {
    const string = Number(digit);
    if (string < 1 || string > strings)
      throw new InputError(`there is no string ${string} on this bass. It has ${strings}.`);
    return string - 1 + (direction === 'v' ? 0 : strings);
  });
  return heard.map((port) => [pulled, port]);
}
