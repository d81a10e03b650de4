import type { Seconds } from '../../engine/units';
import type { Request, Update } from '../../main/protocol';
import { bytesOf } from '../files';

const FULL_SCALE = 2 ** 15;
/** How far ahead the sound is scheduled. It grows each time that a piece comes too late. */
const FIRST_MARGIN: Seconds = 0.06;
const LAST_MARGIN: Seconds = 0.4;
const MARGIN_GROWTH = 1.3;
/** A piece that would wait this much longer than the margin is dropped, since the two clocks drift apart. */
const MOST_BACKLOG: Seconds = 0.15;
/** The latency is shown in steps of this, so that it does not flicker. */
const SHOWN_STEP_MS = 10;
const NEWEST_SHARE = 0.05;

/** Plays the workstation's sound through the window, where the workstation has no sound card of its own. */
export class WindowSound {
  on = $state(false);
  /** Apart from the network's. Undefined until sound has come. */
  latencyMs = $state<number>();
  private context: AudioContext | undefined;
  private margin = FIRST_MARGIN;
  private nextStart: Seconds | undefined;
  private latency: Seconds | undefined;

  constructor(private readonly send: (request: Request) => void) {}

  /** A browser lets a page make sound only once its user has clicked something. */
  start(): void {
    this.on = true;
    this.send({ kind: 'window-listen', on: true });
  }

  stop(): void {
    if (!this.on) return;
    this.on = false;
    this.send({ kind: 'window-listen', on: false });
    void this.context?.close();
    this.context = this.nextStart = this.latency = this.latencyMs = undefined;
    this.margin = FIRST_MARGIN;
  }

  play({ rate, base64 }: Extract<Update, { kind: 'sound' }>): void {
    if (!this.on) return;
    const context = this.contextAt(rate);
    if (context.state !== 'running') return void context.resume();
    const samples = Float32Array.from(new Int16Array(bytesOf(base64).buffer), (sample) => sample / FULL_SCALE);
    const frames = samples.length / 2;
    const buffer = new AudioBuffer({ length: frames, numberOfChannels: 2, sampleRate: rate });
    for (const channel of [0, 1]) buffer.copyToChannel(samples.subarray(channel * frames).slice(0, frames), channel);

    const now = context.currentTime;
    const late = this.nextStart !== undefined && this.nextStart < now;
    if (late) this.margin = Math.min(LAST_MARGIN, MARGIN_GROWTH * this.margin);
    if (late || this.nextStart === undefined) this.nextStart = now + this.margin;
    if (this.nextStart > now + this.margin + MOST_BACKLOG) return;
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    // Pieces join without a click only if each starts on a whole frame.
    source.start(Math.round(this.nextStart * rate) / rate);
    this.nextStart += buffer.duration;
    this.show(this.nextStart - now + context.baseLatency + (context.outputLatency || 0));
  }

  /** At the sound's own rate, so that the browser converts the whole stream and not each piece. */
  private contextAt(sampleRate: number): AudioContext {
    if (this.context?.sampleRate === sampleRate) return this.context;
    void this.context?.close();
    this.nextStart = undefined;
    return (this.context = new AudioContext({ sampleRate }));
  }

  private show(latency: Seconds): void {
    this.latency = (1 - NEWEST_SHARE) * (this.latency ?? latency) + NEWEST_SHARE * latency;
    if (Math.abs(1000 * this.latency - (this.latencyMs ?? 0)) < SHOWN_STEP_MS) return;
    this.latencyMs = SHOWN_STEP_MS * Math.round((1000 * this.latency) / SHOWN_STEP_MS);
  }
}
