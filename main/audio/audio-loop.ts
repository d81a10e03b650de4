import { messageOf, quote } from '../../engine/errors';
import { BufferGrowth, FIRST_BUFFER_FRAMES } from './buffer-growth';
import { type AudioChoice, MAX_BUFFER_FRAMES } from './choice';
import { sharedClock } from './control-ring';
import type { LiveRack } from './live-rack';
import type { Report } from './messages';
import type { Meters } from './meters';
import { openCard, type Output, SilentOutput } from './outputs';

/** A device that takes no block for this long is dead. */
const PATIENCE_MS = 2000;
/** Enough for the strings to be stopped, so that closing does not click. */
const FADE_OUT_MS = 60;

interface Request {
  readonly choice: AudioChoice;
  /** Set when it is already known that no card can open. */
  readonly problem: string | null;
  readonly bufferFrames: number;
}

/** The one owner of the output stream. It renders a block whenever the device has room, and closes each stream once. */
export class AudioLoop {
  private readonly left = new Float32Array(MAX_BUFFER_FRAMES);
  private readonly right = new Float32Array(MAX_BUFFER_FRAMES);
  private next: Request | undefined;
  private closing = false;
  private running: Promise<void> | undefined;
  private stuck = false;
  private blocks = 0;

  constructor(
    private readonly rack: LiveRack,
    private readonly meters: Meters,
    private readonly takeControls: () => void,
    private readonly report: (report: Report) => void,
  ) {}

  use(choice: AudioChoice, problem: string | null): void {
    this.next = { choice, problem, bufferFrames: choice.bufferFrames ?? FIRST_BUFFER_FRAMES };
    this.running ??= this.run();
  }

  /** Resolves with whether a dead device was left holding a thread. */
  async close(): Promise<boolean> {
    this.closing = true;
    await this.running;
    return this.stuck;
  }

  private async run(): Promise<void> {
    for (let request = this.next; request && !this.closing; request = this.next) {
      this.next = undefined;
      const output = this.open(request);
      if (await this.endsInTime(this.playOn(output, request))) continue;
      this.stuck = true;
      const problem = `The audio output ${quote(output.format.device)} has stopped answering. Choose it again, or another one.`;
      this.next ??= { ...request, problem };
    }
  }

  private open(request: Request): Output {
    let { problem } = request;
    let output: Output = new SilentOutput(request.choice.rate);
    try {
      if (problem === null) output = openCard(request.choice, request.bufferFrames);
    } catch (error) {
      problem = messageOf(error);
    }
    const { rate, bufferFrames, queue } = output.format;
    this.rack.setRate(rate);
    this.report({
      kind: 'output',
      status: { ...output.format, latencyMs: (1000 * bufferFrames * queue) / rate, problem },
    });
    return output;
  }

  private async playOn(output: Output, request: Request): Promise<void> {
    const { bufferFrames, rate } = output.format;
    const blockMs = (1000 * bufferFrames) / rate;
    const growth = request.choice.bufferFrames === null ? new BufferGrowth(bufferFrames) : undefined;
    const firstBlock = this.blocks;
    // If the device died and came back, another stream has been playing since, and this one only closes.
    for (let expected = firstBlock; !this.next && !this.closing;) {
      const ranDry = await this.playBlock(output, blockMs);
      if (this.blocks !== ++expected) return output.close();
      if (!ranDry) continue;
      this.meters.countDropout();
      const larger = growth?.afterDropout(((this.blocks - firstBlock) * blockMs) / 1000);
      if (larger) this.next ??= { ...request, bufferFrames: larger };
    }
    if (this.closing) {
      this.rack.stop();
      for (let faded = 0; faded < FADE_OUT_MS && !this.rack.idle; faded += blockMs)
        await this.playBlock(output, blockMs);
    }
    return output.close();
  }

  private playBlock(output: Output, blockMs: number): Promise<unknown> {
    const { left, right } = this;
    const frames = output.format.bufferFrames;
    const start = sharedClock();
    try {
      if (!this.closing) this.takeControls();
      this.rack.render(left, right, frames, start);
    } catch (error) {
      // The thread must live on, since ending it with a stream open would crash the process.
      left.fill(0);
      right.fill(0);
      this.rack.recover(error);
    }
    this.blocks++;
    this.meters.recordBlock(left, right, frames, sharedClock() - start, blockMs);
    return output.write(left, right);
  }

  /** False if the work stalls. One timer watches the count of blocks, so that the blocks themselves set none. */
  private endsInTime(work: Promise<void>): Promise<boolean> {
    return new Promise((resolve) => {
      let seen = -1;
      const watchdog = setInterval(() => {
        if (seen === this.blocks) finish(false);
        seen = this.blocks;
      }, PATIENCE_MS / 2);
      const finish = (inTime: boolean): void => {
        clearInterval(watchdog);
        resolve(inTime);
      };
      work.then(
        () => finish(true),
        () => finish(false),
      );
    });
  }
}
