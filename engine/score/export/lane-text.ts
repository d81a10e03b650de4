// One lane's bars as text.
import { groupBy } from '../../group-by';
import { type Beats, PERCENT } from '../../units';
import { type Bar, SAME_BEAT } from '../model/grid';
import type { LoudnessSign } from '../model/hairpins';
import { DYNAMICS, LONGEST_PERCENT, type Marks, marksOf } from '../model/marks';
import { drumName, isKit, noteName, openKeysIn, stringNamesIn } from '../model/names';
import { type Fermata, type PieceNote, type Player, valuesOf } from '../model/piece';
import { type Cell, cellsOf, fractionOf } from '../model/rhythm';
import { highestFretOf } from '../text/band/pitches';

/** What a voice may carry for its whole track. Each is listed by its `placeOf`. */
export interface Surroundings {
  /** The velocity that the track's dynamics give. Without it, the voice states its own. */
  readonly levelAt?: (beat: Beats) => number;
  /** Those that are written here are taken out. */
  readonly signs?: Map<number, readonly LoudnessSign[]>;
  readonly fermatas?: ReadonlyMap<number, Fermata>;
  /** Is given the fermatas that are written here. */
  readonly held?: Set<Fermata>;
}

export const placeOf = ({ beat }: { readonly beat: Beats }): number => Math.round(beat * 1e4 + 0.01);

export function commonest(values: readonly number[]): number {
  return [...groupBy(values, (value) => value).values()].reduce(
    (best, each) => (each.length > best.length ? each : best),
    [],
  )[0];
}

export const decimal = (value: number, digits: number): string => String(Number(value.toFixed(digits)));

export function lengthText(length: Beats): string {
  const [count, unit] = fractionOf(length);
  const isPlain = (value: number): boolean => Number.isInteger(Math.log2(value)) && value >= 1;
  if (count === 1) return unit % 3 === 0 && isPlain(unit / 1.5) ? `${unit / 1.5}t` : String(unit);
  if (count === 3 && isPlain(unit / 2)) return `${unit / 2}.`;
  return count === 7 && isPlain(unit / 4) ? `${unit / 4}..` : `${count}/${unit}`;
}

export function marksText(marks: Marks): string {
  return Object.entries(marks)
    .map(([name, values]) =>
      values ? `!${name}${values.length > 1 ? '=' : ''}${values.map((value) => decimal(value, 3)).join('/')}` : '',
    )
    .join('');
}

export function signText({ sign }: LoudnessSign): string {
  if (typeof sign !== 'number') return sign === 'louder' ? '<' : sign === 'softer' ? '>' : '';
  return Object.keys(DYNAMICS).find((name) => DYNAMICS[name] === sign) ?? `dyn=${decimal(sign, 2)}`;
}

export function fermataText({ percent }: Fermata): string {
  return marksText({ fermata: percent === 200 ? [] : [percent] });
}

export class VoiceText {
  readonly bars: string[];
  private readonly openKeys: number[];
  private readonly stringNames: string[];
  private readonly highestFret: number;
  private readonly isKit: boolean;
  /** What is in force, and so need not be written again. */
  private length = '';
  private velocity: number | undefined;
  private percent = 100;

  constructor(
    notes: readonly PieceNote[],
    private readonly player: Player,
    bars: readonly Bar[],
    private readonly around: Surroundings = {},
  ) {
    const values = valuesOf(player);
    this.openKeys = openKeysIn(values);
    this.stringNames = stringNamesIn(values);
    this.highestFret = highestFretOf(player.patch.instrument, values);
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
    const percents = chords.flatMap(({ notes }) => notes.map(({ marks }) => marks.len?.[0] ?? 100));
    const percent = commonest(percents);
    return percents.filter((each) => each === percent).length > 3 ? percent : 100;
  }

  private signsBefore(cell: Cell, next: Cell | undefined, percent: number): string[] {
    const { signs, levelAt } = this.around;
    const words = (signs?.get(placeOf(cell)) ?? []).map(signText).filter((word, index, all) => word !== all[index - 1]);
    signs?.delete(placeOf(cell));
    if (cell.notes.length === 0 || cell.continues) return words;
    if (percent !== this.percent) words.push(marksText({ len: [percent] }));
    this.percent = percent;
    const [{ velocity }] = cell.notes;
    const holds = this.velocity === undefined || next?.notes[0].velocity === velocity;
    if (!levelAt && holds && velocity !== this.velocity) words.push(`!v${(this.velocity = velocity)}`);
    return words;
  }

  private fermataOn(cell: Cell): string {
    const fermata = this.around.fermatas?.get(placeOf(cell));
    if (!fermata || Math.abs(fermata.length - cell.length) > SAME_BEAT) return '';
    this.around.held?.add(fermata);
    return fermataText(fermata);
  }

  private cellText(cell: Cell, bar: Bar): string {
    const written = cell.length > 0 ? lengthText(cell.length) : this.length;
    const length = written === this.length ? '' : `:${written}`;
    this.length = written;
    if (cell.notes.length === 0) return `r${length}${this.fermataOn(cell)}`;
    const names = cell.notes.map((note) => this.nameOf(note, bar));
    const marks = cell.notes.map((note) => (cell.continues ? '' : marksText(this.marksOf(note, cell))));
    const tie = this.fermataOn(cell) + (cell.tied ? '~' : '');
    if (names.length === 1) return names[0] + length + marks[0] + tie;
    if (marks.every((each) => each === marks[0])) return `[${names.join(' ')}]${length}${marks[0]}${tie}`;
    return `[${names.map((name, index) => name + marks[index]).join(' ')}]${length}${tie}`;
  }

  private nameOf({ key, string, marks }: PieceNote, bar: Bar): string {
    const name = (this.isKit ? drumName(key) : undefined) ?? noteName(key, bar.fifths);
    if (string === undefined) return name;
    const fret = key - this.openKeys[string];
    if (!(fret >= 0)) return name;
    const byFret = !marks.harm && this.player.patch.instrument !== 'violin' && fret <= this.highestFret;
    return `${byFret ? fret : name}@${this.stringNames[string]}`;
  }

  private marksOf({ marks, beat, length, velocity }: PieceNote, { total }: Cell): Marks {
    const own: Record<string, readonly number[] | undefined> = { ...marks, fermata: undefined };
    if (velocity !== (this.around.levelAt?.(beat) ?? this.velocity)) own.v ??= [velocity];
    const declared = marksOf(this.player.patch.instrument);
    const isShaped = Object.keys(marks).some((name) => name !== 'len' && declared.get(name)?.group === 'length');
    const percent = total > 0 ? ((marks.len?.[0] ?? 100) * length) / total : 100;
    delete own.len;
    if (!isShaped && Math.abs(percent - this.percent) * PERCENT > SAME_BEAT)
      own.len = [Math.min(percent, LONGEST_PERCENT)];
    return own;
  }
}
