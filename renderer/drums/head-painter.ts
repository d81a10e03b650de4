// A head's motion: the model's modes at the model's amplitudes, with their swing slowed for the eye.
import { besselJ, besselModes } from '../../engine/instruments/drums/body/bessel';
import { AGE, AMPLITUDES, ANGLES, DRUM_MODES, DRUM_RECORD } from '../../engine/instruments/snapshot';
import { type Metres, MILLISECOND, type Seconds } from '../../engine/units';
import type { Pen } from '../display/ink';

const SIDE = 48;
/** Radians a second that the lowest mode is slowed to. */
const SLOW_SPEED = 14;
const SEEN_RANGE = 1000;
const FADE_MS = 550;
const RISING = [255, 150, 20];
const FALLING = [30, 120, 225];

let shapes: Float32Array[] | undefined;

/** In the model's order, which has the modes that move air first. The stroke is to the right of the middle. */
function modeShapes(): Float32Array[] {
  return (shapes ??= besselModes()
    .toSorted((first, second) => Math.sign(first.order) - Math.sign(second.order))
    .slice(0, DRUM_MODES)
    .map(({ order, zero, scale }) => {
      const profile = Array.from(
        { length: 2 * SIDE + 1 },
        (_, step) => scale * besselJ(order, (zero * step) / (2 * SIDE)),
      );
      return new Float32Array(SIDE * SIDE).map((_, at) => {
        const [x, y] = [at % SIDE, Math.floor(at / SIDE)].map((step) => (2 * step + 1) / SIDE - 1);
        return (profile.at(Math.round(2 * SIDE * Math.hypot(x, y))) ?? 0) * Math.cos(order * Math.atan2(y, x));
      });
    }));
}

function swingOf(record: Float32Array): number {
  return Math.hypot(...record.subarray(AMPLITUDES, AMPLITUDES + DRUM_MODES));
}

/** A stroke is over before the eye has seen it, so its picture fades no faster than this, and keeps its last modes. */
export class Afterglow {
  readonly record = new Float32Array(DRUM_RECORD);
  private life = 0;
  private time = 0;

  /** `quiet` is the motion that is no longer seen. */
  take(record: Float32Array, quiet: Metres, now: number): void {
    const life = Math.min(1, Math.log(swingOf(record) / quiet) / Math.log(SEEN_RANGE));
    if (life <= this.lifeAt(now)) return;
    this.record.set(record);
    [this.life, this.time] = [life, now];
  }

  /** From 0 to 1, by decibels. */
  lifeAt(now: number): number {
    return Math.max(0, this.life - Math.max(0, now - this.time) / FADE_MS);
  }

  ageAt(now: number): Seconds {
    return this.record[AGE] + (now - this.time) * MILLISECOND;
  }
}

export class HeadPainter {
  private readonly canvas = new OffscreenCanvas(SIDE, SIDE);
  private readonly image = new ImageData(SIDE, SIDE);
  private readonly surface = new Float32Array(SIDE * SIDE);

  /** Paints round the origin. */
  paint(pen: Pen, glow: Afterglow, radius: number, now: number): void {
    const { record } = glow;
    const { surface, image } = this;
    const turn = (SLOW_SPEED * glow.ageAt(now)) / record[ANGLES];
    const gain = (1.4 * glow.lifeAt(now)) / swingOf(record);
    surface.fill(0);
    modeShapes().forEach((shape, mode) => {
      const place = gain * record[AMPLITUDES + mode] * Math.sin(turn * record[ANGLES + mode]);
      for (let at = 0; at < surface.length; at++) surface[at] += place * shape[at];
    });
    surface.forEach((place, at) => {
      image.data.set(place > 0 ? RISING : FALLING, 4 * at);
      image.data[4 * at + 3] = 235 * Math.tanh(Math.abs(place));
    });
    this.canvas.getContext('2d')?.putImageData(image, 0, 0);
    pen.drawImage(this.canvas, -radius, -radius, 2 * radius, 2 * radius);
  }
}
