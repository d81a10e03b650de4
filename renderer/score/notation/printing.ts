// Prints through the browser's own dialog, which Electron has too.
import { paperScaleOf } from '../../../engine/score/notation/engraver';
import type { Sheet } from '../../../engine/score/notation/sheet';
import { drawSheet } from './engraving';

/** In CSS pixels: what is left of A4 or Letter between the margins. */
const PAPER_WIDTH = 680;

/** The theme hides all but the `paper` while printing. */
export async function print(sheet: Sheet): Promise<void> {
  const { systems, fontSize } = drawSheet(sheet, PAPER_WIDTH, paperScaleOf(sheet));
  const paper = Object.assign(document.createElement('div'), {
    className: 'paper staves',
    innerHTML: systems.join(''),
  });
  paper.style.setProperty('--music-size', `${fontSize}px`);
  paper.prepend(
    Object.assign(document.createElement('h1'), { textContent: sheet.title }),
    Object.assign(document.createElement('p'), { textContent: sheet.part ?? '' }),
  );
  document.querySelector('.paper')?.remove();
  document.body.append(paper);
  await document.fonts.load('1em Bravura');
  window.addEventListener('afterprint', () => paper.remove(), { once: true });
  window.print();
}
