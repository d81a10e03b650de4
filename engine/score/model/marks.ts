// What can follow a "!": an instrument's techniques, and the marks that all instruments share.
import { clamp } from '../../dsp/scalar';
import { type Technique, TECHNIQUES } from '../../instruments/techniques';

/** By their usual names, each with its numbers. */
export type Marks = Readonly<Partial<Record<string, readonly number[]>>>;

export interface MarkValue {
  readonly min: number;
  readonly max: number;
  /** Left out where a number must be given. */
  readonly usual?: number;
  /** How many numbers it may have, if more than one. */
  readonly most?: number;
}

export interface Mark extends Technique {
  readonly value?: MarkValue;
}

function mark(marks: string, name: string, value?: MarkValue, group?: string): Mark {
  return { name, marks: marks.split(' '), group: group ?? marks, value };
}

export const WIDEST_BEND = 24;
export const LONGEST_PERCENT = 1e7;
export const MOST_CORNERS = 64;
const INTERVAL = { min: -WIDEST_BEND, max: WIDEST_BEND };

const NEIGHBOUR = { min: -12, max: 12 };

export const COMMON_MARKS: readonly Mark[] = [
  mark('acc >', 'Accent', undefined, 'weight'),
  mark('ghost g', 'Ghost: much softer', undefined, 'weight'),
  mark('v', 'Velocity, in place of the dynamic', { min: 1, max: 127 }),
  mark('stacc .', 'Staccato: half its length', undefined, 'length'),
  mark('len', 'Percent of its length that sounds', { min: 0, max: LONGEST_PERCENT }, 'length'),
  mark('ring', 'Let it ring to the end of the bar', undefined, 'length'),
  mark('at', 'Milliseconds late, or early with a minus', { min: -60000, max: 60000 }),
  mark('grace', 'Grace note, which takes no time from the bar'),
  mark('vib', 'Vibrato, in percent', { min: 0, max: 100, usual: 100 }),
  mark(
    'b bend',
    'Bend by semitones, or through several: !b=0/2/0',
    { ...INTERVAL, usual: 2, most: MOST_CORNERS },
    'bend',
  ),
  mark('br', 'Bend and release', { ...INTERVAL, usual: 2 }, 'bend'),
  mark('pb', 'Start bent, and release', { ...INTERVAL, usual: 2 }, 'bend'),
  mark('from', 'Slide in from so many semitones away', { min: -48, max: 48, usual: -2 }),
  mark('glide', 'Milliseconds that the slide in takes', { min: 1, max: 10000 }),
  mark('fall', 'Slide out by so many semitones', { ...INTERVAL, usual: -5 }),
  mark('cents', 'Cents sharp, or flat with a minus', { min: -1200, max: 1200 }),
  mark('trem roll', 'Tremolo or roll, in notes of this value', { min: 4, max: 64, usual: 32 }),
  mark('tr', 'Trill with the note so many semitones above', { min: -12, max: 12, usual: 2 }),
  mark('flam', 'A soft stroke just before it'),
  mark('rep', 'Repeated in notes of this value, with any stroke', { min: 1, max: 256, usual: 16 }),
  mark('alt', 'Alternates with the note so many semitones away', { min: -48, max: 48, usual: 2 }),
  mark('mord mordent', 'Mordent with the note so many semitones away', { ...NEIGHBOUR, usual: -2 }, 'ornament'),
  mark('turn', 'Turn, with its two neighbours: !turn=2/-1', { ...NEIGHBOUR, usual: 2, most: 2 }, 'ornament'),
  mark('lateturn', 'Turn at the end of the note', { ...NEIGHBOUR, usual: 2, most: 2 }, 'ornament'),
  mark('steal', 'Percent of the next note that a grace note takes, or of the last with a minus', {
    min: -95,
    max: 95,
    usual: 50,
  }),
  mark('fermata', 'Holds the whole band, for this percent of its length', { min: 100, max: 1000, usual: 200 }),
];

/** Ends every mark that stands alone. */
export const ORDINARY = 'ord';

const known = new Map<string, ReadonlyMap<string, Mark>>();

/** Every spelling of every mark. An instrument's own technique comes before a common mark of its name. */
export function marksOf(instrument: string): ReadonlyMap<string, Mark> {
  let marks = known.get(instrument);
  if (!marks) {
    const own = Object.hasOwn(TECHNIQUES, instrument) ? TECHNIQUES[instrument] : [];
    const common = COMMON_MARKS.filter((each) => !own.some((other) => other.marks.includes(each.marks[0])));
    marks = new Map([...common, ...own].flatMap((each) => each.marks.map((spelling) => [spelling, each] as const)));
    known.set(instrument, marks);
  }
  return marks;
}

/** Both sets of marks. Where two cannot go together, the later stands. */
export function joinMarks(instrument: string, earlier: Marks, later: Marks): Marks {
  const names = Object.keys(later);
  if (names.length === 0) return earlier;
  const marks = marksOf(instrument);
  const groups = names.map((name) => marks.get(name)?.group);
  const kept = Object.entries(earlier).filter(([name]) => !groups.includes(marks.get(name)?.group));
  return kept.length === 0 ? later : { ...Object.fromEntries(kept), ...later };
}

/** Keeps the marks that an instrument has, by their usual names and within their ranges. */
export function marksFor(instrument: string, marks: Marks, lacks?: (name: string) => void): Marks {
  const declared = marksOf(instrument);
  let kept: Marks = {};
  for (const [name, values = []] of Object.entries(marks)) {
    const mark = declared.get(name);
    if (!mark || !values.every(Number.isFinite)) {
      lacks?.(name);
      continue;
    }
    const { min = 0, max = 0, usual = 0 } = mark.value ?? {};
    const numbers = mark.value ? (values.length > 0 ? values : [usual]).map((value) => clamp(value, min, max)) : [];
    kept = joinMarks(instrument, kept, { [mark.marks[0]]: numbers });
  }
  return kept;
}

export const DYNAMICS: Readonly<Record<string, number>> = {
  ppp: 20,
  pp: 34,
  p: 49,
  mp: 64,
  mf: 80,
  f: 96,
  ff: 112,
  fff: 127,
};

/** The name of the dynamic whose velocity is nearest. */
export function nearestDynamic(velocity: number): string {
  const distance = (name: string): number => Math.abs(DYNAMICS[name] - velocity);
  return Object.keys(DYNAMICS).reduce((best, each) => (distance(each) < distance(best) ? each : best));
}
