// Gives the bars their lengths, checks each against its metre, and puts what they hold in its place.
import type { Beats } from '../../../units';
import { type Chord, type ChordNote, voice } from '../../model/chords';
import { withFermatas } from '../../model/fermatas';
import { type Bar, COMMON_TIME, endOf, lengthOfMetre, SAME_BEAT } from '../../model/grid';
import { applyLoudness, type LoudnessSign } from '../../model/hairpins';
import { joinMarks, type Marks } from '../../model/marks';
import { byBeat, type Fermata, type Piece, type PieceNote } from '../../model/piece';
import type { Range } from '../../model/range';
import type { Diagnostics } from '../syntax/diagnostics';
import { controlsOf, type PlacedChange, temposOf } from './automation';
import type { Form, Lane, PlacedBar } from './form';
import type { BarSetting, Budget, Change, Item, Layer, LineNote, Sound } from './model';
import { strumsOf } from './strumming';
import type { BandTrack } from './tracks';

/** Raw gestures, still as text. */
export interface PlacedGesture {
  readonly beat: Beats;
  readonly range: Range;
}

interface TrackContents {
  readonly notes: PieceNote[];
  readonly signs: LoudnessSign[];
  readonly changes: PlacedChange[];
  readonly mixChanges: PlacedChange[];
  readonly gestures: PlacedGesture[];
  readonly shapes: Map<string, ChordNote[]>;
  readonly symbols: { readonly beat: Beats; readonly chord: Chord }[];
}

/** What is in force in a lane. */
interface LaneState {
  marks: Marks;
  strum: string;
  /** Notes whose ties wait for their other ends. */
  ties: { readonly note: PieceNote; readonly range: Range }[];
}

/** In the items of the budget. */
const SHAPE_COST = 500;

function barsOf({ placed }: Form, end: number): Bar[] {
  const settings = new Map<number, BarSetting>();
  for (const { index, bar } of placed) {
    for (const { items } of bar)
      for (const item of items) if (item.kind === 'bar') settings.set(index, { ...settings.get(index), ...item });
  }
  const bars: Bar[] = [];
  let current: BarSetting = { kind: 'bar' };
  for (let index = 0; index < end; index++) {
    current = { ...current, pickup: undefined, ...settings.get(index) };
    const { metre = COMMON_TIME, pickup, fifths, swing } = current;
    bars.push({
      ...metre,
      start: endOf(bars),
      length: pickup ?? lengthOfMetre(metre),
      fifths,
      swing: swing ?? undefined,
    });
  }
  return bars;
}

function counted(beats: Beats, { unit }: Bar): string {
  return String(Number(((beats * unit) / 4).toFixed(3)));
}

export class Layout {
  readonly piece: Piece;
  readonly opening: readonly Bar[];
  /** For each track of the piece. */
  readonly played: readonly ({ readonly track: BandTrack } & Pick<
    TrackContents,
    'gestures' | 'mixChanges' | 'signs' | 'symbols'
  >)[];
  readonly masterChanges: PlacedChange[] = [];
  /** Where the text of each bar is, with the bar's number from 0. */
  readonly barTexts: (Range & { readonly index: number })[] = [];
  private readonly bars: readonly Bar[];
  private readonly contents = new Map<BandTrack, TrackContents>();
  private readonly states = new Map<Lane, LaneState>();
  private readonly fermatas: Fermata[] = [];
  private readonly tempoChanges: PlacedChange[] = [];

