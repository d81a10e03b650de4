import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, quote } from '../../engine/errors';
import type { BlockRenderer } from './block-renderer';
import { BufferGrowth, FIRST_BUFFER_FRAMES } from './buffer-growth';
import type { AudioChoice } from './choice';
import { type Stream, USUAL_RATE } from './drivers/driver';
import { openSilence } from './drivers/silence';
import type { Report } from './messages';

/** A device that takes no block during this many checks is dead. A single check would mistake the computer's own sleep for that. */
const STALLED_CHECKS = 3;
const CHECK_MS = 500;
/** Enough for the strings to be stopped, so that closing does not click. */
const FADE_OUT_MS = 60;
const LAST_CLOSING_MS = 500;

export type OpenCard = (choice: AudioChoice, bufferFrames: number, notify: (text: string) => void) => Promise<Stream>;

interface Request {
  readonly choice: AudioChoice;
  /** Set when it is already known that no card can open. */
  readonly problem: string | null;
  readonly bufferFrames: number;
}

/** The one owner of the stream. It renders a block whenever the device has room, and closes each stream once. */
export class AudioLoop {
  private next: Request | undefined;
  private closing = false;
  private running: Promise<void> | undefined;
  private stream: Stream | undefined;
  private readonly unfinishedCloses = new Set<Promise<void>>();
  private blocks = 0;

  constructor(
    private readonly renderer: BlockRenderer,
    private readonly openCard: OpenCard,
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
    if (this.unfinishedCloses.size > 0)
      await Promise.race([Promise.all(this.unfinishedCloses), sleep(LAST_CLOSING_MS)]);
    return this.unfinishedCloses.size > 0;
  }

  private async run(): Promise<void> {
    for (let request = this.next; request && !this.closing; request = this.next) {
      this.next = undefined;
      const stream = await this.open(request);
      if (await this.endsInTime(this.playOn(stream, request))) continue;
      void this.release(stream);
      this.renderer.live.command({ kind: 'panic' });
      const problem = `The audio device ${quote(stream.format.device)} has stopped answering. The sound resumes when it is back.`;
      this.next ??= { ...request, problem };
    }
  }

  private async open(request: Request): Promise<Stream> {
    const { stream, problem } = await this.openBest(request);
    this.stream = stream;
    this.renderer.live.suit(stream.format);
    this.renderer.clock.restart();
    this.report({ kind: 'output', format: stream.format, problem });
    return stream;
  }

  private async openBest({
    choice,
    problem,
    bufferFrames,
  }: Request): Promise<{ stream: Stream; problem: string | null }> {
    // A missing input is no reason to silence the band.
    const attempts =
      problem === null ? [choice, ...(choice.inputChannels > 0 ? [{ ...choice, inputChannels: 0 }] : [])] : [];
    for (const attempt of attempts) {
      try {
        const stream = await this.openCard(attempt, bufferFrames, (text) => this.report({ kind: 'notice', text }));
        return { stream, problem };
      } catch (error) {
        problem = messageOf(error);
      }
    }
    return { stream: openSilence(choice.rate ?? USUAL_RATE), problem };
  }

  private async playOn(stream: Stream, request: Request): Promise<void> {
    const { bufferFrames, rate, device } = stream.format;
    const { clock, meters, live } = this.renderer;
    const blockMs = (1000 * bufferFrames) / rate;
    // A driver that sets the size itself would ignore a larger one.
    const mayGrow = request.choice.bufferFrames === null && stream.format.driver !== 'JACK';
    const growth = mayGrow ? new BufferGrowth(Math.max(bufferFrames, request.bufferFrames)) : undefined;
    const firstBlock = this.blocks;
    // A device that was given up may wake later, when its stream has been closed.
    while (!this.next && !this.closing && this.stream === stream) {
      const ranDry = await this.playBlock(stream);
      if (this.stream !== stream || device === null || !(ranDry || clock.takeDropout())) continue;
      if (ranDry) clock.restart();
      meters.countDropout();
      const larger = growth?.afterDropout(((this.blocks - firstBlock) * blockMs) / 1000);
      if (larger) this.next ??= { ...request, bufferFrames: larger };
    }
    if (this.closing && this.stream === stream) live.command({ kind: 'panic' });
    for (let faded = 0; this.closing && this.stream === stream && faded < FADE_OUT_MS && !live.idle; faded += blockMs)
      await this.playBlock(stream);
    return this.release(stream);
  }

  private playBlock(stream: Stream): Promise<unknown> {
    this.renderer.render(stream, this.closing);
    this.blocks++;
    return stream.exchange();
  }

  /** Closes it, unless that has been begun already. */
  private async release(stream: Stream): Promise<void> {
    if (this.stream !== stream) return;
    this.stream = undefined;
    const closed = stream.close().catch(() => undefined);
    this.unfinishedCloses.add(closed);
    await closed;
    this.unfinishedCloses.delete(closed);
  }

  /** False if the work stalls. One timer watches the count of blocks, so that the blocks themselves set none. */
  private endsInTime(work: Promise<void>): Promise<boolean> {
    return new Promise((resolve) => {
      let seen = this.blocks;
      let stalledChecks = 0;
      const watchdog = setInterval(() => {
        stalledChecks = seen === this.blocks ? stalledChecks + 1 : 0;
        seen = this.blocks;
        if (stalledChecks === STALLED_CHECKS) finish(false);
      }, CHECK_MS);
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
