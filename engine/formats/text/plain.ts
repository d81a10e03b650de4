// Word processors and web pages change signs into their typographic twins. This changes them back.

const TWINS: Readonly<Record<string, string>> = { '♯': '#', '♭': 'b', '♮': 'n', '×': 'x', '⁄': '/', '¦': '|' };

/** One character for one, so that places in the text stay where they are. */
export function plainSigns(text: string): string {
  return text
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[“”„‟«»″]/g, '"')
    .replace(/[\u0085\u2028\u2029]/g, '\n')
    .replace(/[^\S \r\n]|[\u200b-\u200f\u2060]|[^\P{Cc}\r\n]/gu, ' ')
    .replace(/[♯♭♮×⁄¦]/g, (sign) => TWINS[sign])
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

/** A user's text, fit to be a name on one line. */
export function plainName(text: string): string {
  return text
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}
