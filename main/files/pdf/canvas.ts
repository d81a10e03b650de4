// What alphaTab draws on for a PDF. Each system becomes a list of steps, to be carried out once it has its place on a page.
import { model, platform, Settings } from '@coderline/alphatab';
import type { Lettering, TextStyle } from './lettering';

export type Step = (document: PDFKit.PDFDocument) => unknown;

export const MUSIC_FONT = 'Bravura';
/** How far below a line's anchor its baseline lies, as a share of its size. */
const DROPS = {
  [platform.TextBaseline.Top]: 0.75,
  [platform.TextBaseline.Middle]: 0.33,
  [platform.TextBaseline.Bottom]: -0.2,
  [platform.TextBaseline.Alphabetic]: 0,
};
const SHIFTS = { [platform.TextAlign.Left]: 0, [platform.TextAlign.Center]: 0.5, [platform.TextAlign.Right]: 1 };

/** Paper is printed in black, so colours are ignored. */
export class PdfCanvas implements platform.ICanvas {
  settings = new Settings();
  color = new model.Color(0, 0, 0);
  lineWidth = 1;
  font = new model.Font('Arial', 10);
  textAlign = platform.TextAlign.Left;
  textBaseline = platform.TextBaseline.Top;
  private steps: Step[] = [];
  private path = '';

  constructor(private readonly lettering: Lettering) {}

  private get style(): TextStyle {
    const { size, isBold, isItalic, families } = this.font;
    return { size, bold: isBold, italic: isItalic, sans: families.includes('Arial') };
  }

  beginRender(): void {
    this.steps = [];
    this.textBaseline = platform.TextBaseline.Top;
  }

  endRender(): Step[] {
    return this.steps;
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    if (width > 0) this.steps.push((document) => document.rect(x, y, width, height).fill());
  }

  strokeRect(x: number, y: number, width: number, height: number): void {
    this.path += `M${x} ${y}h${width}v${height}h${-width}z`;
    this.stroke();
  }

  fillCircle(x: number, y: number, radius: number): void {
    this.steps.push((document) => document.circle(x, y, radius).fill());
  }

  strokeCircle(x: number, y: number, radius: number): void {
    const { lineWidth } = this;
    this.steps.push((document) => document.lineWidth(lineWidth).circle(x, y, radius).stroke());
  }

  beginPath(): void {
    this.path = '';
  }

  closePath(): void {
    this.trace('Z');
  }

  moveTo(...point: [number, number]): void {
    this.trace('M', ...point);
  }

  lineTo(...point: [number, number]): void {
    this.trace('L', ...point);
  }

  bezierCurveTo(...points: [number, number, number, number, number, number]): void {
    this.trace('C', ...points);
  }

  quadraticCurveTo(...points: [number, number, number, number]): void {
    this.trace('Q', ...points);
  }

  fill(): void {
    const { path } = this;
    if (path !== '') this.steps.push((document) => document.path(path).fill());
    this.path = '';
  }

  stroke(): void {
    const { path, lineWidth } = this;
    if (path !== '') this.steps.push((document) => document.lineWidth(lineWidth).path(path).stroke());
    this.path = '';
  }

  measureText(text: string): platform.MeasuredText {
    return new platform.MeasuredText(this.lettering.widthOf(text, this.style), text === '' ? 0 : 1.1 * this.font.size);
  }

  fillText(text: string, x: number, y: number): void {
    const { style, lettering } = this;
    const left = x - SHIFTS[this.textAlign] * lettering.widthOf(text, style);
    const baseline = y + DROPS[this.textBaseline] * style.size;
    if (text !== '') this.steps.push(() => lettering.draw(text, left, baseline, style));
  }

  fillMusicFontSymbol(x: number, y: number, scale: number, symbol: model.MusicFontSymbol, centred?: boolean): void {
    this.fillMusicFontSymbols(x, y, scale, [symbol], centred);
  }

  fillMusicFontSymbols(x: number, y: number, scale: number, symbols: model.MusicFontSymbol[], centred?: boolean): void {
    const text = String.fromCodePoint(...symbols.filter((symbol) => symbol !== model.MusicFontSymbol.None));
    const size = scale * this.settings.display.resources.engravingSettings.musicFontSize;
    this.steps.push((document) => {
      const width = document.font(MUSIC_FONT, size).widthOfString(text);
      document.text(text, x - (centred ? width / 2 : 0), y, { lineBreak: false, baseline: 'alphabetic' });
    });
  }

  beginRotate(x: number, y: number, degrees: number): void {
    this.steps.push((document) => document.save().translate(x, y).rotate(degrees));
  }

  endRotate(): void {
    this.steps.push((document) => document.restore());
  }

  // These serve a page that can be clicked on.
  readonly beginGroup = (): void => undefined;
  readonly endGroup = (): void => undefined;
  readonly onRenderFinished = (): null => null;
  readonly destroy = (): void => undefined;

  private trace(command: string, ...numbers: number[]): void {
    this.path += `${command}${numbers.map((number) => number.toFixed(2)).join(' ')}`;
  }
}
