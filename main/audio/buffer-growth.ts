import type { Seconds } from '../../engine/units';

export const FIRST_BUFFER_FRAMES = 128;
const LAST_BUFFER_FRAMES = 2048;
/** Devices stumble as they start, which says nothing about the buffer. */
const SETTLING_TIME: Seconds = 0.3;
const DROPOUTS_TOO_MANY = 3;
const WITHIN: Seconds = 10;

/** Decides when a buffer has dropped out often enough to be doubled. Times count from the opening of the stream. */
export class BufferGrowth {
  private dropouts: Seconds[] = [];

  constructor(private readonly bufferFrames: number) {}

  /** Notes a dropout, and returns the size to change to if it is one too many. */
  afterDropout(time: Seconds): number | undefined {
    if (time < SETTLING_TIME || this.bufferFrames >= LAST_BUFFER_FRAMES) return undefined;
    this.dropouts = [...this.dropouts.filter((earlier) => time - earlier < WITHIN), time];
    return this.dropouts.length >= DROPOUTS_TOO_MANY ? 2 * this.bufferFrames : undefined;
  }
}
