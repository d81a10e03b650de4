import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { InputError, quote } from '../../errors';

const MAX_DEPTH = 32;
const STRING_OR_STRUCTURE = /"(?:[^"\\\n]|\\.)*"?|[[\]{}]|[^\S \t\r\n]|\0/g;

/** Checks the nesting, and turns the odd spaces that editors and web pages leave between values into plain ones. */
function tidy(text: string): string {
  let depth = 0;
  return text.replace(STRING_OR_STRUCTURE, (token) => {
    if (token.startsWith('"')) return token;
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else return ' ';
    if (depth > MAX_DEPTH) throw new InputError(`it is nested more than ${MAX_DEPTH} levels deep.`);
    return token;
  });
}

function causeOf(text: string, { error, offset, length }: ParseError): { at: number; cause: string } {
  const found = text.slice(offset, offset + length);
  const before = text.slice(0, offset).trimEnd();
  const here = (cause: string): { at: number; cause: string } => ({ at: offset, cause });
  const code = printParseErrorCode(error);
  if (found.trim() === '') return { at: before.length, cause: 'the file ends before its brackets are closed' };
  if (/^[“”„‘’']/.test(found)) return here('JSON needs straight double quotation marks (")');
  if (found.startsWith('`')) return here('take out the lines of backticks that Markdown puts round it');
  if (code.includes('Comment')) return here('JSON has no comments, so take this one out');
  if (/^[\]}]/.test(found) && before.endsWith(','))
    return { at: before.length - 1, cause: `take out the comma before "${found}"` };
  if (/\d,$/.test(text.slice(0, offset)) && /^\d/.test(found))
    return here('a number has a decimal comma, and needs a point');
  if (code === 'CommaExpected')
    return { at: before.length, cause: `a comma is missing before ${quote(found.replaceAll('"', ''))}` };
  if (code === 'ColonExpected') return here('a colon is missing after the name');
  if (code === 'UnexpectedEndOfString') return here('a quotation is never closed');
  if (/Escape|Unicode/.test(code)) return here('a backslash in a text must be written twice');
  if (code === 'InvalidCharacter') return here('a text holds a tab or another control character');
  if (code === 'EndOfFileExpected') return here('something follows the last bracket');
  if (code.includes('Number') || /^[-+.\d]/.test(found))
    return here(`${quote(found)} is not a number as JSON writes one, such as 0.5`);
  if (/^\p{L}/u.test(found)) return here(`${quote(found)} needs double quotation marks`);
  return here(
    `${code === 'ValueExpected' ? 'a value' : 'a name in quotation marks, or a closing bracket,'} is missing here`,
  );
}

/** The runtime's own messages differ from one version to the next, and name no line. */
function refusalOf(text: string): InputError {
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: true });
  if (errors.length === 0) return new InputError('it is not valid JSON.');
  const { at, cause } = causeOf(text, errors[0]);
  return new InputError(`it is not valid JSON at line ${text.slice(0, at).split(/\r\n|\r|\n/).length}: ${cause}.`);
}

export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('the file is empty.');
  const tidied = tidy(text);
  try {
    return JSON.parse(tidied);
  } catch {
    throw refusalOf(tidied);
  }
}
