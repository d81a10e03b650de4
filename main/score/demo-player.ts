import { setTimeout as pause } from 'node:timers/promises';
import { endsNote } from '../../engine/midi/messages';
import type { Patch } from '../../engine/patches/patch';
import { MILLISECOND } from '../../engine/units';
import type { AudioEngine } from '../audio/audio-engine';

/** Plays on the live strip, so that its pictures move and its knobs are heard. Resolves when it ends or is stopped. */
export async function playDemo(engine: AudioEngine, strip: number, patch: Patch, signal: AbortSignal): Promise<void> {
  const moments = (await import('./demo')).demoFor(patch);
  const start = performance.now();
  for (const [index, [time, events]] of moments.entries()) {
    await pause(Math.max(0, start + time / MILLISECOND - performance.now()), undefined, { signal }).catch(
      () => undefined,
    );
    if (signal.aborted) {
      const left = moments.slice(index).flatMap(([, later]) => later);
      const releases = new Set(left.filter((event) => typeof event === 'number' && endsNote(event)));
      engine.post({ kind: 'events', strip, events: [...releases] });
      return;
    }
    engine.post({ kind: 'events', strip, events });
  }
}
