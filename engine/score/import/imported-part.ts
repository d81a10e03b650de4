// One part of a notation file on its way to being a track: its ties are joined, and it is given an instrument.
import { keyName } from '../../dsp/pitch';
import { InputError, quote } from '../../errors';
import { plainName } from '../../formats/text/plain';
import type { ParameterValues } from '../../patches/parameters';
import type { Beats } from '../../units';
import { castTrack, programNamed, spanOf } from '../model/general-midi';
import { applyLoudness, type LoudnessSign } from '../model/hairpins';
import { joinMarks, type Marks, marksOf } from '../model/marks';
import { openKeysIn } from '../model/names';
import {
  byBeat,
  MAX_ITEMS,
  type PatchFinder,
  type PieceControl,
  type PieceNote,
  type PieceTrack,
  type Player,
  valuesOf,
} from '../model/piece';
import { accepts } from '../perform/fit-events';

export interface ImportedNote extends PieceNote {
  /** From 1 for the highest string, as tablature counts. */
  readonly stringNumber?: number;
  /** It is the far end of a tie. */
  readonly continues: boolean;
}

export interface PartFacts {
  readonly name: string;
  readonly program: number | undefined;
  readonly percussion: boolean;
  /** From the lowest string, without the capo. */
  readonly tuning: readonly number[];
  readonly capo: number;
}

/** A slur of notation, which is a bowing or a hammer-on only on the instrument that it was written for. */
export const PHRASE_SLUR = 'slur';

const HIGHEST_BASS_STRING = 50;
const MOST_FRETS = 24;
const BEND_STEPS = [1, 2, 3, 4, 6, 8];
const MOST_BEND_STEPS = 12;
const CLOSE_BEND = 0.05;
const NEAR: Beats = 1e-3;

type Corners = readonly (readonly [share: number, interval: number])[];

function bendAt(corners: Corners, share: number): number {
  const next = corners.findIndex(([at]) => at > share);
  if (next <= 0) return corners.at(next)?.[1] ?? 0;
  const [[from, low], [to, high]] = [corners[next - 1], corners[next]];
  return low + ((high - low) * (share - from)) / (to - from);
}

/** A bend, from its corners as shares of the note and semitones, at as few even steps as follow it. */
export function evenBend(corners: Corners): number[] {
  const sampled = (steps: number): Corners =>
    Array.from({ length: steps + 1 }, (_, index) => [index / steps, bendAt(corners, index / steps)]);
  const follows = (even: Corners): boolean =>
    corners.every(([share, interval]) => Math.abs(bendAt(even, share) - interval) < CLOSE_BEND);
  return (BEND_STEPS.map(sampled).find(follows) ?? sampled(MOST_BEND_STEPS)).map(([, interval]) => interval);
}

function joinTied(first: ImportedNote, second: ImportedNote): void {
  const share = first.length / (first.length + second.length);
  const spread = (bend: readonly number[], from: number, to: number): [number, number][] =>
    bend.map((interval, index) => [from + ((to - from) * index) / (bend.length - 1), interval]);
  const { b: before } = first.marks;
  const { b: after, vib, fall } = second.marks;
  const bend =
    (before ?? after) && evenBend([...spread(before ?? [0, 0], 0, share), ...(after ? spread(after, share, 1) : [])]);
  first.marks = { ...first.marks, ...(bend && { b: bend }), ...(vib && { vib }), ...(fall && { fall }) };
  first.length += second.length;
}

export class ImportedPart {
  readonly signs: LoudnessSign[] = [];
  readonly controls: PieceControl[] = [];
  private readonly notes: ImportedNote[] = [];
  /** The latest notes of each key. */
  private readonly latest = new Map<number, ImportedNote[]>();

  constructor(private readonly facts: PartFacts) {}

  add(note: ImportedNote): void {
    if (!(note.key >= 0 && note.key <= 127 && note.length >= 0 && note.beat >= 0)) return;
    const recent = this.latest.get(note.key) ?? [];
    const origin = note.continues
      ? recent.find(({ beat, length }) => length > 0 && Math.abs(beat + length - note.beat) < NEAR)
      : undefined;
    if (origin) {
      joinTied(origin, note);
      return;
    }
    if (this.notes.push(note) > MAX_ITEMS)
      throw new InputError(`it has more than ${MAX_ITEMS} notes, with its repeats written out.`);
    this.latest.set(note.key, [note, ...recent.slice(0, 31)]);
  }

