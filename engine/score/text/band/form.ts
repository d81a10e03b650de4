// Reads the band's lines, and gives every bar of every lane its number.
import { InputError, quote } from '../../../errors';
import { plainName } from '../../../formats/text/plain';
import { COMMON_TIME, lengthOfMetre, MAX_BARS, SAME_BEAT } from '../../model/grid';
import { DRUM_KEYS, RESERVED_DRUMS } from '../../model/names';
import type { Movement, PatchFinder } from '../../model/piece';
import type { Range } from '../../model/range';
import { MAX_TRACKS } from '../../model/timeline';
import { type Diagnostics, remedyFor } from '../syntax/diagnostics';
import { parseScore, textOfValue } from '../syntax/parser';
import { controlNamed } from './controls';
import { CHORD_LANE, isReservedWord, LineReader, type Pattern, type Reading } from './line-reader';
import { type BandLine, NAME } from './lines';
import type { Budget, Change, Item, WrittenBar } from './model';
import { isNoteName } from './pitches';
import { Repeats } from './repeats';
import { readBandSetting, readChange } from './settings';
import { BandTrack, playerOf, simpleName, USUAL_PATCHES, usualPatchFor } from './tracks';
import { type Word, wordsOf } from './words';

/** One voice of a track. Each keeps its own place. */
export interface Lane {
  readonly track: BandTrack;
  /** Empty for the lane that has only its track's name. */
  readonly name: string;
  readonly voice: number;
  readonly reader: LineReader;
  readonly repeats: Repeats;
  /** The number of its next bar, from 0. */
  next: number;
  /** It was given a bar to start at, so sections do not wait for it. */
  pinned: boolean;
}

export interface PlacedBar {
  readonly index: number;
  /** Undefined for what stands on a line of its own. */
  readonly lane: Lane | undefined;
  readonly bar: WrittenBar;
}

interface Section {
  readonly start: number;
  readonly firstPlaced: number;
  readonly range: Range;
  readonly name: string;
  readonly times: number;
}

const PATTERN = new RegExp(String.raw`^(${NAME})(?: +(${NAME}))? *[:=]`, 'u');
const NAMED_TIMES = /^"?(.*?)"? *:?(?:(?:^| +|(?=\*))[x*] *(\d+))? *:?$/s;
const MOST_LANES = 64;
const LONGEST_HEAD = 1000;

export class Form {
  title = '';
  readonly tracks = new Map<string, BandTrack>();
  readonly movements: Movement[] = [];
  readonly placed: PlacedBar[] = [];
  /** The bar on which each named section begins, every time that it is played. */
  readonly sectionStarts: { readonly name: string; readonly bar: number }[] = [];
  /** The number of bars. */
  end = 0;
  private readonly lanes = new Map<BandTrack, Map<string, Lane>>();
  private readonly patterns = new Map<string, Pattern[number][]>();
  private readonly reading: Reading;
  private readonly sections = new Map<string, { readonly length: number; readonly bars: readonly PlacedBar[] }>();
  private section: Section | undefined;
  /** Where the lanes were last brought together, and how far the longest has got since. */
  private start = 0;
  private reached = 0;
  private metre = COMMON_TIME;
  private continued: ((words: Word[], range: Range) => void) | undefined;
  /** Tracks whose own line had a fault, so that their music need not be faulted too. */
  private readonly faulty = new Set<string>();

  constructor(
    private readonly text: string,
    lines: readonly BandLine[],
    private readonly findPatch: PatchFinder,
    private readonly diagnostics: Diagnostics,
    private readonly budget: Budget,
  ) {
    this.reading = { patterns: this.patterns, diagnostics, budget, within: [], shift: 0 };
    // A track may be declared anywhere.
    for (const line of [
      ...lines.filter(({ kind }) => kind === 'track'),
      ...lines.filter(({ kind }) => kind !== 'track'),
    ]) {
      if (diagnostics.hopeless) break;
      this.diagnostics.attempt(
        'value',
        line.kind === 'music' ? { from: line.range.from, to: line.body.from } : line.range,
        () => this.readLine(line),
      );
    }
    this.closeSection();
    for (const lanes of this.lanes.values()) for (const { reader } of lanes.values()) reader.finish();
  }

