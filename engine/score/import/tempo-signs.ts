// Metronome marks and words such as rit., and the tempos that they make.
import { clamp, lerp } from '../../dsp/scalar';
import { InputError } from '../../errors';
import type { Beats } from '../../units';
import { type Bar, endOf, SAME_BEAT, type Tempo, TEMPO_STEP, USUAL_TEMPO } from '../model/grid';
import { byBeat, MAX_ITEMS, type Movement } from '../model/piece';
import { TEMPO_RANGE } from '../text/band/settings';
import { inPlayOrder, type Restored } from './play-order';

export interface TempoSign {
  readonly beat: Beats;
  /** As the file states it. With `glides`, it moves evenly to the next that is stated. */
  readonly bpm?: number;
  readonly glides?: boolean;
  /** It is there for playback alone. */
  readonly unprinted?: boolean;
  /** What a word such as Adagio suggests. */
  readonly named?: number;
  /** Ratios: one that is reached gradually, one that holds until a tempo, and one that sets a new pace. */
  readonly towards?: number;
  readonly held?: number;
  readonly pace?: number;
  readonly back?: 'a tempo' | 'tempo primo';
}

type Meaning = Omit<TempoSign, 'beat'>;

const NAMED = Object.entries({
  grave: 40,
  larghetto: 60,
  largo: 50,
  lento: 52,
  adagietto: 72,
  adagio: 66,
  andantino: 88,
  andante: 80,
  allegretto: 112,
  allegro: 132,
  moderato: 104,
  vivace: 152,
  prestissimo: 200,
  presto: 176,
}).map(([word, named]) => [new RegExp(`\\b${word}\\b`, 'i'), { named }] as const);

/** The first that fits counts. */
const WORDS: readonly (readonly [RegExp, Meaning])[] = [
  [/\btempo\s+(I|1|primo|1mo|Imo)\b|\bprimo tempo|come prima/i, { back: 'tempo primo' }],
  [/\b(a|in)\s+tempo\b|^tempo\W*$/i, { back: 'a tempo' }],
  [/\briten(\b|uto)/i, { held: 0.8 }],
  [/\b(rit|ritard|ritardando|rall|rallent|rallentando|allarg|allargando|slentando|slowing)\b/i, { towards: 0.75 }],
  [/\b(accel|accell|accelerando|stringendo|affrettando)\b|\bstring\./i, { towards: 1.25 }],
  [/\bmeno (mosso|moto|allegro|presto|vivo)|\bpi[uù] (lento|adagio|largo)|^slower\b/i, { pace: 0.85 }],
  [/\bpi[uù] (mosso|moto|allegro|presto|vivo)|^faster\b/i, { pace: 1.15 }],
  ...NAMED,
];

/** A gradual change runs to the next sign if that is this near, and otherwise passes after the shorter length. */
const LONGEST_CHANGE: Beats = 32;
const PASSING_CHANGE: Beats = 8;

export function meaningOfTempoWords(words: string): Meaning | undefined {
  const meaning = WORDS.find(([pattern]) => pattern.test(words))?.[1];
  if (!meaning?.towards) return meaning;
  const isSlight = /poco/i.test(words) && !/poco a poco/i.test(words);
  return { towards: meaning.towards ** (/molto|assai/i.test(words) ? 1.7 : isSlight ? 0.5 : 1) };
}

function tempoAfter({ bpm, named, pace = 1 }: TempoSign, steady: number): number {
  return bpm ?? named ?? steady * pace;
}

