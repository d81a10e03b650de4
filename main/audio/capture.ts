// Listening to the device's input or output from the main thread.
import { InputError } from '../../engine/errors';
import type { Recording } from '../../engine/formats/audio/recording';
import type { Hertz, Seconds } from '../../engine/units';
import type { AudioEngine } from './audio-engine';
import type { Tap } from './messages';
import { SampleRing } from './sample-ring';

/** Often enough for a window to play what is captured. */
const POLL_MS = 20;
/** Half a gigabyte: 23 minutes of two channels at 48 kHz. */
const MOST_SAMPLES_IN_MEMORY = 2 ** 27;

export interface Capture {
  readonly rate: Hertz;
  readonly channels: number;
  /** Of its first frame, on the host's clock. It is known once any frames have come. */
  readonly start: Seconds;
  /** Hands over what is left first. It may be called again. */
  stop(): void;
}

let nextId = 0;

/** `ended` is called if the capture stops by itself, because the device has changed its rate or lost its input. */
export function capture(
  engine: AudioEngine,
  source: Tap['source'],
  take: (channels: Float32Array[]) => void,
  ended: () => void,
  clip?: Recording,
): Capture {
  const { status } = engine;
  const channels = source === 'input' ? (status?.inputChannels ?? 0) : 2;
  if (!status || channels === 0) {
    throw new InputError(status?.problem ?? 'No audio input is open. Choose one, with its channels, in Settings.');
  }
  const id = nextId++;
  const ring = new SampleRing(channels);
  let open = true;
  const timer = setInterval(() => take(ring.take()), POLL_MS);
  const stop = (): void => {
    if (!open) return;
    open = false;
    clearInterval(timer);
    engine.off('output', check).post({ kind: 'tap', id });
    take(ring.take());
  };
  const check = (): void => {
    if (engine.status?.rate === status.rate && (source === 'output' || engine.status.inputChannels === channels))
      return;
    stop();
    ended();
  };
  engine.on('output', check).post({ kind: 'tap', id, tap: { source, channels, memory: ring.memory }, clip });
  return {
    rate: status.rate,
    channels,
    stop,
    get start() {
      return ring.start;
    },
  };
}

/** Records the input until the signal aborts, the device goes, or memory would run short. */
export function recordInput(engine: AudioEngine, signal: AbortSignal, clip?: Recording): Promise<Recording> {
  return new Promise((resolve) => {
    const pieces: Float32Array[][] = [];
    let frames = 0;
    const take = (piece: Float32Array[]): void => {
      pieces.push(piece);
      frames += piece[0].length;
      if (frames * piece.length > MOST_SAMPLES_IN_MEMORY) finish();
    };
    const finish = (): void => {
      signal.removeEventListener('abort', finish);
      taking.stop();
      const channels = Array.from({ length: taking.channels }, () => new Float32Array(frames));
      let at = 0;
      for (const piece of pieces.splice(0)) {
        piece.forEach((samples, channel) => channels[channel].set(samples, at));
        at += piece[0].length;
      }
      resolve({ rate: taking.rate, channels });
    };
    const taking = capture(engine, 'input', take, finish, clip);
    if (signal.aborted) finish();
    else signal.addEventListener('abort', finish);
  });
}
