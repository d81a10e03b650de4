// Paints a figure, over a dashed outline of how it was before.
import { clamp } from '../../engine/dsp/scalar';
import { dot, INK, line, type Pen, type Size, stroke, trace, write } from '../display/ink';
import type { Axis, Colour, Figure, Point, Shape } from './figure';

const COLOURS: Record<Colour, string> = { ...INK, wood: '#8a5a36', metal: '#c9cad0', bronze: '#c99a45' };
/** In lengths of an axis: what lies further out, such as a silence in decibels, is drawn there. */
const FURTHEST = 3;

type Place = (point: Point) => Point;

function shareOf({ from, to, logarithmic }: Axis, value: number): number {
  const share = logarithmic ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  return clamp(share, -FURTHEST, FURTHEST);
}

function tickText(value: number, { unit = '' }: Axis): string {
  return (unit === 'Hz' && value >= 1000 ? `${value / 1000} kHz` : `${Number(value.toPrecision(3))} ${unit}`).trim();
}

function paintShape(pen: Pen, { look, colour, points }: Shape, place: Place, bottom: number): void {
  const ink = COLOURS[colour];
  const placed = points.map(place);
  if (look === 'stems') for (const [x, y] of placed) line(pen, [x, bottom], [x, Math.min(y, bottom)], ink, 2);
  else if (look === 'dots') for (const [x, y] of placed) dot(pen, x, y, points.length > 20 ? 1.5 : 3.5, ink);
  else if (placed.length > 0) {
    trace(pen, placed.length, (index) => placed[index]);
    if (look === 'solid') pen.closePath();
    stroke(pen, ink, look === 'solid' ? 1 : 1.75);
    if (look === 'area') for (const [x] of [placed[placed.length - 1], placed[0]]) pen.lineTo(x, bottom);
    pen.fillStyle = ink + (look === 'solid' ? 'b0' : '22');
    if (look !== 'line') pen.fill();
  }
}

function paintBefore(pen: Pen, { look, points }: Shape, place: Place): void {
  if (look === 'stems' || look === 'dots') {
    for (const point of points) dot(pen, ...place(point), 1.5, INK.quiet);
    return;
  }
  trace(pen, points.length, (index) => place(points[index]));
  if (look === 'solid') pen.closePath();
  pen.setLineDash([3, 3]);
  stroke(pen, INK.quiet, 1);
  pen.setLineDash([]);
}

export function paintFigure(pen: Pen, size: Size, figure: Figure, before?: Figure): void {
  const { x, y, shapes, labels = [] } = figure;
  const letter = size.height > 120 ? 12 : 10;
  pen.font = `${letter}px Inter, sans-serif`;
  const left = Math.max(-4, ...(y.ticks ?? []).map((tick) => pen.measureText(tickText(tick, y)).width)) + 5;
  const bottom = size.height - (x.ticks ? letter + 3 : 0);
  let [width, height] = [size.width - left, bottom];
  if (figure.toScale) {
    const aspect = Math.abs((x.to - x.from) / (y.to - y.from));
    [width, height] = [Math.min(width, height * aspect), Math.min(height, width / aspect)];
  }
  const origin = [(left + size.width - width) / 2, (bottom + height) / 2];
  const place: Place = (point) => [origin[0] + width * shareOf(x, point[0]), origin[1] - height * shareOf(y, point[1])];

  for (const tick of x.ticks ?? []) {
    const [at] = place([tick, y.from]);
    const half = pen.measureText(tickText(tick, x)).width / 2;
    line(pen, [at, 0], [at, bottom]);
    write(pen, tickText(tick, x), Math.min(at, size.width - half), size.height - 2, INK.quiet, 'center');
  }
  for (const tick of y.ticks ?? []) {
    const [, at] = place([x.from, tick]);
    line(pen, [left, at], [size.width, at]);
    write(pen, tickText(tick, y), left - 5, clamp(at + 0.35 * letter, letter, bottom), INK.quiet, 'right');
  }

  pen.save();
  pen.beginPath();
  pen.rect(left, 0, size.width, bottom);
  pen.clip();
  before?.shapes.forEach((old, index) => {
    if (String(old.points) !== String(shapes.at(index)?.points)) paintBefore(pen, old, place);
  });
  for (const each of shapes) paintShape(pen, each, place, bottom);
  pen.restore();

  for (const [text, at, colour = 'quiet'] of labels) {
    const half = pen.measureText(text).width / 2;
    const [across, down] = place(at);
    write(
      pen,
      text,
      clamp(across, left + half, size.width - half),
      clamp(down, letter, bottom - 2),
      COLOURS[colour],
      'center',
    );
  }
  let right = size.width;
  for (const { name, colour } of shapes.toReversed()) {
    if (name === undefined) continue;
    write(pen, name, right, letter, COLOURS[colour], 'right');
    right -= pen.measureText(name).width + letter;
  }
}
