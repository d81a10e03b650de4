// Results go to standard output, and everything else to standard error.

/** Names come from users' files, and must not be able to break a line or steer the terminal. */
function oneLine(text: string): string {
  return text.trim().replace(/\s*[\p{Cc}\u2028\u2029]+\s*/gu, ' ');
}

const CLEAR_LINE = '\r\x1b[K';

export function say(message: string): void {
  clearProgress();
  process.stderr.write(`${oneLine(message)}\n`);
}

/** Shown on a terminal only, until the next message. */
export function showProgress(label: string, share: number): void {
  if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}${label} ${Math.floor(100 * share)}%`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

export function print(line: string): void {
  process.stdout.write(`${oneLine(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const cells = rows.map((row) => row.map((cell) => oneLine(String(cell))));
  const widths = cells[0].map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  for (const row of cells)
    process.stdout.write(
      `${row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd()}\n`,
    );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
