// Lists of numbers, as people type them into a flag or a field.
import { InputError, quote } from '../errors';

function positive(text: string): number {
  const value = /^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (value > 0 && value <= 1e9) return value;
  throw new InputError(`${quote(text)} is not a number above zero. Write a decimal point, and no unit.`);
}

function itemsOf(text: string): string[] {
  return text
    .replace(/\s*:\s*/g, ':')
    .split(/[\s,;]+/)
    .filter(Boolean);
}

export function readNumber(text: string): number {
  return positive(text.trim());
}

export function readNumbers(text: string): number[] {
  return itemsOf(text).map(positive);
}

/** Such as "120:3.5, 150:8". */
export function readPairs(text: string): [number, number][] {
  return itemsOf(text).map((item) => {
    const halves = item.split(':');
    if (halves.length !== 2) throw new InputError(`${quote(item)} is not a length and a drop, such as 150:8.5.`);
    return [positive(halves[0]), positive(halves[1])];
  });
}
