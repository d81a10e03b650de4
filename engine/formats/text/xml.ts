// Reads XML into a tree. Entities that a document defines itself are never expanded, and nothing is fetched.
import { SaxesParser } from 'saxes';
import { InputError } from '../../errors';

const MAX_DEPTH = 64;
/** Faults that notation programs and editors really leave, and that change no meaning. */
const HARMLESS = /entity|disallowed character\.|XML declaration|duplicate attribute|outside of root|comment|whitespace/;
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/unclosed tag|unexpected end|must contain a root/, 'the file is cut short'],
  [/close tag|closing tag/, 'a tag is closed where it is not open'],
];
const BARE_AMPERSAND = /<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!#?\w{1,32};)/g;
const NO_CHILDREN: readonly XmlElement[] = [];

export class XmlElement {
  children = NO_CHILDREN;
  text = '';

  constructor(
    readonly name: string,
    private readonly attributes?: Readonly<Partial<Record<string, string>>>,
  ) {}

  attribute(name: string): string | undefined {
    return this.attributes?.[name]?.trim();
  }

  child(name: string): XmlElement | undefined {
    return this.children.find((child) => child.name === name);
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Everything inside it, at any depth. */
  descendants(): XmlElement[] {
    return this.children.flatMap((child) => [child, ...child.descendants()]);
  }

  /** The number in a child, if there is one. */
  number(name: string): number | undefined {
    const value = parseFloat(this.child(name)?.text.replace('−', '-') ?? '');
    return Number.isFinite(value) ? value : undefined;
  }
}

export function parseXml(text: string): XmlElement {
  const parser = new SaxesParser();
  const open = [{ element: new XmlElement(''), children: [] as XmlElement[] }];
  let content = '';
  let hasAttributes = false;
  parser.on('error', ({ message }) => {
    if (HARMLESS.test(message)) return;
    const cause = CAUSES.find(([pattern]) => pattern.test(message))?.[1] ?? 'a tag cannot be read';
    throw new InputError(`the XML is damaged at line ${parser.line}: ${cause}.`);
  });
  parser.on('attribute', () => (hasAttributes = true));
  parser.on('opentag', ({ name, attributes }) => {
    // Most elements have no attributes, and an empty record for each would double the memory.
    const element = new XmlElement(name.slice(name.indexOf(':') + 1), hasAttributes ? attributes : undefined);
    [content, hasAttributes] = ['', false];
    open[open.length - 1].children.push(element);
    if (open.push({ element, children: [] }) > MAX_DEPTH)
      throw new InputError(`it is nested more than ${MAX_DEPTH} levels deep.`);
  });
  parser.on('closetag', () => {
    const [{ element, children }] = open.splice(-1);
    if (children.length > 0) element.children = children;
    else element.text = content.trim();
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => (content += piece));
  parser.write(text.replace(BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found))).close();
  return open[0].children[0];
}
