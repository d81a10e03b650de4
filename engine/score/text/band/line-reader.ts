// Reads the words of a lane into bars. After a fault it goes on with the next word.
import { keyName, OCTAVE } from '../../../dsp/pitch';
import { clamp } from '../../../dsp/scalar';
import { InputError, quote } from '../../../errors';
import { plainSigns } from '../../../formats/text/plain';
import { MAX_DATA } from '../../../midi/messages';
import type { Beats } from '../../../units';
import { readChord } from '../../model/chords';
import { DYNAMICS, joinMarks, type Marks } from '../../model/marks';
import { DRUM_KEYS, RESERVED_DRUMS } from '../../model/names';
import type { Range } from '../../model/range';
import type { Diagnostics } from '../syntax/diagnostics';
import { isNoteOnKit, isRestCell, readCells } from './cells';
import { type Ending, readEnding, splitWord } from './endings';
import type { Budget, Entry, Item, Layer, LineNote, Sound, WrittenBar } from './model';
import { readPitch } from './pitches';
import { Repeats } from './repeats';
import { readSetting } from './settings';
import { type BandTrack, simpleName } from './tracks';
import { LONGEST_WORD, type Word } from './words';

const MAX_NESTING = 16;
export const CHORD_LANE = 'chords';

/** The lines of a pattern. One that names a lane is read as that lane, and sounds with the others. */
export type Pattern = readonly { readonly lane: string | undefined; readonly words: readonly Word[] }[];

export interface Reading {
  readonly patterns: ReadonlyMap<string, Pattern>;
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
  /** The patterns that are being read, outermost first. */
  readonly within: readonly string[];
  /** By how many semitones they are moved. */
  readonly shift: number;
}

const HAIRPINS = new Map<string, 'louder' | 'softer'>([
  ['<', 'louder'],
  ['cresc', 'louder'],
  ['>', 'softer'],
  ['dim', 'softer'],
  ['decresc', 'softer'],
]);
const SLURRED: Marks = { h: [] };

export function isReservedWord(name: string): boolean {
  return Object.hasOwn(DYNAMICS, name) || HAIRPINS.has(name) || /^[rx]$/i.test(name);
}

/** What a tuplet's lengths are multiplied by. Three go in the time of two, five of four, and two of three. */
function tupletRatio(text: string): number {
  const [count, stated] = text.slice(0, -1).split(':').map(Number) as [number, number?];
  const power = 2 ** Math.floor(Math.log2(count));
  const normal = stated ?? (power === count ? Math.max(3, 0.75 * count) : power);
  if (count >= 2 && count <= 64 && normal >= 1 && normal <= 64) return normal / count;
  throw new InputError('a tuplet has from 2 to 64 notes, as in 3( C D E ) or 7:8( ... ).');
}

export class LineReader {
  private kind: Layer['kind'];
  private drum: number | undefined;
  /** A note takes these from the one before, unless it has its own. */
  private length: Beats = 1;
  private near: number;
  /** Brackets that are open: tuplets by their ratio, and slurs by whether they have had their first note. */
  private readonly groups: { readonly word: Word; readonly ratio?: number; begun: boolean }[] = [];
  private chord: { readonly word: Word; readonly notes: LineNote[]; length?: Beats } | undefined;
  private entries: Entry[] = [];
  private items: Item[] = [];
  private span: Range | undefined;
  private damaged = false;
  /** A line of chords in which one has a length is timed as notes are. */
  private timed = false;
  /** The bar so far is all made of whole bars, which have been given out. */
  private filled = false;

  constructor(
    private readonly track: BandTrack,
    private readonly lane: string | undefined,
    private readonly reading: Reading,
  ) {
    this.drum = track.isKit ? DRUM_KEYS.get(simpleName(lane ?? '')) : undefined;
    this.kind = this.drum !== undefined ? 'grid' : simpleName(lane ?? '') === CHORD_LANE ? 'chords' : 'notes';
    this.near = track.range.lowest + (track.instrument.id.endsWith('bass') ? OCTAVE / 2 : 1.5 * OCTAVE);
  }

  /** The end of a line ends its bar. */
  read(words: readonly Word[]): Entry[] {
    this.entries = [];
    this.readWords(words);
    this.closeBar(!words.some(({ kind }) => kind === 'barLine'));
    return this.entries;
  }

  /** Tells of brackets that were never closed. */
  finish(): void {
    for (const { word } of this.groups.splice(0))
      this.reading.diagnostics.error('syntax', word, 'this "(" is never closed. Add ")" after its last note.');
  }

