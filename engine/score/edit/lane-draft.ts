// Changes the notes of one lane, word by word. Words that are not touched keep their spelling and their spaces.
import { OCTAVE } from '../../dsp/pitch';
import type { Difference } from '../../formats/text/difference';
import type { Beats } from '../../units';
import { lengthText, marksText } from '../export/lane-text';
import { SAME_BEAT } from '../model/grid';
import { joinMarks, type Marks } from '../model/marks';
import { drumName, noteName } from '../model/names';
import type { Range } from '../model/range';
import { readEnding, splitWord } from '../text/band/endings';
import type { LineNote, Sound } from '../text/band/model';
import type { BandTrack } from '../text/band/tracks';
import { isSameBeat, type Passage, type Rewrite, type Source } from './source';

/** A note as its own word gives it, without what its lane or a slur adds. */
export interface WrittenNote {
  readonly key: number;
  readonly string?: number;
  readonly marks: Marks;
}

interface Member extends WrittenNote {
  readonly tied: boolean;
  /** How it was spelled, while that still holds. */
  readonly body?: string;
}

/** A note, chord or rest. */
interface Slot {
  readonly passage: Passage;
  /** The slots that one word gives share its range. A bar's unwritten rest has an empty one. */
  range: Range;
  readonly sound: Sound | undefined;
  beat: Beats;
  length: Beats;
  /** What its tuplets multiply its written length by. */
  readonly ratio: number;
  /** Undefined while it is as the text has it. */
  members: Member[] | undefined;
}