  constructor(
    form: Form,
    private readonly diagnostics: Diagnostics,
    private readonly budget: Budget,
  ) {
    const bars = (this.bars = barsOf(form, form.end));
    this.opening = bars.length > 0 ? bars.slice(0, 1) : barsOf(form, 1);
    const lastOf = new Map(form.placed.map((placed) => [placed.lane, placed]));
    for (const placed of form.placed) this.addBar(placed, lastOf.get(placed.lane) === placed);
    for (const state of this.states.values()) this.dropTies(state.ties);
    const played = [...form.tracks.values()].flatMap((track) => {
      const own = this.contentsOf(track);
      return own.notes.length + own.gestures.length > 0 ? [{ track, ...own }] : [];
    });
    const tracks = played.map(({ track, notes, signs, changes }) => {
      notes.sort(byBeat);
      applyLoudness(notes, signs);
      return {
        name: track.name,
        player: track.player,
        notes,
        signs: signs.toSorted(byBeat),
        controls: controlsOf(track, changes, budget, diagnostics),
      };
    });
    this.played = played;
    const tempos = withFermatas(temposOf(this.tempoChanges, budget), this.fermatas);
    const movements = form.movements.filter(({ bar }, index, all) => bar < (all.at(index + 1)?.bar ?? bars.length));
    this.piece = { title: form.title, bars, ...tempos, tracks, movements };
  }

  private contentsOf(track: BandTrack): TrackContents {
    const known = this.contents.get(track) ?? {
      notes: [],
      signs: [],
      changes: [],
      mixChanges: [],
      gestures: [],
      shapes: new Map(),
      symbols: [],
    };
    this.contents.set(track, known);
    return known;
  }

  private changesLike({ scope, target }: Change, lane: Lane | undefined): PlacedChange[] {
    if (scope === 'master') return this.masterChanges;
    if (!lane || target === 'tempo') return this.tempoChanges;
    return this.contentsOf(lane.track)[scope === 'strip' ? 'mixChanges' : 'changes'];
  }

  private addBar({ index, lane, bar: layers }: PlacedBar, isLast: boolean): void {
    const bar = this.bars.at(index) ?? { ...COMMON_TIME, start: endOf(this.bars), length: lengthOfMetre(COMMON_TIME) };
    for (const layer of layers) {
      if (lane && !layer.unchecked) this.check(layer, bar, index, isLast);
      if (layer.length > 0) this.barTexts.push({ ...layer.range, index });
      const scale = layer.kind === 'notes' ? 1 : bar.length / layer.length;
      let done = 0;
      for (const item of layer.items) {
        const beat = bar.start + (done > 0 ? done * scale : 0);
        if (item.kind === 'sound') done += item.length;
        if (item.kind === 'change') {
          const length = item.ramp === 'bar' ? Math.max(0, bar.start + bar.length - beat) : (item.ramp ?? 0);
          this.changesLike(item, lane).push({ ...item, beat, length });
        } else if (lane) {
          this.addItem(item, lane, beat, scale);
        }
      }
    }
  }

  private check({ kind, length, items, range }: Layer, bar: Bar, index: number, isLast: boolean): void {
    const { diagnostics } = this;
    const isPickup = Math.abs(bar.length - lengthOfMetre(bar)) > SAME_BEAT;
    if (kind === 'grid' && !isPickup && length % bar.count !== 0 && bar.count % length !== 0) {
      diagnostics.error(
        'bar',
        range,
        `bar ${index + 1} has ${length} cells, which ${bar.count} beats cannot share. Give it ${[1, 2, 3, 4].map((each) => each * bar.count).join(', ')} or so.`,
      );
    }
    const sounds = items.filter((item) => item.kind === 'sound');
    if (kind !== 'notes' || (sounds.length === 1 && sounds[0].fillsBar)) return;
    const room = `${counted(length, bar)} beats, and ${isPickup ? 'this pickup' : `${bar.count}/${bar.unit}`} has ${counted(bar.length, bar)}`;
    if (length > bar.length + SAME_BEAT) {
      diagnostics.error(
        'bar',
        range,
        `bar ${index + 1} is too long: it has ${room}. Shorten it, or tie a note over the bar line with ~.`,
      );
    } else if (
      length < bar.length - SAME_BEAT &&
      !isLast &&
      sounds.some(({ notes, chord }) => chord ?? notes.length > 0)
    ) {
      const pickup = index === 0 ? ' For an upbeat, write a line such as pickup 1/4 above it.' : '';
      diagnostics.warn('bar', range, `bar ${index + 1} is short: it has ${room}. A rest fills it.${pickup}`);
    }
  }

