import { messageOf, quote } from '../../engine/errors';
import type { BlockRenderer } from './block-renderer';
import { BufferGrowth, FIRST_BUFFER_FRAMES } from './buffer-growth';
import type { AudioChoice } from './choice';
import type { Stream } from './drivers/driver';
import { openCard, openSilence, USUAL_RATE } from './drivers/streams';
import type { Report } from './messages';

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

function openBest({ choice, problem, bufferFrames }: Request): { stream: Stream; problem: string | null } {
  // A missing input is no reason to silence the band.
  const attempts =
    problem === null ? [choice, ...(choice.inputChannels > 0 ? [{ ...choice, inputChannels: 0 }] : [])] : [];
  for (const attempt of attempts) {
    try {
      return { stream: openCard(attempt, bufferFrames), problem };
    } catch (error) {
      problem = messageOf(error);
    }
  }
  return { stream: openSilence(choice.rate ?? USUAL_RATE), problem };
}

/** The one owner of the stream. It renders a block whenever the device has room, and closes each stream once. */
export class AudioLoop {
  private next: Request | undefined;
  private closing = false;
  private running: Promise<void> | undefined;
  private stuck = false;
  private blocks = 0;

  constructor(
    private readonly renderer: BlockRenderer,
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
      const stream = this.open(request);
      if (await this.endsInTime(this.playOn(stream, request))) continue;
      this.stuck = true;
      this.renderer.live.command({ kind: 'panic' });
      const problem = `The audio device ${quote(stream.format.device)} has stopped answering. The sound resumes when it is back.`;
      this.next ??= { ...request, problem };
    }
  }

  private open(request: Request): Stream {
    const { stream, problem } = openBest(request);
    const { rate, bufferFrames, queue } = stream.format;
    this.renderer.live.suit(stream.format);
    this.report({
      kind: 'output',
      status: { ...stream.format, latencyMs: (1000 * bufferFrames * queue) / rate, problem },
    });
    return stream;
  }

  private async playOn(stream: Stream, request: Request): Promise<void> {
    const { bufferFrames, rate } = stream.format;
    const blockMs = (1000 * bufferFrames) / rate;
    // A driver that sets the size itself would ignore a larger one.
    const mayGrow = request.choice.bufferFrames === null && bufferFrames === request.bufferFrames;
    const growth = mayGrow ? new BufferGrowth(bufferFrames) : undefined;
    const firstBlock = this.blocks;
    // If the device died and came back, another stream has been playing since, and this one only closes.
    for (let expected = firstBlock; !this.next && !this.closing;) {
      const ranDry = await this.playBlock(stream);
      if (this.blocks !== ++expected) return stream.close();
      if (!ranDry) continue;
      this.renderer.meters.countDropout();
      const larger = growth?.afterDropout(((this.blocks - firstBlock) * blockMs) / 1000);
      if (larger) this.next ??= { ...request, bufferFrames: larger };
    }
    if (this.closing) {
      this.renderer.live.command({ kind: 'panic' });
      for (let faded = 0; faded < FADE_OUT_MS && !this.renderer.live.idle; faded += blockMs)
        await this.playBlock(stream);
    }
    return stream.close();
  }

  private playBlock(stream: Stream): Promise<unknown> {
    this.renderer.render(stream, this.closing);
    this.blocks++;
    return stream.exchange();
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
