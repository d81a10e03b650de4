// What MusicXML's notations and words mean, as marks.
import { clamp } from '../../dsp/scalar';
import type { XmlElement } from '../../formats/text/xml';
import { MAX_DATA } from '../../midi/messages';
import { type Beats, PERCENT } from '../../units';
import { WHOLE_NOTE } from '../model/grid';
import { DYNAMICS, type Marks } from '../model/marks';
import type { IgnoredMarks } from '../model/omissions';
import { evenBend } from './imported-part';

/** By the element's name. */
const NOTATIONS: Readonly<Partial<Record<string, string>>> = {
  accent: 'acc',
  'strong-accent': 'acc',
  stress: 'acc',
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

/** These change nothing that is heard, or are read elsewhere. */
const UNHEARD = new Set(
  `articulations technical ornaments tied slur tuplet tuplet-actual tuplet-normal tuplet-number tuplet-type tuplet-dot
  fingering pluck string fret open-string thumb-position tenuto bend bend-alter pre-bend release natural artificial
  base-pitch touching-pitch sounding-pitch accidental-mark non-arpeggiate hammer-on pull-off slide glissando tremolo
  wavy-line fermata footnote level`.split(/\s+/),
);
const NOTE_TYPES = ['long', 'breve', 'whole', 'half', 'quarter', 'eighth', '16th', '32nd', '64th', '128th', '256th'];
/** By their shapes, in percent. */
const FERMATAS = new Map([
  ['angled', 150],
  ['double-angled', 125],
  ['square', 300],
  ['double-square', 400],
]);
/** The velocity that MusicXML calls 100 percent. */
const FORTE = 90;

/** A way of playing, which holds until another of its subject. */
export interface Technique {
  readonly subject: 'stroke' | 'contact' | 'mute' | 'program';
  readonly mark?: string;
  readonly program?: number;
}

const STANDING_WORDS: readonly (readonly [RegExp, Technique])[] = [
  [/\bpizz/i, { subject: 'stroke', mark: 'pizz' }],
  [/\barco\b/i, { subject: 'stroke' }],
  [/\blegno\b/i, { subject: 'stroke', mark: 'legno' }],
  [/\bpont(\b|icello)/i, { subject: 'contact', mark: 'pont' }],
  [/\btasto\b(?! solo)/i, { subject: 'contact', mark: 'tasto' }],
  [/\b(ord|nat|norm)(\b|inario|urale|ale)/i, { subject: 'contact' }],
  [/\bcon sord|^mute/i, { subject: 'mute', mark: 'sord' }],
  [/\b(senza|via) sord/i, { subject: 'mute' }],
];

export function techniquesOfWords(words: string): Technique[] {
  return STANDING_WORDS.filter(([pattern]) => pattern.test(words)).map(([, technique]) => technique);
}

export function lengthOfType(type: string | undefined, dots: number): Beats {
  const index = NOTE_TYPES.indexOf(type ?? '');
  return index < 0 ? NaN : 2 ** (4 - index) * (2 - 2 ** -dots);
}

export function velocityOfPercent(percent: number): number {
  return clamp(Math.round(FORTE * percent * PERCENT), 1, MAX_DATA);
}

export function fermataOf({ text }: XmlElement): number {
  return FERMATAS.get(text) ?? 200;
}

/** For a `dynamics` element: its velocity, and whether it is an accent. */
export function dynamicOf({ children }: XmlElement): { velocity: number | undefined; accent: boolean } {
  const spelt = children.map(({ name, text }) => (name === 'other-dynamics' ? text : name)).join('');
  const name = /\b(?:m[pf]|[srfpz]+)(?![a-zà-ÿ])/.exec(spelt)?.[0] ?? children.at(0)?.name ?? '';
  const accent = /^(s[fp]|r?f[zp]|rf)/.test(name);
  const level = (accent ? (/p+$/.exec(name)?.[0] ?? '') : name).slice(0, 3);
  return { velocity: Object.hasOwn(DYNAMICS, level) ? DYNAMICS[level] : undefined, accent };
}

/** The note value that a tremolo's strokes have. They count on from the note's own flags, and within its tuplet. */
export function tremoloValue(note: XmlElement, tremolo: XmlElement, duration: Beats): number {
  const [type, dots] = [note.child('type')?.text, note.all('dot').length];
  const stroke = Math.min(1, lengthOfType(type, 0) || 1) / 2 ** clamp(Number(tremolo.text) || 3, 1, 8);
  // Each of two notes that alternate is written with the length of both.
  const written = lengthOfType(type, dots) / ((tremolo.attribute('type') ?? '').startsWith('st') ? 2 : 1);
  const tuplet = written / duration;
  return (WHOLE_NOTE / stroke) * (note.child('time-modification') && tuplet > 0.5 && tuplet < 2 ? tuplet : 1);
}

/** The interval to the note above or below, with the accidental that is written for it, if any. */
export type Neighbours = (way: 1 | -1, accidental: string | undefined) => number;

function ornamentOf(
  element: XmlElement,
  accidentals: readonly XmlElement[],
  neighbours: Neighbours,
): Marks | undefined {
  const { name } = element;
  const step = { whole: 2, half: 1 }[element.attribute('trill-step') ?? ''];
  const only = (way: 1 | -1): number[] => [step ? way * step : neighbours(way, accidentals.at(0)?.text)];
  if (name === 'trill-mark' || name === 'shake') return { tr: only(1) };
  if (name === 'mordent' || name === 'inverted-mordent') return { mord: only(name === 'mordent' ? -1 : 1) };
  if (!/turn$|^haydn$/.test(name)) return undefined;
  const below = accidentals.find((each) => each.attribute('placement') === 'below') ?? accidentals.at(1);
  const both = [neighbours(1, accidentals.find((each) => each !== below)?.text), neighbours(-1, below?.text)];
  return { [name.startsWith('delayed') ? 'lateturn' : 'turn']: name.includes('inverted') ? both.reverse() : both };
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

export function marksOfNote(
  note: XmlElement,
  notations: readonly XmlElement[],
  neighbours: Neighbours,
  ignored: IgnoredMarks,
): Record<string, readonly number[]> {
  const marks: Record<string, readonly number[]> = {};
  const accidentals = notations.filter(({ name }) => name === 'accidental-mark');
  const inDynamics = notations.flatMap(({ name, children }) => (name === 'dynamics' ? children : []));
  for (const element of notations) {
    const { name, text } = element;
    const mark =
      name === 'other-technical'
        ? TECHNICAL_WORDS.get(text.toLowerCase())
        : Object.hasOwn(NOTATIONS, name)
          ? NOTATIONS[name]
          : undefined;
    const stops = element.attribute('type') === 'stop';
    const ornament = mark ? undefined : ornamentOf(element, accidentals, neighbours);
    if (mark) marks[mark] = [];
    else if (ornament) Object.assign(marks, ornament);
    else if ((name === 'hammer-on' || name === 'pull-off') && stops) marks.h = [];
    else if ((name === 'slide' || name === 'glissando') && stops) marks.s = [];
    else if (name === 'doit') marks.fall = [5];
    else if (name === 'plop') marks.from = [2];
    else if (name === 'dynamics') Object.assign(marks, dynamicOf(element).accent && { acc: [] });
    else if (!UNHEARD.has(name) && !inDynamics.includes(element)) ignored.add(name.replaceAll('-', ' '));
  }
  for (const name of ['time-only', 'attack', 'release'].filter((each) => note.attribute(each))) ignored.add(name);
  const percent = Number(note.attribute('dynamics') ?? NaN);
  if (percent >= 0) marks.v = [velocityOfPercent(percent)];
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
