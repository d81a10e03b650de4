// The snapshots that the workstation sends, kept for whatever draws them.
import { SNAPSHOT_LENGTH, TRACE_LENGTH } from '../../engine/instruments/snapshot';
import type { Update } from '../../main/protocol';
import { bytesOf } from '../files';

const SOUND_FRAMES = 8192;
const TRACE_ROWS = 4096;
/** Drawing goes on for this long after the last snapshot, while flashes fade. */
const AFTERGLOW_MS = 600;

function floatsOf(base64: string): Float32Array {
  return new Float32Array(bytesOf(base64).buffer);
}

function append(history: Float32Array, news: Float32Array, stride = 1): void {
  const length = Math.min(history.length, stride * Math.ceil(news.length / stride));
  history.copyWithin(0, length).fill(0, history.length - length);
  history.set(news.subarray(-history.length), history.length - length);
}

/** It asks for animation frames only while snapshots come, so a silent instrument costs nothing. */
export class Feed {
  readonly snapshot = new Float32Array(SNAPSHOT_LENGTH);
  /** The latest of each, oldest first. */
  readonly sound = new Float32Array(SOUND_FRAMES);
  readonly traces = new Float32Array(TRACE_ROWS * TRACE_LENGTH);
  private readonly readers = new Set<() => void>();
  private readonly painters = new Set<(now: number) => void>();
  private lastNews = -Infinity;
  private frame: number | undefined;

  take({ picture, sound, traces }: Extract<Update, { kind: 'picture' }>): void {
    this.snapshot.fill(0).set(floatsOf(picture));
    if (sound === '') this.sound.fill(0);
    else append(this.sound, floatsOf(sound));
    append(this.traces, floatsOf(traces), TRACE_LENGTH);
    for (const read of this.readers) read();
    this.lastNews = performance.now();
    this.frame ??= requestAnimationFrame((now) => this.paint(now));
  }

  /** Each of these returns the way to stop. */
  onSnapshot(read: () => void): () => void {
    this.readers.add(read);
    return () => this.readers.delete(read);
  }

  onFrame(paint: (now: number) => void): () => void {
    this.painters.add(paint);
    return () => this.painters.delete(paint);
  }

  private paint(now: number): void {
    for (const paint of this.painters) paint(now);
    this.frame = now - this.lastNews < AFTERGLOW_MS ? requestAnimationFrame((next) => this.paint(next)) : undefined;
  }
}
