// Sets text in a PDF. What its built-in fonts lack is set in a font of the system that has it, which is embedded.
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { create, type Font } from 'fontkit';

export interface TextStyle {
  readonly size: number;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly sans?: boolean;
}

interface Run {
  readonly text: string;
  readonly font: string;
}

const FONT_FOLDERS = [
  '/usr/share/fonts',
  '/usr/local/share/fonts',
  '/System/Library/Fonts',
  '/Library/Fonts',
  join(process.env.WINDIR ?? 'C:\\Windows', 'Fonts'),
  ...['.local/share/fonts', '.fonts', 'Library/Fonts'].map((folder) => join(homedir(), folder)),
];
const BUILT_IN = /^[\x20-\x7e\xa0-\xff‘’“”–—…€]*$/;
const RIGHT_TO_LEFT = String.raw`\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}`;
/** A stretch that runs from right to left, of plain Latin, or of anything else. */
const STRETCHES = new RegExp(
  `[${RIGHT_TO_LEFT}](?:[${RIGHT_TO_LEFT}\\p{M} ]*[${RIGHT_TO_LEFT}\\p{M}])?|[\\x20-\\x7e](?!\\p{M})|[^${RIGHT_TO_LEFT}][^${RIGHT_TO_LEFT}\\x20-\\x7e]*`,
  'gu',
);
const STARTS_FROM_THE_RIGHT = new RegExp(`^\\P{L}*[${RIGHT_TO_LEFT}]`, 'u');
/** With a list of features, even an empty one, PDFKit shapes a run whole and not word by word. */
const ONE_LINE = { lineBreak: false, baseline: 'alphabetic', features: [] as never[] } as const;

/** Plain faces first. Those of pictures cannot be embedded. */
function fontFiles(): string[] {
  const files = FONT_FOLDERS.flatMap((folder) => {
    try {
      return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
    } catch {
      return [];
    }
  });
  const isStyled = (path: string): number => Number(/bold|italic|oblique|mono|light|black|thin|condensed/i.test(path));
  return files
    .filter((path) => /\.(ttf|otf|ttc)$/i.test(path) && !/color|lastresort/i.test(path))
    .sort((first, second) => isStyled(first) - isStyled(second));
}

function builtInFont({ bold, italic, sans }: TextStyle): string {
  const style = `${bold ? 'Bold' : ''}${italic ? (sans ? 'Oblique' : 'Italic') : ''}`;
  return sans ? `Helvetica${style && `-${style}`}` : `Times-${style || 'Roman'}`;
}

export class Lettering {
  /** The texts for which no font was found. */
  readonly unset = new Set<string>();
  private readonly found = new Map<string, string | undefined>();
  private readonly embedded = new Map<string, Font>();
  private files: string[] | undefined;

  constructor(private readonly document: PDFKit.PDFDocument) {}

  widthOf(text: string, style: TextStyle): number {
    return this.runsOf(text, style).reduce(
      (sum, run) => sum + this.document.font(run.font, style.size).widthOfString(run.text, ONE_LINE),
      0,
    );
  }

  /** From the left end of its baseline. A reader that copies it gets the text as it was typed, however it is drawn. */
  draw(text: string, x: number, y: number, style: TextStyle): void {
    const { document } = this;
    const isPlain = BUILT_IN.test(text);
    if (!isPlain) document.markContent('Span', { actual: text });
    for (const run of this.runsOf(text, style)) {
      document.font(run.font, style.size).text(run.text, x, y, ONE_LINE);
      x += document.widthOfString(run.text, ONE_LINE);
    }
    if (!isPlain) document.endMarkedContent();
  }

  private runsOf(text: string, style: TextStyle): Run[] {
    const plain = builtInFont(style);
    if (BUILT_IN.test(text)) return [{ text, font: plain }];
    const runs: Run[] = [];
    for (const stretch of text.match(STRETCHES) ?? []) {
      const isWhole = BUILT_IN.test(stretch) || this.fontFor(stretch) !== undefined;
      for (const piece of isWhole ? [stretch] : Array.from(stretch)) {
        const font = BUILT_IN.test(piece) ? plain : this.fontFor(piece);
        if (font === undefined) this.unset.add(text);
        const [last, shown] = [runs.at(-1), font === undefined ? '?' : piece];
        if (last?.font === plain && (font ?? plain) === plain)
          runs[runs.length - 1] = { font: plain, text: last.text + shown };
        else runs.push({ text: shown, font: font ?? plain });
      }
    }
    return STARTS_FROM_THE_RIGHT.test(text) ? runs.reverse() : runs;
  }

  private fontFor(text: string): string | undefined {
    if (!this.found.has(text)) this.found.set(text, this.search(text));
    return this.found.get(text);
  }

  private search(text: string): string | undefined {
    const covers = (font: Font): boolean =>
      Array.from(text).every((sign) => font.hasGlyphForCodePoint(sign.codePointAt(0) ?? 0));
    for (const [name, font] of this.embedded) if (covers(font)) return name;
    for (const path of (this.files ??= fontFiles())) {
      try {
        const file = create(readFileSync(path));
        const font = ('fonts' in file ? file.fonts : [file]).find(covers);
        if (!font) continue;
        this.document.registerFont(path, path, 'fonts' in file ? String(font.postscriptName) : undefined).font(path);
        this.embedded.set(path, font);
        return path;
      } catch {
        // A damaged font is passed over.
      }
    }
    return undefined;
  }
}
