import { InputError, messageOf } from '../../errors';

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

export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('the file is empty.');
  const tidied = tidy(text);
  try {
    return JSON.parse(tidied);
  } catch (error) {
    const hint = /[“”]/.test(text) ? ' JSON needs straight quotation marks (").' : '';
    throw new InputError(`it is not valid JSON: ${messageOf(error).replace(/[\s\p{Cc}]+/gu, ' ')}.${hint}`);
  }
}
