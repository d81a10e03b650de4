// One part of a notation file on its way to being a track: its ties are joined, and it is given an instrument.
import { keyName } from '../../dsp/pitch';
import { plainName } from '../../formats/text/plain';
import { groupBy } from '../../group-by';
import { TECHNIQUES } from '../../instruments/techniques';
import type { ParameterValues } from '../../patches/parameters';
import type { Beats } from '../../units';
import { drumKeysOf, effectOf, isNamedKit, nameFor, type Part, roleOf } from '../model/casting';
import { castTrack, spanOf, TREMOLO_STRINGS } from '../model/general-midi';
import { applyLoudness, closedSigns, endOfNotes, type LoudnessSign } from '../model/hairpins';
import { DYNAMICS, type Marks, marksFor } from '../model/marks';
import { openKeysIn } from '../model/names';
import { IgnoredMarks, notesOmitted, type Omission } from '../model/omissions';
import {
  byBeat,
  type PatchFinder,
  type PieceControl,
  type PieceNote,
  type PieceTrack,
  type Player,
  type Role,
  valuesOf,
} from '../model/piece';
import { programNamed } from '../model/program-names';
import { accepts } from '../perform/fit-events';
import type { Restored } from './play-order';
import { checkNoteCount } from './limits';

export interface ImportedNote extends PieceNote {
  /** From 1 for the highest string, as tablature counts. */
  readonly stringNumber?: number;
  /** It is the far end of a tie. */
  readonly continues: boolean;
  /** Where the part has changed its sound. */
  readonly program?: number;
}

export interface PartFacts {
  readonly name: string;
  readonly program: number | undefined;
  readonly percussion: boolean;
  /** From the lowest string, without the capo. */
  readonly tuning: readonly number[];
  readonly capo: number;
  readonly muted?: boolean;
}

/** A slur of notation, which is a bowing or a hammer-on only on the instrument that it was written for. */
export const PHRASE_SLUR = 'slur';

export const RESTORED_LOUDNESS: Restored<LoudnessSign> = {
  subjectOf: ({ sign }) => (typeof sign === 'number' ? 'dynamic' : undefined),
  initial: [{ beat: 0, sign: DYNAMICS.mf }],
};

/** What the summary calls the marks that an instrument may lack. */
const MARK_NAMES = new Map(
  Object.values(TECHNIQUES)
    .flat()
    .reverse()
    .map(({ marks, name }) => [marks[0], name.replace(/ (with|from) .*/, '').toLowerCase()]),
);
const HIGHEST_BASS_STRING = 50;
const HEARD_OVER_A_TIE = ['vib', 'fall', 'tr', 'trem', 'lateturn'];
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
  const { b: after, ...others } = second.marks;
  const kept = Object.entries(others).filter(([name]) => HEARD_OVER_A_TIE.includes(name));
  const bend =
    (before ?? after) && evenBend([...spread(before ?? [0, 0], 0, share), ...(after ? spread(after, share, 1) : [])]);
  first.marks = { ...first.marks, ...(bend && { b: bend }), ...Object.fromEntries(kept) };
  first.length += second.length;
}

/** The violin's own tremolo and trills are ways of bowing, so other strokes and intervals are counted out. */
function bowedMarks(marks: Marks): Marks {
  const { tr, trem, [PHRASE_SLUR]: slur, ...others } = marks;
  const bowed = !marks.pizz && !marks.legno;
  const trill = tr && (bowed && tr[0] === 2 ? { tr } : bowed && tr[0] === 1 ? { trb: [] } : { alt: tr });
  return { ...(slur && !marks.s && { h: [] }), ...others, ...trill, ...(trem && (bowed ? { trem } : { rep: trem })) };
}

export class ImportedPart {
  private readonly notes: ImportedNote[] = [];
  /** The latest notes of each key. */
  private readonly latest = new Map<number, ImportedNote[]>();
  private unplaced = 0;

  constructor(
    private readonly facts: PartFacts,
    private readonly ignored = new IgnoredMarks(),
  ) {}

  add(note: ImportedNote): void {
    if (!(note.key >= 0 && note.key <= 127 && (note.length > 0 || note.marks.grace) && note.beat >= 0)) {
      this.unplaced++;
      return;
    }
    const recent = this.latest.get(note.key) ?? [];
    const origin = note.continues
      ? recent.find(({ beat, length }) => length > 0 && Math.abs(beat + length - note.beat) < NEAR)
      : undefined;
    if (origin) {
      joinTied(origin, note);
      return;
    }
    checkNoteCount(this.notes.push(note));
    this.latest.set(note.key, [note, ...recent.slice(0, 31)]);
  }

