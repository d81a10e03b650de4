// A frequency response as analysers export it: rows of a frequency, with real and imaginary parts or a level and a phase.
import { InputError } from '../../errors';
import { decodeText } from '../../formats/text/decode';
import { gainOfDecibels, type Hertz } from '../../units';

/** The phase of such tables is seldom to be trusted, so only the magnitude is kept. */
export interface ResponseTable {
  /** Rising. */
  readonly frequencies: readonly Hertz[];
  readonly magnitudes: readonly number[];
}

const MAX_TABLE_BYTES = 16 * 2 ** 20;
export const TABLE_HEAD_BYTES = 8192;
const FEWEST_ROWS = 16;
/** A quoted number with its thousands set apart, as spreadsheets write it. */
const GROUPED = /"-?\d{1,3}([, \u00a0\u202f']\d{3})+\.\d+"/g;
/** What the headings of the frequency, and of the one or two columns of the response, may say. */
const HEADINGS = [/freq|hz|^f$/i, /\b(re|real|db|level|spl|mag\w*|abs|amp\w*)\b/i, /\b(im|imag|imaginary)\b/i];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_TABLE_BYTES) throw new InputError(`a table may be at most ${MAX_TABLE_BYTES / 2 ** 20} MB.`);
  // Only digits and a few English words matter, so a wrong guess at the encoding does no harm.
  return decodeText(bytes).text.replace(/[\u2212\u2013]/g, '-');
}

