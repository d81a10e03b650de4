import { setTimeout as sleep } from 'node:timers/promises';
import type { Hertz } from '../../../engine/units';
import { blocksFor, type Stream } from './driver';

const BUFFER_FRAMES = 512;
/** After a longer pause, such as the computer sleeping, the silent clock does not race to catch up. */
const MOST_CATCHING_UP_MS = 250;

/** Keeps the engine running in real time with no sound card, so that meters and MIDI still work. */
export function openSilence(rate: Hertz): Stream {
  const format = {
    device: null,
    driver: null,
    backEnd: null,
    rate,
    bufferFrames: BUFFER_FRAMES,
    queue: 1,
    blocksInFlight: 0,
    outputChannels: 2,
    inputDevice: null,
    inputChannels: 0,
    driverLatency: null,
  };
  let due = performance.now();
  return {
    format,
    ...blocksFor(format),
    exchange() {
      const now = performance.now();
      due = Math.max(due, now - MOST_CATCHING_UP_MS) + (1000 * BUFFER_FRAMES) / rate;
      return sleep(Math.max(0, due - now));
    },
    close: () => Promise.resolve(),
  };
}