  /** One track for each instrument that plays some of its notes. What is left out is added to `omissions`. */
  finish(
    written: readonly LoudnessSign[],
    controls: readonly PieceControl[],
    findPatch: PatchFinder,
    omissions: Omission[],
  ): PieceTrack[] {
    const all = this.withoutDoubles();
    const first = this.partFor(undefined);
    const name = nameFor(first.name, roleOf(first));
    const tracks: PieceTrack[] = [];
    const sounds = new Map<string, { part: Part; notes: ImportedNote[] }>();
    for (const [program, notes] of groupBy(all, (note) => note.program)) {
      const part = this.partFor(program);
      const sound = effectOf(part) ?? (drumKeysOf(part) ? String(part.program) : roleOf(part).patch);
      const own =
        part.program === TREMOLO_STRINGS
          ? notes.map((note) => ({ ...note, marks: { trem: [32], ...note.marks } }))
          : notes;
      sounds.set(sound, {
        part: sounds.get(sound)?.part ?? part,
        notes: [...(sounds.get(sound)?.notes ?? []), ...own],
      });
    }
    for (const { part, notes } of sounds.values()) {
      const effect = effectOf(part);
      if (effect) {
        omissions.push(...notesOmitted(name, 'dropped', notes.length, `left out, since nothing plays ${effect}`));
        continue;
      }
      const track = this.trackOf(part, notes.sort(byBeat), findPatch);
      const signs = closedSigns(written, endOfNotes(track.notes));
      applyLoudness(track.notes, signs);
      const fullName = tracks.length === 0 ? name : `${name} (${track.role.instrument})`;
      tracks.push({ ...track, name: fullName, signs, controls: controls.toSorted(byBeat), muted: this.facts.muted });
    }
    omissions.push(
      ...notesOmitted(name, 'dropped', this.unplaced, 'left out, for lack of a length or of a pitch that MIDI has'),
      ...notesOmitted(name, 'merged', this.notes.length - all.length, 'in unison with another voice, and played once'),
      ...this.ignored.omissions(name),
    );
    return tracks;
  }

  private partFor(changedTo: number | undefined): Part {
    const name = plainName(this.facts.name);
    const program = changedTo ?? this.facts.program ?? programNamed(name) ?? this.programOfStrings();
    return { name, program, percussion: this.facts.percussion || isNamedKit({ name, program }) };
  }

  private trackOf(
    part: Part,
    written: readonly ImportedNote[],
    findPatch: PatchFinder,
  ): Pick<PieceTrack, 'player' | 'notes'> & { role: Role } {
    const { tuning, capo } = this.facts;
    const drumKeyOf = drumKeysOf(part);
    const cast = roleOf({ ...part, span: spanOf(written.map(({ key }) => key)) });
    const exact = cast.standsFor.length === 0;
    // Tablature is played on its strings, whatever the sound.
    const isTablature = !exact && !drumKeyOf && tuning.length > 0 && !cast.patch.includes('section');
    const patch = isTablature ? castTrack({ program: this.programOfStrings(), percussion: false }).patch : cast.patch;
    const player = this.playerFor(patch, findPatch);
    const values = valuesOf(player);
    const openKeys = openKeysIn(values);
    const stringsFit = tuning.length === 0 ? exact : tuning.map((key) => key + capo).join() === openKeys.join();
    const frets = Number((values as Partial<ParameterValues>).frets ?? MOST_FRETS);
    const notes = written.map(({ stringNumber = NaN, beat, length, key, velocity, voice, marks }): PieceNote => {
      const string = openKeys.length - stringNumber;
      const fret = key - openKeys[string];
      const reaches = stringsFit && fret >= 0 && (fret <= frets || marks.harm !== undefined);
      return {
        beat,
        length,
        key: drumKeyOf?.(key) ?? key,
        velocity,
        voice,
        string: reaches ? string : undefined,
        marks: this.marksFor(player, marks, exact),
      };
    });
    return { player, notes, role: { ...cast, patch } };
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
    const wanted: ParameterValues =
      percussion || id.includes('section')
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

  private marksFor({ patch: { instrument, parameters } }: Player, marks: Marks, exact: boolean): Marks {
    const { [PHRASE_SLUR]: slur, ...others } = marks;
    const plucks = parameters.stroke === 'pizzicato' && (marks.trem ?? marks.tr) && { pizz: [] };
    const fitted =
      instrument === 'violin'
        ? bowedMarks({ ...marks, ...plucks })
        : { ...(slur && exact && !marks.s && instrument !== 'drums' && { h: [] }), ...others };
    return marksFor(instrument, fitted, (name) => this.ignored.add(MARK_NAMES.get(name) ?? name));
  }
}
