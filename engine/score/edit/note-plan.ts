// Works out which words an edit of one note changes, in a text that has room for it.
import { InputError } from '../../errors';
import type { Beats } from '../../units';
import { SAME_BEAT } from '../model/grid';
import { joinMarks, type Marks } from '../model/marks';
import { DRUM_KEYS, drumName } from '../model/names';
import type { PieceNote } from '../model/piece';
import type { Range } from '../model/range';
import type { Lane } from '../text/band/form';
import type { Sound } from '../text/band/model';
import { type BandTrack, simpleName } from '../text/band/tracks';
import type { NoteChange, NoteEdit } from './edits';
import { cellFor, gridDrumsOf, withCell } from './grid-cells';
import { LaneDraft, type WrittenNote } from './lane-draft';
import type { Room } from './room';
import type { Exemption } from './same-music';
import { isSameBeat, type Passage, type Rewrite, type Source } from './source';

/** How an edit is carried out, and how its result is known. */
export interface Plan {
  /** Where it may need silent bars to write in, the tidiest first. The last is a lane that is certainly free. */
  readonly rooms: readonly Room[];
  /** Undefined if the text has no room for it. With `only`, nothing is added to another lane. */
  rewrite(source: Source, only?: Room): Rewrite | undefined;
  exemption(after: Source): Exemption | undefined;
}

/** The notes come from a pattern that stands within a bar. */
export class InPhrase extends Error {
  constructor(
    readonly passage: Passage,
    readonly use: Range,
  ) {
    super();
  }
}

type Wanted = WrittenNote & { readonly beat: Beats; readonly length: Beats };

const HIGHEST_FRET = 20;

const soundsOf = ({ layer }: Passage): Sound[] => layer.items.filter((item) => item.kind === 'sound');
const holds = ({ start, end }: Passage, beat: Beats): boolean => beat > start - SAME_BEAT && beat < end - SAME_BEAT;

function noteAt(source: Source, track: string, beat: Beats, key: number): PieceNote | undefined {
  return source.notesOf(track).findLast((note) => note.key === key && isSameBeat(note.beat, beat));
}

function changed(track: BandTrack, note: WrittenNote, { key = note.key, string, marks = {} }: NoteChange): WrittenNote {
  const added = Object.entries(marks).flatMap(([name, values]) => (values ? [[name, values] as const] : []));
  const kept = Object.entries(note.marks).filter(([name]) => marks[name] !== null);
  const fret = note.string === undefined ? NaN : key - track.openKeys[note.string];
  const own = key === note.key || (fret >= 0 && fret <= HIGHEST_FRET) ? note.string : undefined;
  return {
    key,
    string: string === undefined ? own : (string ?? undefined),
    marks: joinMarks(track.instrument.id, Object.fromEntries(kept), Object.fromEntries(added)),
  };
}

/** The drum whose line a passage is. A pattern's line is known only by its strokes, or by its head. */
function drumOf(source: Source, passage: Passage): number | undefined {
  const { lane, layer } = passage;
  if (layer.kind !== 'grid') return undefined;
  const line = source.plain.slice(source.plain.lastIndexOf('\n', layer.range.from) + 1, layer.range.from);
  const key = soundsOf(passage).find(({ notes }) => notes.length > 0)?.notes[0].key;
  const named = DRUM_KEYS.get(simpleName(/^\s*pattern +\S+ +([^\s:=]+)/i.exec(line)?.[1] ?? lane.name));
  return named ?? (key === undefined ? undefined : gridDrumsOf(key)[0]);
}

class Drafts {
  private readonly drafts = new Map<string, LaneDraft>();

  constructor(
    private readonly source: Source,
    private readonly passages: readonly Passage[],
  ) {}

