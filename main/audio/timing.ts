// How late the sound is: the blocks in flight, which are known exactly, and what lies beyond them in the driver.
import { z } from 'zod';
import type { Side, StreamFormat } from './drivers/driver';

const MOST_LOOPBACKS = 32;

/** What a cable from output to input has shown of one setting of one device. */
export const loopbackSchema = z.object({
  setting: z.string(),
  /** The round trip, less the blocks in flight. */
  outsideMs: z.number().min(0),
});

export type Loopback = z.infer<typeof loopbackSchema>;

export interface Timing {
  /** The blocks in flight, and the driver's latency on each side that is open. With an input it is the round trip. */
  readonly latencyMs: number;
  /** From when a block is begun until it is heard. */
  readonly outputLatencyMs: number;
  /** What is known of the time beyond the blocks in flight. All but a loopback make the latency an estimate. */
  readonly latencySource: 'loopback' | 'driver' | 'blocks';
}

function settingOf({ backEnd, driver, device, rate, bufferFrames }: StreamFormat): string {
  return JSON.stringify([backEnd, driver, device, rate, bufferFrames]);
}

function inFlightMs({ blocksInFlight, bufferFrames, rate }: StreamFormat): number {
  return (1000 * blocksInFlight * bufferFrames) / rate;
}

export function withLoopback(known: readonly Loopback[], format: StreamFormat, roundTripMs: number): Loopback[] {
  const setting = settingOf(format);
  const measured = { setting, outsideMs: Math.max(0, roundTripMs - inFlightMs(format)) };
  return [...known.filter((other) => other.setting !== setting), measured].slice(-MOST_LOOPBACKS);
}

export function timingOf(format: StreamFormat, loopbacks: readonly Loopback[]): Timing {
  const loopback = loopbacks.find(({ setting }) => setting === settingOf(format));
  // A cable cannot tell the way out from the way in, and interfaces take about as long for each.
  const outsideMs = (side: Side): number =>
    loopback ? loopback.outsideMs / 2 : 1000 * (format.driverLatency?.[side] ?? 0);
  const outputLatencyMs = inFlightMs(format) + outsideMs('output');
  return {
    latencyMs: outputLatencyMs + (format.inputChannels > 0 ? outsideMs('input') : 0),
    outputLatencyMs,
    latencySource: loopback ? 'loopback' : format.driverLatency ? 'driver' : 'blocks',
  };
}