/** One sign for each place, since every part may have its own copy. Each that sets a pace is given its `bpm`. */
function settledSigns(written: readonly (readonly TempoSign[])[], starts: ReadonlySet<number>): TempoSign[][] {
  let [steady, first]: [number, number | undefined] = [USUAL_TEMPO, undefined];
  let changing = false;
  return written.map((signs, index) => {
    if (starts.has(index)) [first, changing] = [undefined, false];
    const merged = new Map<number, TempoSign>();
    for (const sign of signs.toSorted(byBeat)) {
      const place = Math.round(sign.beat / SAME_BEAT);
      merged.set(place, { ...merged.get(place), ...sign });
    }
    return [...merged.values()].map((sign): TempoSign => {
      const { beat, bpm, glides, unprinted, towards, held, back } = sign;
      const isChange = (towards ?? held) !== undefined;
      // Files spell a rit. out in further tempos with no words, which a tempo must not go back to.
      const spellsOut = changing && unprinted === true && !back && !sign.named && !sign.pace;
      changing = isChange || spellsOut;
      if (first === undefined && bpm !== undefined) steady = first = bpm;
      if (changing)
        return bpm === undefined || (bpm === steady && isChange)
          ? { ...sign, unprinted: false }
          : { beat, bpm, unprinted: spellsOut };
      steady = tempoAfter(sign, back === 'tempo primo' ? (first ?? steady) : steady);
      first ??= steady;
      return { beat, bpm: steady, glides };
    });
  });
}

const RESTORED_TEMPO: Restored<TempoSign> = {
  subjectOf: ({ bpm }) => (bpm === undefined ? undefined : 'tempo'),
  initial: [{ beat: 0, bpm: USUAL_TEMPO }],
};

/** `signs` are settled and in the order in which they are played. `ends` are those of the movements. */
function temposOfSigns(signs: readonly TempoSign[], ends: readonly Beats[]): Tempo[] {
  const tempos: Tempo[] = [];
  let current = USUAL_TEMPO;
  let movement = 0;
  const set = (beat: Beats, bpm: number): void => {
    current = clamp(bpm, TEMPO_RANGE.min, TEMPO_RANGE.max);
    if (tempos.length > 0 && tempos[tempos.length - 1].beat > beat - SAME_BEAT) tempos.pop();
    if (tempos.push({ beat, bpm: current }) > MAX_ITEMS)
      throw new InputError(`it has more than ${MAX_ITEMS} changes of tempo.`);
  };
  const ramp = (beat: Beats, length: Beats, goal: number): void => {
    const from = current;
    for (let done = TEMPO_STEP; done < length - SAME_BEAT; done += TEMPO_STEP)
      set(beat + done, lerp(from, goal, done / length));
    set(beat + length, goal);
  };
  signs.forEach(({ beat, bpm, glides, towards, held }, index) => {
    while (movement < ends.length - 1 && ends[movement] < beat + SAME_BEAT) movement++;
    const next = signs.at(index + 1);
    const room = Math.max(0, Math.min(next?.beat ?? Infinity, ends[movement]) - beat);
    if (bpm !== undefined) set(beat, bpm);
    const before = current;
    if (glides && next?.bpm !== undefined) ramp(beat, next.beat - beat, next.bpm);
    if ((towards ?? held) === undefined || next?.unprinted) return;
    const length = room > LONGEST_CHANGE ? PASSING_CHANGE : room;
    if (held) set(beat, current * held);
    else ramp(beat, length, Math.round(current * (towards ?? 1)));
    if (length < room || (beat + room > ends[movement] - SAME_BEAT && movement < ends.length - 1))
      set(beat + length, before);
  });
  return tempos;
}

/** `written` has the signs of each bar as it is written, and `bars` are as they are played. */
export function temposInPlayOrder(
  written: readonly (readonly TempoSign[])[],
  order: readonly number[],
  bars: readonly Bar[],
  movements: readonly Movement[],
): Tempo[] {
  const settled = settledSigns(written, new Set(movements.map(({ bar }) => order[bar])));
  const ends = [...movements.slice(1).map(({ bar }) => bars.at(bar)?.start ?? endOf(bars)), endOf(bars)];
  return temposOfSigns(
    inPlayOrder(order, bars, (index) => settled[index], RESTORED_TEMPO),
    ends,
  );
}