  private readWords(words: readonly Word[]): void {
    if (this.kind === 'grid' && !RESERVED_DRUMS.has(simpleName(this.lane ?? '')) && words.some(isNoteOnKit))
      [this.kind, this.drum] = ['notes', undefined];
    const { diagnostics, budget } = this.reading;
    for (let index = 0; index < words.length && !diagnostics.hopeless; index++) {
      const word = words[index];
      budget.spend(1, word);
      try {
        if (word.text.length > LONGEST_WORD)
          throw new InputError(`a word may have at most ${LONGEST_WORD} characters.`);
        if (word.kind === 'barLine') this.barLine(word, index > 0 && words[index - 1].kind === 'barLine');
        else this.span = { from: this.span?.from ?? word.from, to: word.to };
        // A command's braces may follow it, as they do in Herman's scores.
        const braces = words.at(index + 1);
        if (word.kind === 'plain' && braces?.kind === 'gesture' && /^\{\s*[\w.]+\s*=/.test(braces.text)) {
          this.items.push({ kind: 'gesture', range: { from: word.from, to: words[++index].to } });
        } else if (word.kind !== 'barLine') {
          this.word(word);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        diagnostics.error('value', word, error.message);
        this.damaged = true;
      }
    }
  }

  private barLine(word: Word, followsAnother: boolean): void {
    const { text } = word;
    if (followsAnother) this.entries.push([]);
    this.closeBar(false);
    const times = Number(/[x*](\d+)/.exec(text)?.[1] ?? 2);
    if (text.startsWith(':')) this.entries.push({ sign: 'close', times, range: word });
    if (/.:/.test(text)) this.entries.push({ sign: 'open' });
    if (/\|[1-9]\.?$/.test(text)) this.entries.push({ sign: 'ending' });
  }

  private closeBar(flows: boolean): void {
    if (this.chord) {
      this.reading.diagnostics.error(
        'syntax',
        this.chord.word,
        'this "[" is never closed. Add "]" after its last note.',
      );
      this.damaged = true;
    }
    const { items, span } = this;
    const sounds = items.filter((item) => item.kind === 'sound');
    if (span && (items.length > 0 || !this.filled)) {
      const length = sounds.reduce((sum, sound) => sum + sound.length, 0);
      const kind = this.timed ? 'notes' : this.kind;
      const unchecked = this.damaged || (flows && kind === 'notes');
      // A line of nothing but signs takes no time: they wait for the bar that follows.
      if (sounds.length === 0 && (flows || this.filled) && !this.damaged)
        this.entries.push({ sign: 'carry', layer: { items, length, kind, unchecked, range: span } });
      else this.entries.push([{ items, length, kind, unchecked, range: span }]);
    }
    this.items = [];
    this.span = this.chord = undefined;
    this.damaged = this.timed = this.filled = false;
  }

  private word(word: Word): void {
    const { kind, text } = word;
    if (kind === 'plain') this.plain(word);
    else if (kind === 'close' && text !== ')') this.closeChord(word);
    else if (this.chord) throw new InputError('only notes can stand between [ and ]. Close the chord first.');
    else if (kind === 'setting') this.items.push(readSetting(this.track, text, word));
    else if (kind === 'gesture') this.gesture(word);
    else if (kind === 'quoted') this.quoted(word);
    else if (this.kind === 'grid')
      throw new InputError('a grid has no brackets. For triplets, give the bar 12 or 24 cells.');
    else if (text === '[') this.chord = { word, notes: [] };
    else if (text === ')') this.closeGroup();
    else if (this.groups.length >= MAX_NESTING)
      this.reading.budget.refuse(word, `brackets may be nested at most ${MAX_NESTING} deep.`);
    else this.groups.push({ word, ratio: kind === 'tuplet' ? tupletRatio(text) : undefined, begun: false });
  }

  private closeGroup(): void {
    if (!this.groups.pop())
      throw new InputError('this ")" closes nothing. Take it out, or open a slur or a tuplet before it.');
  }

  private gesture({ text, from, to }: Word): void {
    if (!text.endsWith('}')) throw new InputError('this "{" is never closed. Add "}" on the same line.');
    this.items.push({ kind: 'gesture', range: { from: from + 1, to: to - 1 } });
  }

  private endingOf(text: string): Ending {
    return readEnding(text, this.track.instrument.id);
  }

  private plain(word: Word): void {
    const { text } = word;
    const [body, rest] = splitWord(text);
    const sign = Object.hasOwn(DYNAMICS, text) ? DYNAMICS[text] : HAIRPINS.get(text.replace(/\.$/, ''));
    if (sign !== undefined) {
      this.items.push({ kind: 'loudness', sign });
    } else if (body === '') {
      const { marks, ordinary, length, tied, times } = this.endingOf(rest);
      if (tied || times > 1) throw new InputError(`${quote(text)} belongs straight after its note, with no space.`);
      if (length !== undefined) this.length = length;
      this.items.push({ kind: 'marks', marks, afresh: ordinary });
    } else if (body === '%' || body === 'R') {
      const { times } = this.endingOf(rest);
      const silence: Layer = { items: [], length: 0, kind: this.kind, unchecked: true, range: word };
      this.addBars([body === 'R' ? [silence] : { sign: 'again', range: word }], times, word);
    } else if (!this.usePattern(body, rest, word)) {
      this.sound(body, this.endingOf(rest), word);
    }
  }

  private sound(body: string, ending: Ending, word: Word): void {
    const last = this.items.findLast((item) => item.kind === 'sound');
    if (this.drum !== undefined) {
      const cells = readCells({ ...word, text: body }, this.drum, ending.marks);
      this.reading.budget.spend(cells.length * ending.times, word);
      for (let turn = 0; turn < ending.times; turn++) this.items.push(...cells);
    } else if (body === 'r' || /^N\.?C\.?$/.test(body)) {
      this.add({ notes: [] }, ending, word);
    } else if (this.kind === 'chords' && (isRestCell(body) || body === '/')) {
      if (!last)
        throw new InputError(
          `${body} holds the chord before it in its bar. Write the chord again, or % for the whole bar.`,
        );
      last.length += this.timed ? this.length : 1;
    } else if (this.kind === 'chords' && !this.chord) {
      this.symbol(body, ending, word);
    } else {
      const note = this.note(body, ending, word);
      if (!this.chord) this.add({ notes: [note] }, ending, word);
      else if (this.chord.notes.push(note) > MAX_DATA)
        throw new InputError(`a chord may have at most ${MAX_DATA} notes.`);
      else this.chord.length ??= ending.length;
    }
  }

  private note(body: string, { marks, tied }: Ending, range: Range): LineNote {
    const { track, reading } = this;
    const below = this.chord?.notes.at(-1);
    // The notes of a chord go upwards.
    const near = below ? below.key - reading.shift + OCTAVE / 2 + 0.5 : this.near;
    const pitch = readPitch(body, marks, track, near, () => [...reading.patterns.keys()]);
    if (!below) this.near = pitch.key;
    const key = clamp(pitch.key + reading.shift, 0, MAX_DATA);
    const { lowest, highest } = track.range;
    if (!track.isKit && !marks.harm && (key < lowest || key > highest)) {
      const reach = `${keyName(key)} is out of reach (${keyName(lowest)} to ${keyName(highest)}), and is moved by octaves.`;
      if (track.instrument.id.endsWith('guitar') && /^[A-G][#b]?[79]$/.test(body))
        reading.diagnostics.warn('playing', range, `${reach} For the chord, write "${body}" in quotes.`);
      else reading.diagnostics.hint('playing', range, reach);
    }
    return { ...pitch, key, tied, range };
  }

  private quoted(word: Word): void {
    const end = word.text.lastIndexOf('"');
    if (end === 0) throw new InputError('this quotation never ends. Close it after the chord.');
    this.symbol(plainSigns(word.text.slice(1, end)), this.endingOf(word.text.slice(end + 1)), word);
  }

  private symbol(text: string, ending: Ending, range: Range): void {
    const symbol = readChord(text, this.reading.shift);
    if (this.track.isKit) throw new InputError('drums play no chord symbols. For drums together, write [kick hat].');
    if (!symbol)
      throw new InputError(`${quote(text)} is not a chord. Write one such as C, F#m7, Bbmaj7, Dsus4 or G/B.`);
    this.add({ notes: [], chord: { symbol, marks: ending.marks, tied: ending.tied, range } }, ending, range);
  }

  private closeChord(word: Word): void {
    const { chord, track } = this;
    this.chord = undefined;
    if (!chord) throw new InputError('this "]" closes nothing. Start the chord with "[".');
    const ending = this.endingOf(word.text.slice(1));
    const notes = chord.notes.map((note) => ({
      ...note,
      marks: joinMarks(track.instrument.id, ending.marks, note.marks),
      tied: note.tied || ending.tied,
    }));
    this.add({ notes }, { ...ending, length: ending.length ?? chord.length }, { from: chord.word.from, to: word.to });
  }

  private add(sound: Pick<Sound, 'notes' | 'chord'>, ending: Ending, range: Range): void {
    this.reading.budget.spend(ending.times * Math.max(1, sound.notes.length) - 1, range);
    const grace = sound.notes.some(({ marks }) => marks.grace);
    if (!grace && ending.length !== undefined) {
      if (this.kind === 'chords' && !this.timed && this.items.some(({ kind }) => kind === 'sound')) {
        throw new InputError(
          'the chords of a bar share it, unless the first has a length. Give that one, or hold a chord with -.',
        );
      }
      this.length = ending.length;
      this.timed = true;
    }
    const written = this.kind === 'chords' && !this.timed ? 1 : this.length;
    const length = grace ? 0 : this.groups.reduce((product, { ratio }) => product * (ratio ?? 1), written);
    const slurs = this.groups.filter(({ ratio }) => ratio === undefined);
    for (let turn = 0; turn < ending.times; turn++) {
      const slurred = slurs.some(({ begun }) => begun) && !this.track.isKit;
      const slur = (note: LineNote): LineNote => ({
        ...note,
        marks: joinMarks(this.track.instrument.id, SLURRED, note.marks),
      });
      const fillsBar = sound.notes.length === 0 && !sound.chord && ending.length === undefined;
      this.items.push({
        ...sound,
        kind: 'sound',
        length,
        notes: slurred ? sound.notes.map(slur) : sound.notes,
        fillsBar,
        fermata: ending.marks.fermata ?? sound.notes.find(({ marks }) => marks.fermata)?.marks.fermata,
        text: { from: range.from, to: range.to, length: written },
      });
      for (const group of slurs) group.begun = true;
    }
  }

  /** Whole bars, which can only start where a bar does. */
  private addBars(entries: readonly Entry[], times: number, word: Word): void {
    const { items, span = word } = this;
    const used = entries.map((entry) => ('sign' in entry ? entry : entry.map((layer) => ({ ...layer, use: word }))));
    if (items.some(({ kind }) => kind === 'sound'))
      throw new InputError(`${quote(word.text)} is made of whole bars. Put a bar line before it.`);
    this.reading.budget.spendOn(entries, times, word);
    if (items.length > 0)
      this.entries.push({ sign: 'carry', layer: { items, length: 0, kind: 'notes', unchecked: true, range: span } });
    for (let turn = 0; turn < times; turn++) for (const entry of used) this.entries.push(entry);
    this.items = [];
    this.span = undefined;
    this.filled = true;
  }

  private usePattern(body: string, rest: string, word: Word): boolean {
    const { patterns, within, shift, budget } = this.reading;
    const [, stem, moved = '0'] = patterns.has(body)
      ? [body, body]
      : (/^(.+)([+-]\d{1,2})$/.exec(body) ?? [body, body]);
    const pattern = patterns.get(stem);
    if (!pattern) return false;
    if (within.includes(stem)) throw new InputError(`the pattern ${quote(stem)} plays itself, and would never end.`);
    if (within.length >= MAX_NESTING) budget.refuse(word, `patterns may be nested at most ${MAX_NESTING} deep.`);
    if (!/^(\*\d+)?$/.test(rest) || this.chord)
      throw new InputError(`a pattern takes only a shift and a count, as in ${stem}+5*2.`);
    const { times } = this.endingOf(rest);
    const reading = { ...this.reading, within: [...within, stem], shift: shift + Number(moved) };
    const [{ lane, words }] = pattern;
    if (pattern.length === 1 && lane === undefined && !words.some(({ kind }) => kind === 'barLine')) {
      this.addPhrase(new LineReader(this.track, this.lane, reading), words, times, word);
    } else {
      this.addBars(this.barsOf(pattern, reading), times, word);
    }
    return true;
  }

  /** A pattern with no bar lines may stand anywhere in a bar. */
  private addPhrase(reader: LineReader, words: readonly Word[], times: number, word: Word): void {
    reader.readWords(words);
    reader.finish();
    if (reader.entries.length > 0) {
      reader.closeBar(false);
      this.addBars(reader.entries, times, word);
      return;
    }
    this.reading.budget.spend(reader.items.length * times, word);
    const ratio = this.groups.reduce((product, group) => product * (group.ratio ?? 1), 1);
    for (let turn = 0; turn < times && reader.items.length > 0; turn++) {
      for (const item of reader.items)
        this.items.push(item.kind === 'sound' ? { ...item, length: item.length * ratio, use: word } : item);
    }
    this.damaged ||= reader.damaged;
    this.timed ||= reader.timed;
  }

  private barsOf(pattern: Pattern, reading: Reading): Entry[] {
    const lanes = new Map<string | undefined, { reader: LineReader; repeats: Repeats; bars: WrittenBar[] }>();
    for (const { lane, words } of pattern) {
      const own = lanes.get(lane) ?? {
        reader: new LineReader(this.track, lane ?? this.lane, reading),
        repeats: new Repeats(reading.budget, reading.diagnostics),
        bars: [],
      };
      lanes.set(lane, own);
      for (const bar of own.repeats.unfold(own.reader.read(words))) own.bars.push(bar);
    }
    const merged: Layer[][] = [];
    for (const { reader, bars } of lanes.values()) {
      reader.finish();
      bars.forEach((bar, index) => (merged[index] ??= []).push(...bar));
    }
    return merged;
  }
}
