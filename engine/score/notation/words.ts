// The techniques that notation gives in words.
import type { Marks } from '../model/marks';

/** These hold until another word ends them. */
const LASTING = {
  pizz: 'pizz.',
  legno: 'col legno',
  pont: 'sul pont.',
  tasto: 'sul tasto',
  spicc: 'spicc.',
  sord: 'con sord.',
};
const PASSING = { ric: 'ric.', mart: 'mart.', knock: 'knock', tr: 'tr', trb: 'tr', flam: 'flam', choke: 'choke' };

function wordsOf(table: Readonly<Record<string, string>>, marks: Marks): string {
  return Object.entries(table)
    .flatMap(([mark, word]) => (marks[mark] ? word : []))
    .join(' ');
}

/** What stands over a note, given the words that were in force before it, and those that are in force after it. */
export function wordsAfter(before: string, marks: Marks): [text: string, inForce: string] {
  const lasting = wordsOf(LASTING, marks);
  const ending = before.includes(LASTING.pizz) ? 'arco' : 'ord.';
  const change = lasting === before ? '' : lasting || ending;
  return [`${change} ${wordsOf(PASSING, marks)}`.trim(), lasting];
}
