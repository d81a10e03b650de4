// A head's motion: the model's modes at the model's amplitudes, with their swing slowed for the eye.
import { besselJ, besselModes } from '../../engine/instruments/drums/bessel';
import { AGE, AMPLITUDES, ANGLES, DRUM_MODES } from '../../engine/instruments/picture';
import type { Pen } from '../display/ink';

const SIDE = 48;
/** Radians a second that the lowest mode is slowed to. */
const SLOW_SPEED = 14;
/** In metres: motion that is fully lit, and motion that is no longer seen. */
const LOUD = 3e-4;
const QUIET = 2e-7;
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

/** From 0 to 1, by decibels. */
export function liveliness(record: Float32Array): number {
  return Math.min(1, Math.max(0, Math.log(swingOf(record) / QUIET) / Math.log(LOUD / QUIET)));
}

export class HeadPainter {
  private readonly canvas = new OffscreenCanvas(SIDE, SIDE);
  private readonly image = new ImageData(SIDE, SIDE);
  private readonly surface = new Float32Array(SIDE * SIDE);

  /** Paints round the origin, `later` seconds after the record was made. */
  paint(pen: Pen, record: Float32Array, radius: number, later: number): void {
    const { surface, image } = this;
    const turn = (SLOW_SPEED * (record[AGE] + later)) / record[ANGLES];
    const gain = (1.1 * liveliness(record)) / swingOf(record);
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