  private readLine(line: BandLine): void {
    const { body, range } = line;
    const head = this.text.slice(body.from, Math.min(body.to, body.from + LONGEST_HEAD)).trim();
    if (line.kind !== 'continuation') this.continued = () => undefined;
    switch (line.kind) {
      case 'music': {
        if (this.faulty.has(simpleName(line.track))) return;
        const lane = this.laneFor(line.track, line.lane, range);
        if (line.bar === 0) throw new InputError('bars count from 1.');
        if (line.bar !== undefined) Object.assign(lane, { next: line.bar - 1, pinned: true });
        this.continued = (words, where) => this.addMusic(lane, words, where);
        this.continued(wordsOf(this.text, body), range);
        return;
      }
      case 'continuation':
        if (!this.continued)
          throw new InputError('this music has no track. Start the line with one, as in bass: | E1 A1 |.');
        {
          this.continued(wordsOf(this.text, body), range);
          return;
        }
      case 'title':
        this.title = plainName(head.replace(/^"|"$/g, ''));
        return;
      case 'track': {
        this.declare(range);
        return;
      }
      case 'movement':
        this.closeSection();
        if (this.movements.length === 0 && this.start > 0) this.movements.push({ title: '', bar: 0 });
        this.movements.push({ title: plainName(head.replace(/^"|"$/g, '')), bar: this.start });
        return;
      case 'mix':
        return;
      case 'pattern': {
        this.addPattern(head, body);
        return;
      }
      case 'section':
      case 'repeat': {
        const [, name = '', times = '1'] = (NAMED_TIMES.exec(head) ?? []) as (string | undefined)[];
        this.closeSection();
        if (line.kind === 'repeat') {
          this.repeat(name, Number(times), range);
          return;
        }
        this.section = { name, times: Number(times), range, start: this.start, firstPlaced: this.placed.length };
        this.noteStart(name);
        // It keeps its metre wherever it is repeated.
        this.setForAll([{ kind: 'bar', metre: this.metre }], range);
        return;
      }
      default:
        this.gather();
        this.setForAll([readBandSetting(line.kind, head, range)], range);
    }
  }

  private declare(range: Range): void {
    const { diagnostics } = this;
    const statement = parseScore(this.text.slice(0, range.to), diagnostics, range.from).next().value;
    const [name, patch, extra] = (statement?.positional ?? []).map((value) => ({
      ...value,
      text: value.kind === 'list' ? '' : value.text.replace(/:$/, ''),
    })) as Partial<Word[]>;
    if (name) this.faulty.add(simpleName(name.text));
    if (!statement || !name || extra || !new RegExp(`^${NAME}$`, 'u').test(name.text)) {
      throw new InputError(
        'write track NAME PATCH { PARAMETER = VALUE }, with a name of one word, as in track lead guitar/nylon.',
      );
    }
    if (this.tracks.has(simpleName(name.text)))
      throw new InputError(`there is a track ${quote(name.text)} already. Give each its own name.`);
    const id = patch?.text ?? usualPatchFor(name.text);
    if (id === undefined)
      throw new InputError(
        `say what plays ${quote(name.text)}: a patch, or one of ${[...USUAL_PATCHES.keys()].join(', ')}.`,
      );
    this.diagnostics.attempt('value', patch ?? name, () => {
      const plain = new BandTrack(name.text, playerOf(id, this.findPatch));
      const changes: Change[] = [];
      for (const { name: key, value } of statement.named) {
        this.diagnostics.attempt('value', { from: key.from, to: value.to }, () => {
          const change = readChange(plain, key.text, textOfValue(value), value);
          const head = change.scope === 'strip' ? `mix ${name.text}` : 'mix';
          if (change.scope)
            throw new InputError(
              `${change.target} belongs to the mix. Write ${head} { ${change.target} = ${textOfValue(value)} }.`,
            );
          changes.push(change);
        });
      }
      const parameters = Object.fromEntries(
        changes.filter(({ target }) => !controlNamed(target)).map(({ target, value }) => [target, value]),
      );
      const track = this.addTrack(new BandTrack(name.text, { ...plain.player, parameters }), range);
      this.faulty.delete(simpleName(name.text));
      const items = changes.filter(({ target }) => controlNamed(target));
      this.placed.push({
        index: 0,
        lane: this.laneOf(track, undefined, range),
        bar: [{ items, length: 0, kind: 'notes', unchecked: true, range }],
      });
    });
  }

  private addTrack(track: BandTrack, range: Range): BandTrack {
    if (this.tracks.size === MAX_TRACKS) this.budget.refuse(range, `a score may have at most ${MAX_TRACKS} tracks.`);
    this.tracks.set(simpleName(track.name), track);
    return track;
  }

  private trackNamed(name: string, range: Range): BandTrack {
    const known = this.tracks.get(simpleName(name));
    if (known) return known;
    const id = usualPatchFor(name);
    if (id !== undefined) return this.addTrack(new BandTrack(name, playerOf(id, this.findPatch)), range);
    const remedy = remedyFor(
      name,
      [...this.tracks.keys(), ...USUAL_PATCHES.keys()],
      `Declare it, as in track ${name} guitar/steel.`,
    );
    throw new InputError(`there is no track ${quote(name)}. ${remedy}`);
  }

  /** A drum's name alone means that drum of the first kit, and "chords" alone the first guitar's. */
  private laneFor(name: string, lane: string | undefined, range: Range): Lane {
    const simple = simpleName(name);
    const isDrum = DRUM_KEYS.has(simple);
    if (lane !== undefined || this.tracks.has(simple) || !(isDrum || simple === CHORD_LANE))
      return this.laneOf(this.trackNamed(name, range), lane, range);
    const first = [...this.tracks.values()].find((track) =>
      isDrum ? track.isKit : track.instrument.id.endsWith('guitar'),
    );
    return this.laneOf(first ?? this.trackNamed(isDrum ? 'drums' : 'guitar', range), name, range);
  }

