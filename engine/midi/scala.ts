// Scala's scale (.scl) and keyboard mapping (.kbm) files, and the pitch that they give each key.
import { keyFrequency, OCTAVE } from '../dsp/pitch';
import { InputError, quote } from '../errors';
import type { Hertz, Semitones } from '../units';
import { MAX_DATA } from './messages';

export const MAX_SCALA_BYTES = 256 * 1024;
const MOST_DEGREES = 4096;
const MIDDLE_KEY = 60;
/** About 83 octaves. */
const WIDEST_INTERVAL: Semitones = 1000;

/** The degrees above the first. The last of them is the interval at which the scale repeats. */
export interface Scale {
  readonly description: string;
  readonly degrees: readonly Semitones[];
}

export interface Keymap {
  readonly firstKey: number;
  readonly lastKey: number;
  readonly middleKey: number;
  readonly referenceKey: number;
  readonly referenceFrequency: Hertz;
  /** The degree by which the pattern rises each time that it repeats. */
  readonly period: number;
  /** A degree for each key of the pattern, or null for a silent key. With none, each key is the next degree. */
  readonly pattern: readonly (number | null)[];
}

/** For each key, the key of equal temperament that it sounds, with a fraction. NaN is a silent key. */
export type KeyPitches = readonly number[];

const EQUAL_TEMPERAMENT: Scale = {
  description: 'Equal temperament',
  degrees: Array.from({ length: OCTAVE }, (_, degree) => degree + 1),
};

const PLAIN_KEYMAP: Keymap = {
  firstKey: 0,
  lastKey: MAX_DATA,
  middleKey: MIDDLE_KEY,
  referenceKey: MIDDLE_KEY,
  referenceFrequency: keyFrequency(MIDDLE_KEY),
  period: 0,
  pattern: [],
};

/** The lines that are not comments, one after another. */
class Lines {
  private readonly rest: { text: string; number: number }[];
  private number = 0;

  constructor(text: string) {
    this.rest = text
      .split(/\r\n|[\r\n]/)
      .map((line, index) => ({ text: line.trim().replace(/[−–]/g, '-'), number: index + 1 }))
      .filter((line) => !line.text.startsWith('!'))
      .reverse();
  }

  get ended(): boolean {
    return this.rest.every(({ text }) => text === '');
  }

  takeLine(): string {
    return this.rest.pop()?.text ?? '';
  }

  /** Reads the next line that is not blank. Whatever follows its value is a remark. */
  take(what: string, read: (word: string) => number | undefined): number {
    while (this.rest.at(-1)?.text === '') this.rest.pop();
    const line = this.rest.pop();
    const end = this.number === 0 ? 'is empty' : `ends after line ${this.number}`;
    if (!line) throw new InputError(`it ${end}, where ${what} should follow.`);
    this.number = line.number;
    const [word] = line.text.replace(/\s*\/\s*/, '/').split(/[\s!]/);
    if (/^-?\d+,\d+$/.test(word))
      throw new InputError(`line ${line.number} has ${quote(word)}. Write a decimal point, not a comma.`);
    const value = read(word);
    if (value === undefined)
      throw new InputError(`line ${line.number} has ${quote(line.text)}, but must have ${what}.`);
    return value;
  }

  takeWhole(what: string, min: number, max: number): number {
    return this.take(`${what}, from ${min} to ${max}`, (word) => wholeIn(word, min, max));
  }
}

function wholeIn(word: string, min: number, max: number): number | undefined {
  return /^[-+]?\d+$/.test(word) && Number(word) >= min && Number(word) <= max ? Number(word) : undefined;
}

/** With a point it is in cents, and without one it is a ratio. */
function intervalOf(word: string): Semitones | undefined {
  const cents = /^[-+]?(\d+\.\d*|\.\d+)(?=$|[a-z¢]*$)/i.exec(word);
  const ratio = /^(\d+)(?:\/(\d+))?$/.exec(word);
  const interval = cents ? Number(cents[0]) / 100 : OCTAVE * Math.log2(Number(ratio?.[1]) / Number(ratio?.at(2) ?? 1));
  return Math.abs(interval) <= WIDEST_INTERVAL ? interval : undefined;
}

export function parseScale(text: string): Scale {
  const lines = new Lines(text);
  if (lines.ended) throw new InputError('there is no scale in it.');
  const description = lines.takeLine();
  const count = lines.takeWhole('the number of notes', 1, MOST_DEGREES);
  const degrees = Array.from({ length: count }, (_, degree) =>
    lines.take(`note ${degree + 1} of ${count}, in cents such as 701.96 or as a ratio such as 3/2`, intervalOf),
  );
  return { description, degrees };
}

export function parseKeymap(text: string): Keymap {
  const lines = new Lines(text);
  const size = lines.takeWhole('the size of the map', 0, MOST_DEGREES);
  const [firstKey, lastKey] = ['first', 'last'].map((end) => lines.takeWhole(`the ${end} key to retune`, 0, MAX_DATA));
  const [middleKey, referenceKey] = ['middle', 'reference'].map((role) =>
    lines.takeWhole(`the ${role} key`, -256, 256),
  );
  const referenceFrequency = lines.take('the reference frequency, from 0.001 to 100000 Hz', (word) =>
    Number(word) >= 0.001 && Number(word) <= 100000 ? Number(word) : undefined,
  );
  const period = lines.takeWhole('the degree of the formal octave', 0, MOST_DEGREES);
  const pattern = Array.from({ length: size }, () => {
    // Silent keys at the end may be left out.
    const degree = lines.ended
      ? NaN
      : lines.take('a degree, or x for a silent key', (word) =>
          /^x$/i.test(word) ? NaN : wholeIn(word, -MOST_DEGREES, MOST_DEGREES),
        );
    return Number.isNaN(degree) ? null : degree;
  });
  return { firstKey, lastKey, middleKey, referenceKey, referenceFrequency, period, pattern };
}

export function keyPitchesOf({ degrees }: Scale = EQUAL_TEMPERAMENT, keymap: Keymap = PLAIN_KEYMAP): KeyPitches {
  const { pattern, middleKey, referenceKey } = keymap;
  const ofDegree = (degree: number): Semitones => {
    const turns = Math.floor(degree / degrees.length);
    const within = degree - turns * degrees.length;
    return turns * degrees[degrees.length - 1] + (within === 0 ? 0 : degrees[within - 1]);
  };
  const aboveMiddle = (key: number): Semitones => {
    if (pattern.length === 0) return ofDegree(key - middleKey);
    const turns = Math.floor((key - middleKey) / pattern.length);
    const degree = pattern[key - middleKey - turns * pattern.length];
    return degree === null ? NaN : turns * ofDegree(keymap.period || degrees.length) + ofDegree(degree);
  };
  if (Number.isNaN(aboveMiddle(referenceKey))) {
    throw new InputError(
      `its reference key ${referenceKey} is one that it leaves silent. Choose a key that has a degree.`,
    );
  }
  const reference = OCTAVE * Math.log2(keymap.referenceFrequency / keyFrequency(0));
  return Array.from({ length: MAX_DATA + 1 }, (_, key) =>
    key < keymap.firstKey || key > keymap.lastKey ? key : reference + aboveMiddle(key) - aboveMiddle(referenceKey),
  );
}