/** Where cells are quoted, or parted by semicolons, tabs or spaces, a comma within one is a decimal mark. */
function cellsOf(line: string): string[] {
  const plain = line
    .replace(GROUPED, (number) => number.replace(/[, \u00a0\u202f']/g, ''))
    .replace(/"(-?\d+),(\d+)"/g, '$1.$2')
    .replaceAll('"', '')
    .trim();
  const parted = /[;\t]/.test(plain)
    ? plain.split(/[;\t]/)
    : /\d,\d+\S* +[-+\d]/.test(plain) && !plain.includes('.')
      ? plain.split(/ +/)
      : plain.split(/\s*,\s*| +/);
  return parted.map((cell) => cell.trim().replace(',', '.'));
}

function isRow(cells: readonly string[]): boolean {
  return cells.length >= 2 && NUMBER.test(cells[0]) && NUMBER.test(cells[1]);
}

/** A row with one cell spoilt. Two cells of which only the second is a number may be a setting, such as "Points,801". */
function isSpoiltRow(cells: readonly string[], width: number): boolean {
  const numbers = cells.filter((cell) => NUMBER.test(cell)).length;
  return cells.length === width && numbers === width - 1 && (width > 2 || NUMBER.test(cells[0]));
}

/** The line that the rows start on, or -1. */
function firstRowIn(lines: readonly string[]): number {
  const first = lines.findIndex((line) => isRow(cellsOf(line)));
  return first > 0 && isSpoiltRow(cellsOf(lines[first - 1]), cellsOf(lines[first]).length) ? first - 1 : first;
}

/** "1.150" and "1,150" are taken for fractions. They are thousands if only that puts the frequencies in order. */
function withThousands(frequencies: readonly Hertz[], cells: readonly (readonly string[])[]): readonly Hertz[] {
  const inOrder = (values: readonly Hertz[]): boolean =>
    [1, -1].some((sign) => values.every((value, at) => at === 0 || sign * (value - values[at - 1]) >= 0));
  const grouped = frequencies.map((frequency, at) =>
    cells[at].some((cell) => Number(cell) === frequency && /^[1-9]\d{0,2}\.\d{3}$/.test(cell))
      ? Math.round(1000 * frequency)
      : frequency,
  );
  return !inOrder(frequencies) && inOrder(grouped) ? grouped : frequencies;
}

/** Whether the bytes have the look of a table, as against audio. */
export function isTable(bytes: Uint8Array): boolean {
  const lines = textOf(bytes.subarray(0, TABLE_HEAD_BYTES)).split(/\r\n?|\n/);
  return lines.filter((line) => isRow(cellsOf(line))).length >= Math.max(2, lines.length / 2);
}

function readerFor(heading: string, rows: readonly (readonly number[])[]): (row: readonly number[]) => number {
  const complex = ([, real, imaginary]: readonly number[]): number => Math.hypot(real, imaginary);
  const level = ([, decibels]: readonly number[]): number => gainOfDecibels(decibels);
  if (/\b(re|real)\b/i.test(heading) && /\b(im|imag|imaginary)\b/i.test(heading)) return complex;
  if (/db|level|spl/i.test(heading)) return level;
  if (/\b(mag|abs|amp)/i.test(heading) && rows.every((row) => row[1] >= 0)) return (row) => row[1];
  if (/\b(real|imag|imaginary)\b/i.test(heading))
    throw new InputError('it has only one of the real and the imaginary part. Export both, or the level in dB.');
  // With no heading, a level is some decibels in size, and the parts of an admittance are far smaller.
  return rows.every((row) => Math.abs(row[1]) < 1 && Math.abs(row[2]) < 1) ? complex : level;
}

/** Puts a row in the usual order, if the heading names its columns in another. */
function orderFor(heading: string): (row: readonly number[]) => readonly number[] {
  const names = heading.split(/[;\t,]/);
  const [frequency, first, second] = HEADINGS.map((pattern) => names.findIndex((name) => pattern.test(name)));
  const named = frequency >= 0 && first >= 0 && first !== frequency;
  return (row) => (named ? [row[frequency], row[first], row[second]] : row);
}

export function readTable(bytes: Uint8Array): ResponseTable {
  const lines = textOf(bytes).split(/\r\n?|\n/);
  const first = firstRowIn(lines);
  if (first < 0) throw new InputError('this is not a table of frequencies and responses.');
  const heading = lines.slice(0, first).findLast((line) => /[a-z]/i.test(line)) ?? '';
  const ordered = orderFor(heading);
  const rows = lines.slice(first).flatMap((line, at) => {
    const cells = cellsOf(line);
    if (isRow(cells))
      return [
        {
          line: first + at + 1,
          cells,
          numbers: ordered(cells.map((cell) => (NUMBER.test(cell) ? Number(cell) : NaN))),
        },
      ];
    if (cells.join('') === '' || /^\s*[#*%]/.test(line)) return [];
    throw new InputError(`line ${first + at + 1} does not begin with two numbers.`);
  });
  const read = readerFor(
    heading,
    rows.map(({ numbers }) => numbers),
  );
  const frequencies = withThousands(
    rows.map(({ numbers }) => numbers[0]),
    rows.map(({ cells }) => cells),
  );
  const points = rows
    .map(({ line, numbers }, at) => {
      if (!Number.isFinite(numbers[0] + read(numbers)))
        throw new InputError(`line ${line} lacks a number, or has one that is too large.`);
      return [frequencies[at], read(numbers)];
    })
    .filter(([frequency, magnitude]) => frequency > 0 && magnitude > 0)
    .sort(([one], [other]) => one - other)
    .filter(([frequency], at, all) => at === 0 || frequency > all[at - 1][0]);
  if (points.length < FEWEST_ROWS)
    throw new InputError(`a table needs ${FEWEST_ROWS} frequencies, and this has ${points.length}.`);
  return { frequencies: points.map(([frequency]) => frequency), magnitudes: points.map(([, magnitude]) => magnitude) };
}

/** Straight between its rows. Beyond its ends it goes as the frequency to the powers `below` and `above`. */
export function magnitudeAt(
  { frequencies, magnitudes }: ResponseTable,
  frequency: Hertz,
  below = 0,
  above = 0,
): number {
  let [low, high] = [0, frequencies.length - 1];
  if (frequency <= frequencies[low]) return magnitudes[low] * (frequency / frequencies[low]) ** below;
  if (frequency >= frequencies[high]) return magnitudes[high] * (frequency / frequencies[high]) ** above;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frequencies[middle] <= frequency) low = middle;
    else high = middle;
  }
  const share = (frequency - frequencies[low]) / (frequencies[high] - frequencies[low]);
  return magnitudes[low] + share * (magnitudes[high] - magnitudes[low]);
}