  /** Of the lane's own lines, or of the pattern that a passage comes from. Repeated text counts once, at its nearest. */
  of(passage: Passage): LaneDraft {
    const patternOf = ({ layer: { use } }: Passage): number =>
      use && this.source.plain[use.from] !== '%' ? use.from : -1;
    const name = `${passage.lane.voice} ${patternOf(passage)}`;
    const known = this.drafts.get(name);
    if (known) return known;
    const distance = ({ bar }: Passage): number => Math.abs(bar - passage.bar);
    const nearest = new Map<number, Passage>();
    for (const other of this.passages) {
      if (other.lane !== passage.lane || other.layer.kind !== 'notes' || other.layer.length === 0) continue;
      const rival = nearest.get(other.layer.range.from);
      if (patternOf(other) === patternOf(passage) && (!rival || distance(other) < distance(rival)))
        nearest.set(other.layer.range.from, other);
    }
    const inText = [...nearest.values()].sort((first, second) => first.layer.range.from - second.layer.range.from);
    const draft = new LaneDraft(this.source, inText);
    this.drafts.set(name, draft);
    return draft;
  }

  get rewrites(): Rewrite[] {
    return [...this.drafts.values()].map((draft) => draft.rewrite());
  }
}

export class NotePlan implements Plan {
  readonly rooms: Room[] = [];
  private readonly old: PieceNote | undefined;
  /** Undefined for a note that is taken out. */
  private readonly wanted: Wanted | undefined;
  private readonly change: NoteChange;
  private readonly isInPlace: boolean;

  constructor(
    source: Source,
    private readonly edit: Exclude<NoteEdit, { kind: 'chords' }>,
  ) {
    const track = source.track(edit.track);
    const old = (this.old = edit.kind === 'add' ? undefined : noteAt(source, edit.track, edit.beat, edit.key));
    if (edit.kind !== 'add' && !old) throw new InputError('That note is no longer there.');
    const change = (this.change = edit.kind === 'change' ? edit.to : {});
    if (edit.kind === 'add') this.wanted = { ...edit, marks: edit.marks ?? {} };
    else if (edit.kind === 'change' && old)
      this.wanted = {
        ...changed(track, old, change),
        beat: change.beat ?? old.beat,
        length: change.length ?? old.length,
      };
    const { wanted } = this;
    this.isInPlace = !!old && (!wanted || (isSameBeat(wanted.beat, old.beat) && isSameBeat(wanted.length, old.length)));
    if (!wanted) return;
    if (wanted.string !== undefined && !(wanted.key >= track.openKeys[wanted.string]))
      throw new InputError('That string cannot play that note.');
    const rival = noteAt(source, edit.track, wanted.beat, wanted.key);
    if (rival && rival !== old) throw new InputError('That note is there already.');
    const first = source.barAt(wanted.beat);
    const last = Math.max(first, source.barAt(wanted.beat + wanted.length - 2 * SAME_BEAT));
    const drum = gridDrumsOf(wanted.key)[0];
    const line = track.isKit && cellFor(wanted.key, wanted.marks, drum) ? drumName(drum) : undefined;
    const lanes = [...new Set(source.passagesOf(edit.track).map(({ lane }) => lane))];
    const named = (lane: string, silence: string): Room => ({
      track: track.name,
      lane,
      first,
      last: silence === '-' ? first : last,
      silence,
    });
    if (line)
      this.rooms.push(named(lanes.find(({ name }) => DRUM_KEYS.get(simpleName(name)) === drum)?.name ?? line, '-'));
    const isOfNotes = ({ name }: Lane): boolean =>
      simpleName(name) !== 'chords' && !(track.isKit && DRUM_KEYS.has(simpleName(name)));
    const names = new Set([...lanes.filter(isOfNotes).map(({ name }) => name), '']);
    let spare = 2;
    while (source.band.placed.some(({ lane }) => lane?.track === track && lane.name === `voice${spare}`)) spare++;
    if (!line) for (const name of names) this.rooms.push(named(name, 'r'));
    this.rooms.push(named(`voice${spare}`, 'r'));
  }

