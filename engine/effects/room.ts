import { glideShare, higherOf } from '../dsp/scalar';
import { invalidating, quantity, type ValuesOf } from '../patches/parameters';
import { decayRateOf, type Hertz, MILLISECOND, type Seconds } from '../units';

export const roomParameters = invalidating('tone', 'room', {
  roomTime: quantity({
    label: 'Time',
    unit: 's',
    min: 0.2,
    max: 6,
    default: 1.3,
    scale: 'logarithmic',
    help: 'How long the room takes to fall by 60 dB.',
  }),
  roomTone: quantity({
    label: 'Tone',
    unit: 'Hz',
    min: 1000,
    max: 16000,
    default: 6000,
    scale: 'logarithmic',
    help: 'Its walls and air absorb what lies above.',
  }),
});

type Values = ValuesOf<typeof roomParameters>;

/** Milliseconds. No two are near a simple ratio, so that their echoes do not pile up. */
const PATHS = [23.3, 28.7, 34.1, 39.7, 47.3, 54.1, 63.7, 73.9];
const DIFFUSERS = [4.7, 1.9, 5.9, 2.3];
const DIFFUSION = 0.62;
const LINES = PATHS.length;
const MIX = 1 / Math.sqrt(LINES);
const OUTPUT_GAIN = 0.3;
const QUIET = 1e-6;

function mixFour(values: Float64Array, from: number): void {
  const firstSum = values[from] + values[from + 1];
  const firstDifference = values[from] - values[from + 1];
  const secondSum = values[from + 2] + values[from + 3];
  const secondDifference = values[from + 2] - values[from + 3];
  values[from] = firstSum + secondSum;
  values[from + 1] = firstDifference + secondDifference;
  values[from + 2] = firstSum - secondSum;
  values[from + 3] = firstDifference - secondDifference;
}

class Delay {
  private readonly samples: Float32Array;
  private place = 0;

  constructor(readonly frames: number) {
    this.samples = new Float32Array(frames);
  }

  read(): number {
    return this.samples[this.place];
  }

  write(sample: number): void {
    this.samples[this.place] = sample;
    if (++this.place === this.frames) this.place = 0;
  }

  /** An all-pass, which smears a click and leaves every frequency at its level. */
  diffuse(input: number): number {
    const delayed = this.read();
    const inner = input + DIFFUSION * delayed;
    this.write(inner);
    return delayed - DIFFUSION * inner;
  }

  clear(): void {
    this.samples.fill(0);
  }
}

/** A feedback delay network. Its matrix keeps energy and every path loses some, so it is stable at any setting. */
export class Room {
  sounding = false;
  private readonly paths: readonly Delay[];
  private readonly diffusers: readonly Delay[];
  private readonly keeps = new Float64Array(LINES);
  private readonly dulled = new Float64Array(LINES);
  private readonly mixed = new Float64Array(LINES);
  private toneShare = 1;
  private peak = 0;
  private quietFor: Seconds = 0;

  constructor(private readonly rate: Hertz) {
    const delayOf = (milliseconds: number): Delay => new Delay(Math.round(milliseconds * MILLISECOND * rate));
    this.paths = PATHS.map(delayOf);
    this.diffusers = DIFFUSERS.map(delayOf);
  }

  configure({ roomTime, roomTone }: Values): void {
    const decay = decayRateOf(roomTime);
    for (let line = 0; line < LINES; line++)
      this.keeps[line] = Math.exp((-decay * this.paths[line].frames) / this.rate);
    this.toneShare = glideShare(1 / this.rate, 1 / (2 * Math.PI * roomTone));
  }

  /** Adds its answer to what is sent to it. Both are stereo, and start at the index `start`. */
  render(send: readonly Float32Array[], output: readonly Float32Array[], start: number, frames: number): void {
    const left = output[0];
    const right = output[1];
    const { paths, diffusers, keeps, dulled, mixed, toneShare } = this;
    let { peak } = this;
    for (let frame = start; frame < start + frames; frame++) {
      const fromLeft = diffusers[1].diffuse(diffusers[0].diffuse(send[0][frame]));
      const fromRight = diffusers[3].diffuse(diffusers[2].diffuse(send[1][frame]));
      for (let line = 0; line < LINES; line++) {
        mixed[line] = MIX * keeps[line] * (dulled[line] += toneShare * (paths[line].read() - dulled[line]));
      }
      // A Hadamard matrix of eight is two of four, added and subtracted.
      mixFour(mixed, 0);
      mixFour(mixed, LINES / 2);
      for (let line = 0; line < LINES / 2; line++) {
        const sent = line % 2 === 0 ? fromLeft : fromRight;
        paths[line].write(mixed[line] + mixed[line + LINES / 2] + sent);
        paths[line + LINES / 2].write(mixed[line] - mixed[line + LINES / 2] + sent);
      }
      const toLeft = OUTPUT_GAIN * (dulled[0] - dulled[3] + dulled[4] - dulled[7]);
      const toRight = OUTPUT_GAIN * (dulled[1] - dulled[2] + dulled[5] - dulled[6]);
      left[frame] += toLeft;
      right[frame] += toRight;
      peak = higherOf(higherOf(higherOf(higherOf(peak, toLeft), toRight), fromLeft), fromRight);
    }
    this.peak = peak;
  }

  /** It sleeps once it has been quiet for longer than any of its paths. */
  tick(period: Seconds): void {
    if (!this.sounding) return;
    this.quietFor = this.peak < QUIET ? this.quietFor + period : 0;
    this.peak = 0;
    if (this.quietFor > 2 * PATHS[LINES - 1] * MILLISECOND) this.clear();
  }

  clear(): void {
    for (const delay of this.paths) delay.clear();
    for (const delay of this.diffusers) delay.clear();
    this.dulled.fill(0);
    this.quietFor = this.peak = 0;
    this.sounding = false;
  }
}
