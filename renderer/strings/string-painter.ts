import { keyName } from '../../engine/dsp/pitch';
import { lerp } from '../../engine/dsp/scalar';
import { CONTACTS, FRET } from '../../engine/instruments/snapshot';
import { FRET_COUNT } from '../../engine/parts/fretboard';
import { dot, INK, line, type Pen, stroke, trace, write } from '../display/ink';
import { fretX, type Neck, spacingAt, stringY } from './neck';
import { DRAWN_POINTS, Strobe } from './strobe';

const MOST_STRINGS = 8;
const FLASH_MS = 220;
/** An open lowest string is slowed to this many cycles a second, and higher notes a little less. */
const SLOW_HERTZ = 0.9;
/** Shares of a full swing: one that is drawn at all, and one that has a finger drawn on it. */
const SEEN = 0.002;
const FINGERED = 0.012;
const METAL = '#d9d5cc';

/** Draws the strings as they move, the fingers on them, and the frets that they hit. */
export class StringPainter {
  readonly strobes = Array.from({ length: MOST_STRINGS }, () => new Strobe());
  readonly cycles = new Float64Array(MOST_STRINGS);
  /** When each string last hit each fret. */
  private readonly hits = this.strobes.map(() => new Map<number, number>());
  private painted = 0;

  take(snapshot: Float32Array, count: number): void {
    this.strobes.slice(0, count).forEach((strobe, string) => {
      strobe.take(snapshot, string);
      const { [FRET]: fret, [CONTACTS]: contacts } = strobe.record;
      for (let bit = 0; bit < FRET_COUNT; bit++)
        if ((contacts >> bit) & 1) this.hits[string].set(Math.round(fret) + bit + 1, performance.now());
    });
  }

  paint(pen: Pen, neck: Neck, now: number): void {
    const seconds = Math.max(0, now - this.painted) / 1000;
    this.painted = now;
    neck.openKeys.forEach((openKey, string) => {
      const interval = openKey + this.strobes[string].record[FRET] - neck.openKeys[0];
      this.cycles[string] = (this.cycles[string] + seconds * SLOW_HERTZ * 2 ** (interval / 36)) % 1;
      this.flash(pen, neck, string, now);
      this.draw(pen, neck, string);
    });
    neck.openKeys.forEach((_, string) => this.finger(pen, neck, string));
  }

  private flash(pen: Pen, neck: Neck, string: number, now: number): void {
    for (const [fret, time] of this.hits[string]) {
      if (now - time > FLASH_MS || fret > neck.frets) continue;
      const x = fretX(neck, fret);
      const [y, reach] = [stringY(neck, string, x), spacingAt(neck, x) / 2];
      pen.globalAlpha = Math.min(1, 1 - (now - time) / FLASH_MS);
      line(pen, [x, y - reach], [x, y + reach], '#ffb34766', 9);
      line(pen, [x, y - reach], [x, y + reach], '#fff6dd', 3.5);
    }
    pen.globalAlpha = 1;
  }

  private draw(pen: Pen, neck: Neck, string: number): void {
    const strobe = this.strobes[string];
    const share = strobe.swing / neck.fullSwing;
    const width = neck.thickest * lerp(1, 0.45, string / (neck.openKeys.length - 1));
    const at = (x: number): [number, number] => [x, stringY(neck, string, x)];
    const stop = share > SEEN ? fretX(neck, strobe.record[FRET]) : 0;
    line(pen, at(-neck.length), at(stop), '#0007', 2.2 * width);
    line(pen, at(-neck.length), at(stop), METAL, width);
    if (share <= SEEN) return;
    // Quiet motion is magnified more, as the ear does.
    const reach = Math.tanh(Math.sqrt(share));
    const gain = (0.62 * spacingAt(neck, stop / 2) * reach) / strobe.swing;
    const shape = strobe.shapeAt(this.cycles[string]);
    trace(pen, DRAWN_POINTS, (point) => {
      const [x, y] = at((stop * point) / (DRAWN_POINTS - 1));
      return [x, y + gain * shape[point]];
    });
    stroke(pen, '#0007', 2.2 * width);
    stroke(pen, METAL, width);
    pen.globalAlpha = Math.min(1, 2.5 * reach);
    stroke(pen, '#f0a84040', width + 2 * neck.thickest);
    stroke(pen, '#ffd592', width);
    pen.globalAlpha = 1;
  }

  private finger(pen: Pen, neck: Neck, string: number): void {
    const { swing, record } = this.strobes[string];
    const fret = record[FRET];
    if (fret < 0.5 || swing < FINGERED * neck.fullSwing) return;
    const x = fretX(neck, neck.fretted ? fret - 0.35 : fret);
    const [y, radius] = [stringY(neck, string, x), 0.52 * spacingAt(neck, x)];
    dot(pen, x, y, 1.15 * radius, '#0c0c0e');
    dot(pen, x, y, radius, INK.accent);
    pen.font = `700 ${1.1 * radius}px Inter, sans-serif`;
    write(
      pen,
      keyName(neck.openKeys[string] + Math.round(fret)).replace(/-?\d$/, ''),
      x,
      y + 0.4 * radius,
      '#0c0c0e',
      'center',
    );
  }
}
