// How a soak's time passes: by the clock on a sound card, or else as fast as blocks can be rendered.
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import type { Seconds } from '../../../engine/units';
import { AudioEngine } from '../../audio/audio-engine';
import type { EngineOptions } from '../../audio/connection';
import { USUAL_RATE } from '../../audio/drivers/driver';
import { AUDIO_HEAP } from '../../audio/heap-limit';
import type { Step } from './stepped-thread';
import startThread from './stepped-thread?nodeWorker';

export interface PacedEngine {
  readonly engine: AudioEngine;
  /** Resolves once the engine has played this long in all. */
  readonly playUntil: (time: Seconds) => Promise<void>;
}

export function byTheClock(engine: AudioEngine): PacedEngine {
  let start: number | undefined;
  return {
    engine,
    playUntil: (time) => pause(Math.max(0, (start ??= performance.now()) + 1000 * time - performance.now())),
  };
}

export function withNoDevice(options: EngineOptions, bufferFrames: number): PacedEngine {
  const { port1: steps, port2 } = new MessageChannel();
  const thread = startThread({ resourceLimits: AUDIO_HEAP });
  const engine = new AudioEngine(options, thread);
  thread.postMessage(port2, [port2]);
  const ended = new AbortController();
  engine.on('closed', () => ended.abort());
  let played = 0;
  return {
    engine,
    async playUntil(time) {
      const blocks = Math.round((time * USUAL_RATE) / bufferFrames) - played;
      played += blocks;
      steps.postMessage({ blocks, bufferFrames } satisfies Step);
      await once(steps, 'message', { signal: ended.signal });
    },
  };
}
