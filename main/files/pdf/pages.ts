// A sheet as a PDF of A4 pages.
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { quote } from '../../../engine/errors';
import { engrave, paperScaleOf } from '../../../engine/score/notation/engraver';
import type { Sheet } from '../../../engine/score/notation/sheet';
import { MUSIC_FONT, PdfCanvas, type Step } from './canvas';
import { Lettering, type TextStyle } from './lettering';

/** In points. */
const [WIDTH, HEIGHT, MARGIN, HEADING] = [595.28, 841.89, 40, 56];
const POINTS_PER_PIXEL = 0.75;

export async function pdfOf(sheet: Sheet): Promise<{ bytes: Uint8Array; notices: string[] }> {
  const { title, part } = sheet;
  const document = new PDFDocument({ size: [WIDTH, HEIGHT], margin: 0, info: { Title: title, Creator: 'Soundpost' } });
  const bytes = buffer(document);
  document.registerFont(MUSIC_FONT, createRequire(import.meta.url).resolve('@coderline/alphatab/font/Bravura.otf'));
  const lettering = new Lettering(document);
  const room = WIDTH - 2 * MARGIN;
  const centre = (text: string, y: number, style: TextStyle): void => {
    const width = lettering.widthOf(text, style);
    const shrink = Math.min(1, room / width);
    lettering.draw(text, (WIDTH - shrink * width) / 2, y, { ...style, size: shrink * style.size });
  };
  const scale = POINTS_PER_PIXEL * paperScaleOf(sheet);
  const { systems } = engrave(sheet, room / scale, 1, new PdfCanvas(lettering));
  // A system of many staves is shrunk to fit a page.
  const tallest = systems.reduce((most, { height }) => Math.max(most, height), 1);
  const fitted = Math.min(scale, (HEIGHT - 2 * MARGIN - HEADING) / tallest);
  if (title !== '') centre(title, MARGIN + 18, { size: 22 });
  if (part !== undefined) centre(part, MARGIN + 38, { size: 12, italic: true });
  let [top, page] = [MARGIN + HEADING, 1];
  for (const { drawing, height } of systems) {
    if (top + fitted * height > HEIGHT - MARGIN + 1) {
      document.addPage();
      top = MARGIN;
      centre(String(++page), HEIGHT - MARGIN / 2, { size: 9 });
    }
    document.save().translate(MARGIN, top).scale(fitted);
    for (const step of drawing as Step[]) step(document);
    document.restore();
    top += fitted * height;
  }
  document.end();
  const notices = [...lettering.unset].map(
    (text) => `No font on this computer has all the letters of ${quote(text)}, so some are drawn as "?".`,
  );
  return { bytes: await bytes, notices };
}