const NOT_A_MARK = /:[\d/.]*t?|~|\*\d+/g;
const BARE = /^[A-G](#{1,2}|b{1,2}|n|)(?=@|$)/;
const PLAIN_LENGTHS = [4, 3, 2, 1.5, 1, 0.75, 0.5, 0.375, 0.25, 0.125];

export function noteBody({ key, string, marks }: WrittenNote, track: BandTrack, fifths?: number): string {
  const name = (track.isKit ? drumName(key) : undefined) ?? noteName(key, fifths);
  if (string === undefined) return name;
  const byFret = !marks.harm && track.instrument.id !== 'violin';
  return `${byFret ? key - track.openKeys[string] : name}@${track.stringNames[string]}`;
}

/** Gives each note's body and marks as a word, or as a chord. */
export function soundText(notes: readonly { body: string; marks: string; tied: boolean }[], length: string): string {
  if (notes.length === 0) return `r${length}`;
  const endings = notes.map(({ marks, tied }) => marks + (tied ? '~' : ''));
  if (notes.length === 1) return notes[0].body + length + endings[0];
  if (endings.every((each) => each === endings[0]))
    return `[${notes.map(({ body }) => body).join(' ')}]${length}${endings[0]}`;
  return `[${notes.map(({ body }, index) => body + endings[index]).join(' ')}]${length}`;
}

/** A rest of five sixteenths reads better as two. */
function restLengths(length: Beats): Beats[] {
  if (!isSameBeat(length * 8, Math.round(length * 8)) || length > 16) return [length];
  const first = PLAIN_LENGTHS.find((each) => each < length + SAME_BEAT) ?? length;
  return isSameBeat(first, length) ? [length] : [first, ...restLengths(length - first)];
}

function slotsOf(passage: Passage): Slot[] {
  const { layer, start, end } = passage;
  const sounds = layer.items.filter((item) => item.kind === 'sound');
  const slots: Slot[] = [];
  let beat = start;
  for (const sound of sounds) {
    const { text = { ...layer.range, length: sound.length }, use, fillsBar } = sound;
    const fills = fillsBar && sounds.length === 1 && !layer.unchecked;
    const length = fills ? end - start : sound.length;
    const ratio = sound.length > 0 ? sound.length / text.length : 1;
    slots.push({ passage, range: use ?? text, sound, beat, length, ratio, members: undefined });
    beat += length;
  }
  const range = { from: layer.range.to, to: layer.range.to };
  if (beat < end - SAME_BEAT)
    slots.push({ passage, range, sound: undefined, beat, length: end - beat, ratio: 1, members: undefined });
  return slots;
}

export class LaneDraft {
  private readonly slots: Slot[];
  private readonly track: BandTrack;

  /** The passages are of one lane, in the order of their text, and none is there twice. */
  constructor(
    private readonly source: Source,
    passages: readonly Passage[],
  ) {
    this.slots = passages.flatMap(slotsOf);
    this.track = passages[0].lane.track;
  }

  /** The pattern's name, if one within a bar plays any of this time. */
  phraseIn(from: Beats, to: Beats): { passage: Passage; use: Range } | undefined {
    const slot = this.during(from, Math.max(to, from + 2 * SAME_BEAT)).find(({ sound }) => sound?.use);
    return slot?.sound?.use && { passage: slot.passage, use: slot.sound.use };
  }

  /** Changes a note through all its ties, or with no result takes it out. Gives what it was. */
  replace(
    { beat, key, length }: { beat: Beats; key: number; length: Beats },
    change: (note: WrittenNote, isFirst: boolean) => WrittenNote | undefined,
  ): WrittenNote | undefined {
    let whole: WrittenNote | undefined;
    const slots =
      length > 0
        ? this.during(beat, beat + length)
        : this.slots.filter((slot) => slot.length === 0 && isSameBeat(slot.beat, beat));
    for (const slot of slots) {
      const members = this.membersOf(slot);
      const member = members.find((each) => each.key === key);
      if (!member) continue;
      const next = change(member, !whole);
      whole = { ...member, ...whole, marks: joinMarks(this.track.instrument.id, whole?.marks ?? {}, member.marks) };
      const { key: newKey = key, string, marks = {} } = next ?? {};
      const isSpelledAlike = newKey === key && string === member.string && !marks.harm === !member.marks.harm;
      const changed = { key: newKey, string, marks, tied: member.tied, body: isSpelledAlike ? member.body : undefined };
      slot.members = members.flatMap((each) => (each !== member ? each : next ? changed : []));
    }
    return whole;
  }

  /** Gives false if the time is neither free, nor exactly that of notes which it can join as a chord. */
  insert(beat: Beats, length: Beats, { key, string, marks }: WrittenNote): boolean {
    const end = beat + length;
    const slots = this.during(beat, end);
    const covered = slots.reduce(
      (sum, slot) => sum + Math.min(end, slot.beat + slot.length) - Math.max(beat, slot.beat),
      0,
    );
    const isFree = (slot: Slot): boolean => !slot.sound?.chord && !slot.sound?.use && this.membersOf(slot).length === 0;
    const canJoin = (slot: Slot, index: number): boolean =>
      slot.beat > beat - SAME_BEAT &&
      slot.beat + slot.length < end + SAME_BEAT &&
      !slot.sound?.use &&
      this.membersOf(slot).length > 0 &&
      this.membersOf(slot).every((each) => each.key !== key && each.tied === index < slots.length - 1);
    if (!isSameBeat(covered, length) || !(slots.every(isFree) || slots.every(canJoin))) return false;
    this.cutAt(beat);
    this.cutAt(end);
    this.during(beat, end).forEach((slot, index, all) => {
      const member = { key, string, marks: index === 0 ? marks : {}, tied: index < all.length - 1 };
      slot.members = [...this.membersOf(slot), member].sort((low, high) => low.key - high.key);
    });
    return true;
  }

  rewrite(): Rewrite {
    this.widenChanges();
    this.mergeNeighbours();
    const changes: Difference[] = [];
    const touched = new Set<Passage>();
    /** The length that the next note would take over, and whether a changed note has just passed its pitch on. */
    let [carried, isStale] = [1, false];
    let near: number | undefined;
    for (const [index, slot] of this.slots.entries()) {
      const { range, members, sound, passage } = slot;
      if (!members) {
        if (!sound || sound.use || range === this.slots[index - 1]?.range) continue;
        const pinned = this.pinned(slot, isStale ? carried : undefined, near);
        changes.push(...pinned);
        if (sound.notes.length > 0) near = undefined;
        const isLone = sound.fillsBar && passage.layer.items.filter(({ kind }) => kind === 'sound').length === 1;
        if (sound.length > 0 && !isLone) [carried, isStale] = [sound.text?.length ?? carried, false];
        continue;
      }
      touched.add(passage);
      const follows = this.slots[index - 1]?.passage === passage;
      const lengths =
        members.length === 0 && slot.length > 0 ? restLengths(slot.length / slot.ratio) : [slot.length / slot.ratio];
      const words = lengths.flatMap((length, piece) => {
        if (length === 0) return members.length > 0 ? this.textOf(slot, members, '') : [];
        const isAsWritten = sound?.text?.length === length && !sound.fillsBar && range !== this.slots[index - 1]?.range;
        const wasStated = this.source.slice(range).includes(':');
        // A length may also stand alone among the marks, so there it is stated again.
        const mayGoWithout =
          isAsWritten && (sound.notes.length > 0 || !wasStated)
            ? !wasStated
            : piece > 0 || (follows && (isStale || passage.layer.items.every(({ kind }) => kind !== 'marks')));
        const goesWithout = mayGoWithout && isSameBeat(length, carried);
        [carried, isStale] = [length, true];
        return this.textOf(slot, members, goesWithout ? '' : `:${lengthText(length)}`);
      });
      near = members.at(0)?.key ?? near ?? (sound?.notes.length ? NaN : undefined);
      const last = changes.at(-1);
      if (last && range === this.slots[index - 1]?.range)
        changes[changes.length - 1] = { ...last, insert: [last.insert, ...words].join(' ') };
      else
        changes.push({
          from: range.from,
          to: range.to,
          insert: (range.from === range.to ? ' ' : '') + words.join(' '),
        });
    }
    return { changes, touched: [...touched] };
  }

  private during(from: Beats, to: Beats): Slot[] {
    return this.slots
      .filter(({ beat, length }) => length > 0 && beat < to - SAME_BEAT && beat + length > from + SAME_BEAT)
      .sort((first, second) => first.beat - second.beat);
  }

  private membersOf({ members, sound, range }: Slot): Member[] {
    if (members || !sound || sound.use) return members ?? [];
    const text = this.source.slice(range);
    const shared = text.startsWith('[') ? text.slice(text.lastIndexOf(']') + 1) : '';
    return sound.notes.map(({ key, string, tied, range: word }: LineNote) => {
      const [body, ending] = splitWord(this.source.slice(word));
      const { marks } = readEnding((shared + ending).replace(NOT_A_MARK, ''), this.track.instrument.id);
      if (/^x(@|$)/i.test(body)) return { key, string, tied, marks: { ...marks, x: [] } };
      return { key, string, tied, marks, body: BARE.test(body) ? undefined : body };
    });
  }

  private cutAt(beat: Beats): void {
    const index = this.slots.findIndex(
      (slot) => slot.beat < beat - SAME_BEAT && slot.beat + slot.length > beat + SAME_BEAT,
    );
    if (index < 0) return;
    const slot = this.slots[index];
    const [before, after] = [beat - slot.beat, slot.beat + slot.length - beat];
    this.slots.splice(
      index,
      1,
      { ...slot, length: before, members: [] },
      { ...slot, beat, length: after, members: [] },
    );
  }

  /** A word with a count is written out whole if any of its notes changes. */
  private widenChanges(): void {
    const ranges = new Set(this.slots.filter(({ members }) => members).map(({ range }) => range.from));
    for (const [index, slot] of this.slots.entries()) {
      if (!ranges.has(slot.range.from)) continue;
      slot.members = this.membersOf(slot);
      if (this.slots[index - 1]?.range.from === slot.range.from) slot.range = this.slots[index - 1].range;
    }
  }

  /** Rests, and the pieces of one tied note, become one word where only spaces part them. */
  private mergeNeighbours(): void {
    for (let index = 1; index < this.slots.length; index++) {
      const [before, after] = [this.slots[index - 1], this.slots[index]];
      if (!(before.members ?? after.members) || before.passage !== after.passage) continue;
      const isBorrowed = [before, after].some(({ sound }) => sound?.use ?? sound?.chord);
      const isCounted = [before, after].some((slot) => !slot.members && this.source.slice(slot.range).includes('*'));
      const gap = before.range === after.range ? '' : this.source.text.slice(before.range.to, after.range.from);
      if (isBorrowed || isCounted || gap.trim() !== '' || before.length === 0 || after.length === 0) continue;
      const [first, second] = [this.membersOf(before), this.membersOf(after)];
      const goesOn = ({ key, tied }: Member, at: number): boolean =>
        tied && second[at].key === key && Object.keys(second[at].marks).length === 0;
      if (first.length !== second.length || !first.every(goesOn) || (first.length > 0 && !after.members)) continue;
      const [old, whole] = [[before.range, after.range], { from: before.range.from, to: after.range.to }];
      for (const slot of this.slots) if (old.includes(slot.range)) slot.range = whole;
      before.members = first.map((member, at) => ({ ...member, tied: second[at].tied }));
      before.length += after.length;
      this.slots.splice(index--, 1);
    }
  }

  private textOf({ passage }: Slot, members: readonly Member[], length: string): string {
    const { fifths } = this.source.band.piece.bars[passage.bar];
    const notes = members.map((member) => ({
      body: member.body ?? noteBody(member, this.track, fifths),
      marks: marksText(member.marks),
      tied: member.tied,
    }));
    return soundText(notes, length);
  }

  /** Spells out the length or the octave that an unchanged word took from a note that has changed. */
  private pinned({ sound, range, passage }: Slot, carried: Beats | undefined, near: number | undefined): Difference[] {
    if (!sound?.text || (carried === undefined && near === undefined)) return [];
    const changes: Difference[] = [];
    const [text, first] = [this.source.slice(range), sound.notes.at(0)];
    if (first && near !== undefined && !(Math.abs(first.key - near) < OCTAVE / 2)) {
      const [body] = splitWord(this.source.slice(first.range));
      const name = noteName(first.key);
      const bare = BARE.exec(body)?.[0];
      const spelled = bare && (/^(Cb|B#)/.test(bare) ? name : bare + name.replace(/^[A-G][#b]?/, ''));
      const { from } = first.range;
      if (bare && spelled) changes.push({ from, to: from + bare.length, insert: spelled });
    }
    const isLone = sound.fillsBar && passage.layer.items.filter(({ kind }) => kind === 'sound').length === 1;
    if (carried === undefined || isLone || sound.length === 0 || text.includes(':')) return changes;
    if (isSameBeat(carried, sound.text.length)) return changes;
    const closing = Math.max(text.lastIndexOf(']'), text.lastIndexOf('"'));
    const at = range.from + (closing > 0 ? closing + 1 : splitWord(text)[0].length);
    return [...changes, { from: at, to: at, insert: `:${lengthText(sound.text.length)}` }];
  }
}
