// One lane's bars as text.
import { type Beats, PERCENT } from '../../units';
import { type Bar, barIndexAt, SAME_BEAT } from '../model/grid';
import { DYNAMICS, type Marks, marksOf } from '../model/marks';
import { drumName, isKit, noteName, openKeysIn, stringNamesIn } from '../model/names';
import { type PieceControl, type PieceNote, type Player, valuesOf } from '../model/piece';
import { type Cell, cellsOf, fractionOf } from '../model/rhythm';
import { settingFor } from '../text/band/controls';
import { valueText } from '../text/syntax/parser';

export const decimal = (value: number, digits: number): string => String(Number(value.toFixed(digits)));

export function lengthText(length: Beats): string {
  const [count, unit] = fractionOf(length);
  const isPlain = (value: number): boolean => Number.isInteger(Math.log2(value)) && value >= 1;
  if (count === 1) return unit % 3 === 0 && isPlain(unit / 1.5) ? `${unit / 1.5}t` : String(unit);
  if (count === 3 && isPlain(unit / 2)) return `${unit / 2}.`;
  return count === 7 && isPlain(unit / 4) ? `${unit / 4}..` : `${count}/${unit}`;
}

function marksText(marks: Marks): string {
  return Object.entries(marks)
    .map(
      ([name, values = []]) =>
        `!${name}${values.length > 1 ? '=' : ''}${values.map((value) => decimal(value, 3)).join('/')}`,
    )
    .join('');
}

/** A bar with nothing in it gives an empty text. */
export function settingBars(
  settings: readonly { readonly beat: Beats; readonly text: string }[],
  bars: readonly Bar[],
): string[] {
  const words = bars.map((): string[] => []);
  let reached = 0;
  for (const { beat, text } of bars.length > 0 ? settings : []) {
    const index = barIndexAt(bars, beat);
    const gap = Math.min(beat, bars[index].start + bars[index].length) - Math.max(reached, bars[index].start);
    if (gap > 100 * SAME_BEAT) {
      words[index].push(`r:${lengthText(gap)}`);
      reached = beat;
    }
    words[index].push(text);
  }
  return words.map((bar) => bar.join(' '));
}

export function controlBars(controls: readonly PieceControl[], bars: readonly Bar[]): string[] {
  const settings = controls.flatMap(({ beat, event }) => {
    const text = typeof event === 'number' ? settingFor(event) : `${event.key}=${valueText(event.value)}`;
    return text === undefined ? [] : [{ beat, text }];
  });
  return settingBars(settings, bars);
}

export class VoiceText {
  readonly bars: string[];
  private readonly openKeys: number[];
  private readonly stringNames: string[];
  private readonly isKit: boolean;
  /** What is in force, and so need not be written again. */
  private length = '';
  private velocity: number | undefined;
  private percent = 100;

  /** Dynamics hold for a whole track, so only a voice that is `alone` may use them. */
  constructor(
    notes: readonly PieceNote[],
    private readonly player: Player,
    bars: readonly Bar[],
    private readonly alone: boolean,
  ) {
    const values = valuesOf(player);
    this.openKeys = openKeysIn(values);
    this.stringNames = stringNamesIn(values);
    this.isKit = isKit(player.patch.instrument, values);
    const cells = cellsOf(notes, bars);
    const chords = cells.flat().filter((cell) => cell.notes.length > 0 && !cell.continues);
    const following = new Map(chords.map((cell, index) => [cell, chords.at(index + 1)]));
    const percent = this.commonestPercent(chords);
    this.bars = cells.map((bar, index) => {
      // Each bar states its first length, so that it can be moved.
      this.length = '';
      const words = bar.flatMap((cell) => [
        ...this.signsBefore(cell, following.get(cell), percent),
        this.cellText(cell, bars[index]),
      ]);
      return words.join(' ');
    });
  }

  private commonestPercent(chords: readonly Cell[]): number {
    const counts = new Map<number, number>();
    for (const note of chords.flatMap(({ notes }) => notes)) {
      const percent = note.marks.len?.[0] ?? 100;
      counts.set(percent, (counts.get(percent) ?? 0) + 1);
    }
    const [percent, count] = [...counts].reduce((best, each) => (each[1] > best[1] ? each : best), [100, 0]);
    return count > 3 ? percent : 100;
  }

  private signsBefore(cell: Cell, next: Cell | undefined, percent: number): string[] {
    if (cell.notes.length === 0 || cell.continues) return [];
    const signs = percent === this.percent ? [] : [marksText({ len: [percent] })];
    this.percent = percent;
    const [{ velocity }] = cell.notes;
    if (velocity === this.velocity || (this.velocity !== undefined && next?.notes[0].velocity !== velocity))
      return signs;
    this.velocity = velocity;
    const dynamic = this.alone ? Object.keys(DYNAMICS).find((name) => DYNAMICS[name] === velocity) : undefined;
    return [...signs, dynamic ?? `!v${velocity}`];
  }

  private cellText(cell: Cell, bar: Bar): string {
    const written = cell.length > 0 ? lengthText(cell.length) : this.length;
    const length = written === this.length ? '' : `:${written}`;
    this.length = written;
    if (cell.notes.length === 0) return `r${length}`;
    const names = cell.notes.map((note) => this.nameOf(note, bar));
    const marks = cell.notes.map((note) => (cell.continues ? '' : marksText(this.marksOf(note, cell))));
    const tie = cell.tied ? '~' : '';
    if (names.length === 1) return names[0] + length + marks[0] + tie;
    if (marks.every((each) => each === marks[0])) return `[${names.join(' ')}]${length}${marks[0]}${tie}`;
    return `[${names.map((name, index) => name + marks[index]).join(' ')}]${length}${tie}`;
  }

  private nameOf({ key, string, marks }: PieceNote, bar: Bar): string {
    const name = (this.isKit ? drumName(key) : undefined) ?? noteName(key, bar.fifths);
    if (string === undefined) return name;
    const byFret = !marks.harm && this.player.patch.instrument !== 'violin';
    return `${byFret ? key - this.openKeys[string] : name}@${this.stringNames[string]}`;
  }

  private marksOf({ marks, length, velocity }: PieceNote, { total }: Cell): Marks {
    const own: Record<string, readonly number[] | undefined> = { ...marks };
    if (velocity !== this.velocity) own.v ??= [velocity];
    const declared = marksOf(this.player.patch.instrument);
    const isShaped = Object.keys(marks).some((name) => name !== 'len' && declared.get(name)?.group === 'length');
    const percent = total > 0 ? ((marks.len?.[0] ?? 100) * length) / total : 100;
    delete own.len;
    if (!isShaped && Math.abs(percent - this.percent) * PERCENT > SAME_BEAT) own.len = [percent];
    return own;
  }
}