  /** Gives nothing for a part with no notes. */
  finish(findPatch: PatchFinder, notices: string[]): PieceTrack[] {
    if (this.notes.length === 0) return [];
    const { percussion } = this.facts;
    const name = plainName(this.facts.name);
    const { patch, exact } = castTrack({
      program: this.facts.program ?? programNamed(name) ?? this.programOfStrings(),
      percussion,
      span: spanOf(this.notes.map(({ key }) => key)),
    });
    const player = this.playerFor(
      exact || this.facts.tuning.length === 0
        ? patch
        : castTrack({ program: this.programOfStrings(), percussion }).patch,
      findPatch,
    );
    if (!exact) notices.push(`${quote(name)} asks for an instrument with no model, so ${player.id} plays it.`);
    const openKeys = openKeysIn(valuesOf(player));
    const stringsFit = this.facts.tuning.length === 0 ? exact : this.facts.tuning.length === openKeys.length;
    const notes = this.withoutDoubles().map(
      ({ stringNumber = NaN, beat, length, key, velocity, voice, marks }): PieceNote => {
        const string = openKeys.length - stringNumber;
        const fret = key - openKeys[string];
        const reaches = stringsFit && fret >= 0 && (fret <= MOST_FRETS || marks.harm !== undefined);
        return {
          beat,
          length,
          key,
          velocity,
          voice,
          string: reaches ? string : undefined,
          marks: this.marksFor(player, marks, exact),
        };
      },
    );
    applyLoudness(
      notes,
      this.signs,
      notes.reduce((end, { beat, length }) => Math.max(end, beat + length), 0),
    );
    return [{ name, player, notes, controls: this.controls.sort(byBeat) }];
  }

  private programOfStrings(): number | undefined {
    const { tuning } = this.facts;
    if (tuning.length === 0) return undefined;
    return Math.max(...tuning) <= HIGHEST_BASS_STRING ? 33 : 25;
  }

  private playerFor(id: string, findPatch: PatchFinder): Player {
    const { tuning, capo, percussion } = this.facts;
    const patch = findPatch(id);
    const capoed = accepts(patch, 'capo', capo);
    const names = tuning.map((key) => keyName(Math.max(0, key + (capoed ? 0 : capo)))).join(' ');
    const isHigh = this.notes.some(
      ({ key, stringNumber = NaN }) => key - tuning[tuning.length - stringNumber] > Number(patch.parameters.frets),
    );
    const wanted: ParameterValues = percussion
      ? {}
      : { tuning: names, capo: capoed ? capo : -1, frets: isHigh ? MOST_FRETS : -1 };
    const parameters = Object.entries(wanted).filter(
      ([key, value]) => accepts(patch, key, value) && patch.parameters[key] !== value,
    );
    return { id, patch, parameters: Object.fromEntries(parameters) };
  }

  /** A staff of notes and one of tablature often hold the same music. The note that names its string is kept. */
  private withoutDoubles(): ImportedNote[] {
    const kept = new Map<string, ImportedNote>();
    this.notes.sort(byBeat).forEach((note, index) => {
      const place = note.marks.grace ? String(index) : `${Math.round(note.beat / NEAR)} ${note.key}`;
      const twin = kept.get(place);
      if (twin?.voice === note.voice) kept.set(String(index), note);
      else if (!twin) kept.set(place, note);
      else
        kept.set(place, {
          ...twin,
          length: Math.max(twin.length, note.length),
          stringNumber: twin.stringNumber ?? note.stringNumber,
          marks: { ...note.marks, ...twin.marks },
        });
    });
    return [...kept.values()];
  }

  /** Keeps the marks that the instrument has, by their usual names and within their ranges. */
  private marksFor({ patch: { instrument } }: Player, marks: Marks, exact: boolean): Marks {
    const declared = marksOf(instrument);
    let kept: Marks = {};
    for (const [written, values = []] of Object.entries(marks)) {
      const slur = instrument === 'violin' || (exact && !marks.s) ? 'h' : '';
      const name =
        written === PHRASE_SLUR ? slur : written === 'tr' && values[0] === 1 && declared.has('trb') ? 'trb' : written;
      const mark = declared.get(name);
      if (!mark || values.some(Number.isNaN) || (written === PHRASE_SLUR && marks.s)) continue;
      const { min = 0, max = 0, usual = 0 } = mark.value ?? {};
      const numbers = mark.value
        ? (values.length > 0 ? values : [usual]).map((value) => Math.max(min, Math.min(max, value)))
        : [];
      kept = joinMarks(instrument, kept, { [mark.marks[0]]: numbers });
    }
    return kept;
  }
}
