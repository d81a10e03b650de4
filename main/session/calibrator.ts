import type { Take } from '../../engine/instruments/drums/sensors/calibration';
import type { AudioEngine } from '../audio/audio-engine';

/** Records the strokes on one zone after another. */
export class Calibrator {
  /** The gate whose zone is being listened to. */
  gate: number | null = null;
  /** Set by whoever teaches this gate the zones of its pad, and then numbers the takes by zone. */
  teaching: number | null = null;
  private readonly takes = new Map<number, Promise<Take>>();
  private listening: AbortController | undefined;

  constructor(private readonly engine: AudioEngine) {}

  /** Ends the take before it. It settles when this one ends, or rejects at once if there is no input. */
  listen(gate: number): Promise<Take> {
    this.listening?.abort();
    this.listening = new AbortController();
    this.gate = gate;
    const take = this.engine.recordInput(this.listening.signal).then((recording) => ({ gate, recording }));
    this.takes.set(gate, take);
    return take;
  }

  /** Ends the last take, and hands over all of them. */
  finish(): Promise<Take[]> {
    const takes = [...this.takes.values()];
    this.cancel();
    return Promise.all(takes);
  }

  cancel(): void {
    this.listening?.abort();
    this.gate = this.teaching = null;
    this.takes.clear();
  }
}