  private addItem(item: Item, lane: Lane, beat: Beats, scale: number): void {
    const state = this.states.get(lane) ?? { marks: {}, strum: '', ties: [] };
    this.states.set(lane, state);
    const contents = this.contentsOf(lane.track);
    if (item.kind === 'sound') {
      const [percent] = item.fermata ?? state.marks.fermata ?? [];
      if (percent) this.fermatas.push({ beat, length: item.length * scale, percent });
      this.addSound(item, lane, state, beat, item.length * scale);
    } else if (item.kind === 'loudness') {
      contents.signs.push({ beat, sign: item.sign });
      state.marks = Object.fromEntries(Object.entries(state.marks).filter(([name]) => name !== 'v'));
    } else if (item.kind === 'marks') {
      state.marks = joinMarks(lane.track.instrument.id, item.afresh ? {} : state.marks, item.marks);
    } else if (item.kind === 'strum') {
      state.strum = item.cells;
    } else if (item.kind === 'gesture') {
      this.budget.spend((item.range.to - item.range.from) / 8, item.range);
      contents.gestures.push({ beat, range: item.range });
    }
  }

  private addSound({ notes, chord }: Sound, lane: Lane, state: LaneState, beat: Beats, length: Beats): void {
    if (!chord) {
      if (notes.length > 0) this.addNotes(notes, lane, state, beat, length);
      return;
    }
    const { instrument, openKeys, range } = lane.track;
    const { shapes, symbols } = this.contentsOf(lane.track);
    symbols.push({ beat, chord: chord.symbol });
    const name = JSON.stringify(chord.symbol);
    if (!shapes.has(name)) {
      // The search for a shape is the slow part.
      this.budget.spend(SHAPE_COST, chord.range);
      shapes.set(name, voice(chord.symbol, instrument.id, openKeys, range.lowest));
    }
    const shape = shapes.get(name) ?? [];
    const strummed = state.strum !== '';
    for (const strum of strummed
      ? strumsOf(state.strum, shape, beat, length, this.bars)
      : [{ beat, length, notes: shape, marks: {} }]) {
      this.budget.spend(strum.notes.length, chord.range);
      const marks = joinMarks(instrument.id, strum.marks, chord.marks);
      const written = strum.notes.map((note) => ({
        ...note,
        marks,
        tied: chord.tied && !strummed,
        range: chord.range,
      }));
      this.addNotes(written, lane, state, strum.beat, strum.length);
    }
  }

  private addNotes(written: readonly LineNote[], lane: Lane, state: LaneState, beat: Beats, length: Beats): void {
    const { id } = lane.track.instrument;
    const waiting = length > 0 ? state.ties.splice(0) : [];
    for (const { key, string, marks, tied, range } of written) {
      const at = waiting.findIndex(
        ({ note }) => note.key === key && Math.abs(note.beat + note.length - beat) < SAME_BEAT,
      );
      let note: PieceNote;
      if (at >= 0) {
        [{ note }] = waiting.splice(at, 1);
        note.length += length;
        note.marks = joinMarks(id, note.marks, marks);
      } else {
        note = {
          beat,
          length,
          key,
          velocity: 0,
          string,
          marks: joinMarks(id, state.marks, marks),
          voice: lane.voice,
          range,
        };
        this.contentsOf(lane.track).notes.push(note);
      }
      if (tied) state.ties.push({ note, range });
    }
    this.dropTies(waiting);
  }

  private dropTies(ties: LaneState['ties']): void {
    for (const { range } of ties)
      this.diagnostics.warn(
        'playing',
        range,
        'this tie leads nowhere: the same note must come next. For a slur, write ( and ) round the notes.',
      );
  }
}
