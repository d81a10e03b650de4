// What MusicXML's notations and words mean, as marks.
import type { XmlElement } from '../../formats/text/xml';
import { DYNAMICS, type Marks } from '../model/marks';
import { evenBend } from './imported-part';

/** By the element's name. */
const NOTATIONS: Readonly<Partial<Record<string, string>>> = {
  accent: 'acc',
  'strong-accent': 'acc',
  staccato: 'stacc',
  staccatissimo: 'stacc',
  spiccato: 'spicc',
  'detached-legato': 'portato',
  'up-bow': 'up',
  'down-bow': 'down',
  harmonic: 'harm',
  'snap-pizzicato': 'pizz',
  tap: 'tap',
  golpe: 'knock',
  arpeggiate: 'arp',
  scoop: 'from',
  falloff: 'fall',
  smear: 'vib',
};
const TECHNICAL_WORDS = new Map([
  ['s', 'slap'],
  ['t', 'slap'],
  ['slap', 'slap'],
  ['p', 'pop'],
  ['pop', 'pop'],
]);

/** Words that hold until others end them: the pattern, the mark that it starts, and those that it ends. */
const STANDING_WORDS: readonly (readonly [RegExp, string | undefined, ...string[]])[] = [
  [/\bpizz/i, 'pizz', 'legno'],
  [/\barco\b/i, undefined, 'pizz', 'legno'],
  [/\blegno\b/i, 'legno', 'pizz'],
  [/\bpont(\b|icello)/i, 'pont', 'tasto'],
  [/\btasto\b(?! solo)/i, 'tasto', 'pont'],
  [/\b(ord|nat|norm)(\b|inario|urale|ale)/i, undefined, 'pont', 'tasto', 'legno'],
  [/\bcon sord|^mute/i, 'sord'],
  [/\b(senza|via) sord/i, undefined, 'sord'],
];

export function followWords(standing: Set<string>, words: string): void {
  for (const [pattern, starts, ...ends] of STANDING_WORDS) {
    if (!pattern.test(words)) continue;
    for (const mark of ends) standing.delete(mark);
    if (starts) standing.add(starts);
  }
}

/** For a `dynamics` element: its velocity, and whether it is an accent. */
export function dynamicOf({ children }: XmlElement): { velocity: number | undefined; accent: boolean } {
  const name = children.at(0)?.name ?? '';
  const accent = /^(s|r?f[zp]|rf)/.test(name);
  const level = (accent ? (/p+$/.exec(name)?.[0] ?? '') : name).slice(0, 3);
  return { velocity: Object.hasOwn(DYNAMICS, level) ? DYNAMICS[level] : undefined, accent };
}

function bendOf(bends: readonly XmlElement[]): number[] {
  const corners: [number, number][] = [];
  let level = 0;
  bends.forEach((bend, index) => {
    const alter = bend.number('bend-alter') ?? 0;
    const released = bend.child('release') !== undefined;
    if (index === 0 && (bend.child('pre-bend') ?? released)) level = Math.abs(alter);
    corners.push([index / bends.length, level]);
    if (!bend.child('pre-bend')) level += released ? -Math.abs(alter) : alter;
    corners.push([(index + 0.5) / bends.length, level]);
  });
  return evenBend(corners);
}

/** `above` is the interval to the next note of the scale, for a trill. */
export function marksOfNote(note: XmlElement, notations: readonly XmlElement[], above: number): Marks {
  const marks: Record<string, readonly number[]> = {};
  for (const element of notations) {
    const { name, text } = element;
    const mark =
      name === 'other-technical'
        ? TECHNICAL_WORDS.get(text.toLowerCase())
        : Object.hasOwn(NOTATIONS, name)
          ? NOTATIONS[name]
          : undefined;
    const stops = (): boolean => element.attribute('type') === 'stop';
    if (mark) marks[mark] = [];
    else if ((name === 'hammer-on' || name === 'pull-off') && stops()) marks.h = [];
    else if ((name === 'slide' || name === 'glissando') && stops()) marks.s = [];
    else if (name === 'trill-mark') marks.tr = [above];
    else if (name === 'tremolo' && (element.attribute('type') ?? 'single') !== 'start' && !stops())
      marks.trem = [4 * 2 ** (Number(text) || 3)];
    else if (name === 'doit') marks.fall = [5];
    else if (name === 'plop') marks.from = [2];
    else if (name === 'dynamics' && dynamicOf(element).accent) marks.acc = [];
  }
  const bends = notations.filter(({ name }) => name === 'bend');
  if (bends.length > 0) marks.b = bendOf(bends);
  const head = note.child('notehead');
  if (head?.text === 'x' && note.child('pitch')) marks.x = [];
  if (head?.attribute('parentheses') === 'yes' && note.child('unpitched')) marks.ghost = [];
  if (note.child('play')?.child('mute')?.text === 'palm') marks.pm = [];
  if (note.attribute('pizzicato') === 'yes') marks.pizz = [];
  if (note.child('grace')) marks.grace = [];
  return marks;
}
