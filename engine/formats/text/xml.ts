// Reads XML into a tree. Entities that a document defines itself are never expanded, and nothing is fetched.
import { InputError, quote } from '../../errors';

const MAX_DEPTH = 64;
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const TAG = /<(\/?)(?:[\w.-]+:)?([\w.-]+)((?:[^<>"']|"[^"<]*"|'[^'<]*'){0,4096}?)(\/?)>/y;
const ATTRIBUTE = /([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ASIDES = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
  ['<!', '>'],
] as const;

function unescape(text: string): string {
  return text.replace(
    /&(?:#(\d{1,6})|#x([\da-f]{1,5})|(\w{2,4}));/gi,
    (whole, ten?: string, hex?: string, name?: string) => {
      if (name) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
      return String.fromCodePoint(hex ? parseInt(hex, 16) : Number(ten));
    },
  );
}

export class XmlElement {
  readonly children: XmlElement[] = [];
  content = '';

  constructor(
    readonly name: string,
    private readonly attributes: string,
  ) {}

  get text(): string {
    return this.content.trim();
  }

  attribute(name: string): string | undefined {
    for (const [, key, double, single] of this.attributes.matchAll(ATTRIBUTE) as Iterable<(string | undefined)[]>) {
      if (key === name) return unescape(double ?? single ?? '').trim();
    }
    return undefined;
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
  const open = [new XmlElement('', '')];
  const refuse = (at: number, cause: string): InputError =>
    new InputError(`the XML is damaged at line ${text.slice(0, at).split(/\r\n|\r|\n/).length}: ${cause}.`);
  for (let at = 0, next; (next = text.indexOf('<', at)) >= 0;) {
    const parent = open[open.length - 1];
    if (parent.children.length === 0) parent.content += unescape(text.slice(at, next));
    const aside = ASIDES.find(([start]) => text.startsWith(start, next));
    if (aside) {
      const end = text.indexOf(aside[1], next + 2);
      if (end < 0) throw refuse(next, `${aside[0]} is never closed`);
      if (aside[1] === ']]>') parent.content += text.slice(next + aside[0].length, end);
      at = end + aside[1].length;
      continue;
    }
    TAG.lastIndex = next;
    const tag = TAG.exec(text);
    if (!tag) throw refuse(next, 'a tag cannot be read');
    const [, closing, name, attributes, empty] = tag;
    at = TAG.lastIndex;
    if (closing) {
      if (open.pop()?.name !== name) throw refuse(next, `${quote(name)} is closed where it is not open`);
      continue;
    }
    const element = new XmlElement(name, attributes);
    parent.children.push(element);
    if (!empty && open.push(element) > MAX_DEPTH)
      throw new InputError(`it is nested more than ${MAX_DEPTH} levels deep.`);
  }
  const root = open[0].children.at(0);
  if (!root || open.length > 1) throw refuse(text.length, 'the file is cut short');
  return root;
}