  rewrite(source: Source, only?: Room): Rewrite | undefined {
    const { edit, old, wanted } = this;
    const track = source.track(edit.track);
    const passages = source.passagesOf(edit.track);
    const drafts = new Drafts(source, passages);
    const rewrites: (Rewrite | undefined)[] = [];
    let [written, home]: [WrittenNote | undefined, Passage | undefined] = [wanted, undefined];
    if (old) {
      const range = noteAt(source, edit.track, old.beat, old.key)?.range;
      const writes = (sound: Sound): boolean =>
        [...sound.notes, sound.chord].some((note) => note?.range.from === range?.from);
      home = passages.find((passage) => holds(passage, old.beat) && soundsOf(passage).some(writes));
      if (!home) return undefined;
      if (soundsOf(home).find(writes)?.chord)
        throw new InputError('This note comes from a chord symbol. Change the chord above the bar.');
      const drum = drumOf(source, home);
      const stays = this.isInPlace && wanted;
      if (drum !== undefined) {
        const sign =
          stays && gridDrumsOf(wanted.key).includes(drum) ? cellFor(wanted.key, wanted.marks, drum) : undefined;
        if (sign) return withCell(source, home, old.beat, sign);
        rewrites.push(withCell(source, home, old.beat, '-'));
      } else {
        const draft = this.draftOf(drafts, home, old);
        const removal = Object.fromEntries(Object.keys(this.change.marks ?? {}).map((name) => [name, null]));
        const own = draft.replace(old, (note, isFirst) =>
          stays ? changed(track, note, isFirst ? this.change : { ...this.change, marks: removal }) : undefined,
        );
        if (!own) return undefined;
        written = wanted && !stays ? changed(track, own, this.change) : undefined;
      }
    }
    if (wanted && written) {
      const places = passages
        .filter((passage) => holds(passage, wanted.beat) && passage.layer.length > 0)
        .filter(({ lane }) => !only || simpleName(lane.name) === simpleName(only.lane))
        .sort((first, second) => Number(second.lane === home?.lane) - Number(first.lane === home?.lane));
      const cell = this.inGrid(source, places, written);
      const note = written;
      const fits = (passage: Passage): boolean =>
        passage.layer.kind === 'notes' &&
        this.draftOf(drafts, passage, wanted).insert(wanted.beat, wanted.length, note);
      const wantsGrid = !only && this.rooms[0].silence === '-';
      if (cell) rewrites.push(cell);
      else if ((wantsGrid && !places.every(({ layer }) => layer.kind === 'notes')) || !places.some(fits))
        return undefined;
    }
    const all = [...rewrites, ...drafts.rewrites];
    if (!all.every((each) => each !== undefined)) return undefined;
    return { changes: all.flatMap(({ changes }) => changes), touched: all.flatMap(({ touched }) => touched) };
  }

  exemption(after: Source): Exemption | undefined {
    const { edit, old, wanted } = this;
    const made = wanted && noteAt(after, edit.track, wanted.beat, wanted.key);
    if (wanted) {
      const asked: Marks | NonNullable<NoteChange['marks']> =
        edit.kind === 'add' ? wanted.marks : (this.change.marks ?? {});
      const hasMarks = Object.entries(asked).every(
        ([name, values]) => String(made?.marks[name] ?? null) === String(values),
      );
      const hasLength = after.track(edit.track).isKit || isSameBeat(made?.length ?? NaN, wanted.length);
      if (!made || !hasMarks || !hasLength || made.string !== wanted.string) return undefined;
    }
    return (_, note) => note === old || note === made;
  }

  private draftOf(drafts: Drafts, passage: Passage, { beat, length }: { beat: Beats; length: Beats }): LaneDraft {
    const draft = drafts.of(passage);
    const phrase = draft.phraseIn(beat, beat + length);
    if (phrase) throw new InPhrase(phrase.passage, phrase.use);
    return draft;
  }

  private inGrid(source: Source, places: readonly Passage[], { key, marks }: WrittenNote): Rewrite | undefined {
    const beat = this.wanted?.beat ?? 0;
    for (const passage of places) {
      const drum = drumOf(source, passage);
      const sign = drum !== undefined && gridDrumsOf(key).includes(drum) ? cellFor(key, marks, drum) : undefined;
      const rewrite = sign === undefined ? undefined : withCell(source, passage, beat, sign);
      if (rewrite) return rewrite;
    }
    return undefined;
  }
}
