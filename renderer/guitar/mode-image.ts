import { SHAPE_COLUMNS, SHAPE_ROWS } from '../../engine/instruments/guitar/body/top-analysis';
import type { Pen } from '../display/ink';

const RISING = [255, 170, 50];
const FALLING = [70, 160, 245];

/** Lays a mode over a box, with the tail to the right. Where the top stands still, nothing is drawn. */
export function paintMode(pen: Pen, shape: Float32Array, [left, top, width, height]: readonly number[]): void {
  const image = new ImageData(SHAPE_COLUMNS, SHAPE_ROWS);
  shape.forEach((deflection, at) =>
    image.data.set([...(deflection > 0 ? RISING : FALLING), 255 * Math.abs(deflection) ** 0.8], 4 * at),
  );
  const canvas = new OffscreenCanvas(SHAPE_COLUMNS, SHAPE_ROWS);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  pen.save();
  pen.scale(-1, 1);
  pen.drawImage(canvas, -left - width, top, width, height);
  pen.restore();
}
