// What the canvases draw with. The display is dark in either theme, so these never change.
export const INK = {
  accent: '#f0a840',
  cool: '#6cb8f0',
  good: '#6fd0a0',
  text: '#f0ece4',
  quiet: '#a6a39e',
  grid: '#2a2a2f',
};

export type Pen = CanvasRenderingContext2D;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Starts a path through `count` points. */
export function trace(pen: Pen, count: number, pointAt: (index: number) => readonly [number, number]): void {
  pen.beginPath();
  for (let index = 0; index < count; index++) pen.lineTo(...pointAt(index));
}

export function stroke(pen: Pen, colour: string, width = 1.25): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function line(
  pen: Pen,
  from: readonly [number, number],
  to: readonly [number, number],
  colour = INK.grid,
  width = 1,
): void {
  trace(pen, 2, (index) => (index === 0 ? from : to));
  stroke(pen, colour, width);
}

export function dot(pen: Pen, x: number, y: number, radius: number, colour: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

export function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  colour = INK.quiet,
  align: CanvasTextAlign = 'left',
): void {
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

export interface Scale {
  readonly lowest: number;
  readonly highest: number;
  readonly bottom: number;
  readonly top: number;
}

/** Decibels over a logarithmic axis of hertz. `levelAt` is given the band that one point stands for. */
export function plotLevels(
  pen: Pen,
  { width, height }: Size,
  { lowest, highest, bottom, top }: Scale,
  levelAt: (from: number, to: number) => number,
  colour: string,
): void {
  for (const mark of (highest < 2000 ? [100, 200, 500] : [100, 1000, 10000]).filter((hertz) => hertz < highest)) {
    const x = (width * Math.log(mark / lowest)) / Math.log(highest / lowest);
    line(pen, [x, 0], [x, height]);
    write(pen, mark < 1000 ? `${mark} Hz` : `${mark / 1000} kHz`, x - 4, 10, INK.quiet, 'right');
  }
  const hertzAt = (x: number): number => lowest * (highest / lowest) ** (x / width);
  trace(pen, Math.ceil(width), (x) => {
    const level = Math.max(bottom, levelAt(hertzAt(x), hertzAt(x + 1)));
    return [x, ((height - 1) * (top - level)) / (top - bottom)];
  });
  stroke(pen, colour);
  pen.lineTo(width, height);
  pen.lineTo(0, height);
  pen.fillStyle = `${colour}26`;
  pen.fill();
}