  private laneOf(track: BandTrack, name: string | undefined, range: Range): Lane {
    const lanes = this.lanes.get(track) ?? new Map<string, Lane>();
    this.lanes.set(track, lanes);
    const known = lanes.get(simpleName(name ?? ''));
    if (known) return known;
    if (lanes.size === MOST_LANES) this.budget.refuse(range, `a track may have at most ${MOST_LANES} lanes.`);
    const reader = new LineReader(track, name, this.reading);
    const lane = {
      track,
      name: name ?? '',
      voice: lanes.size,
      reader,
      repeats: new Repeats(this.budget, this.diagnostics),
      next: 0,
      pinned: false,
    };
    lanes.set(simpleName(name ?? ''), lane);
    return lane;
  }

  private addPattern(head: string, body: Range): void {
    const match = PATTERN.exec(head) as [string, string, string?] | null;
    if (!match) throw new InputError('write pattern NAME: and then its music, as in pattern riff: | E1 G1 A1:2 |.');
    const [{ length }, name, lane] = match;
    if (isNoteName(name) || isReservedWord(name) || RESERVED_DRUMS.has(name) || /^\d+$/.test(name)) {
      throw new InputError(
        `${quote(name)} is a note, a drum or a sign already. Give the pattern another name, such as riff or verse.`,
      );
    }
    const lines = this.patterns.get(name) ?? [];
    this.patterns.set(name, lines);
    this.continued = (words) => lines.push({ lane, words });
    this.continued(wordsOf(this.text, { from: body.from + length, to: body.to }), body);
    if (lines.length === 1 && lines[0].words.length === 0) lines.pop();
  }

  private addMusic(lane: Lane, words: readonly Word[], range: Range): void {
    if (!lane.pinned && lane.next <= this.start) {
      lane.next = this.start;
      lane.repeats.open();
    }
    for (const bar of lane.repeats.unfold(lane.reader.read(words))) {
      this.place({ index: lane.next, lane, bar });
      // Music with no bar lines takes as many bars as it needs.
      const flowing = bar.reduce(
        (longest, layer) => Math.max(longest, layer.unchecked && layer.kind === 'notes' ? layer.length : 0),
        0,
      );
      lane.next += Math.max(1, Math.ceil(flowing / lengthOfMetre(this.metre) - SAME_BEAT));
      this.reach(lane.next, lane.pinned, range);
    }
  }

  private place(placed: PlacedBar): void {
    this.placed.push(placed);
    for (const { items } of placed.bar)
      for (const item of items) if (item.kind === 'bar') this.metre = item.metre ?? this.metre;
  }

  private reach(index: number, pinned: boolean, range: Range): void {
    if (index > MAX_BARS) this.budget.refuse(range, `a score may have at most ${MAX_BARS} bars. Split it.`);
    this.end = Math.max(this.end, index);
    if (!pinned) this.reached = Math.max(this.reached, index);
  }

  private setForAll(items: readonly Item[], range: Range): void {
    this.place({
      index: this.start,
      lane: undefined,
      bar: [{ items, length: 0, kind: 'notes', unchecked: true, range }],
    });
  }

  private noteStart(name: string): void {
    if (name !== '') this.sectionStarts.push({ name: plainName(name), bar: this.start });
  }

  /** Every lane goes on from where the longest has got to. */
  private gather(): void {
    this.start = this.reached;
  }

  private closeSection(): void {
    const { section } = this;
    this.gather();
    this.section = undefined;
    if (!section) return;
    const bars = this.placed
      .slice(section.firstPlaced)
      .flatMap((placed) => (placed.lane?.pinned ? [] : [{ ...placed, index: placed.index - section.start }]));
    this.sections.set(simpleName(section.name), { length: this.start - section.start, bars });
    this.repeat(section.name, section.times - 1, section.range);
  }

  private repeat(name: string, times: number, range: Range): void {
    const section =
      name === '' && !this.sections.has('') ? [...this.sections.values()].at(-1) : this.sections.get(simpleName(name));
    if (!section)
      throw new InputError(
        `there is no section ${quote(name)} above. ${remedyFor(name, [...this.sections.keys()], 'Start one with section NAME.')}`,
      );
    this.budget.spendOn(
      section.bars.map(({ bar }) => bar),
      Math.max(0, times),
      range,
    );
    for (let turn = 0; turn < times; turn++) {
      if (section.length > 0) this.noteStart(name);
      for (const placed of section.bars) this.place({ ...placed, index: this.start + placed.index });
      this.reach(this.start + section.length, false, range);
      this.gather();
    }
  }
}
