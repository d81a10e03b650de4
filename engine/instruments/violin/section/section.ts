import { foldIntoRange } from '../../../dsp/pitch';
import { RecordList } from '../../../record-list';
import type { ModelContext } from '../../context';
import type { NoteMarks } from '../../note-marks';
import { STRING_COUNT } from '../kernel/layout';
import type { ViolinValues } from '../parameters';
import { highestKeyOf, lowestKeyOf, outOfReach } from '../player/fingering';
import { Hands, type PlayedModel } from '../player/hands';
import { Note, releaseKey } from '../player/note';
import { GROUPS, GROUPS_OF_A_KIND, KINDS } from './members';
import { SectionPlayer } from './section-player';

const PLAYERS_OF_A_KIND = GROUPS_OF_A_KIND * STRING_COUNT;
const MOST_WAITING = 128;
/** Scores for choosing a player. Each outweighs the next, and all outweigh the seconds since the player's last change. */
const LEADS_THERE = 3e6;
const IDLE = 2e6;
const RINGING = 1e6;
const DOUBLING = 1e5;
const CANNOT = -1;

/** Gives each note to several players of the instrument whose part it lies in, and divides them when they run short. */
export class Section {
  /** Kind by kind, lowest first. */
  private readonly players: readonly SectionPlayer[];
  private readonly waiting = new RecordList(MOST_WAITING, () => new Note());
  /** The strings of the basses and of the violins, as the latest note's marks leave them. */
  private readonly basses: Hands;
  private readonly violins: Hands;
  private busy = false;
  /** Whether its players are as `load` leaves them. Most patches never need them. */
  private loaded = false;
  private warnedOfRange = false;
  private warnedOfChord = false;

  constructor(
    model: PlayedModel,
    private readonly context: ModelContext<ViolinValues>,
  ) {
    // A group costs the same however many of its four play, so the players are asked group by group.
    this.players = Array.from({ length: KINDS.length * PLAYERS_OF_A_KIND }, (_, index) => {
      const seat = { member: GROUPS[Math.floor(index / STRING_COUNT)], string: STRING_COUNT + index };
      return new SectionPlayer(model, context, seat);
    });
    this.basses = new Hands(model, context, { member: GROUPS[0], string: 0 });
    this.violins = new Hands(model, context);
  }

  load(): void {
    this.waiting.clear();
    this.busy = this.loaded = this.warnedOfRange = this.warnedOfChord = false;
  }

  update(): void {
    if (this.context.retuned) this.reset();
    if (this.busy) for (const player of this.players) if (player.busy) player.hands.follow();
  }

  noteOn(key: number, velocity: number, marks: NoteMarks): void {
    const { basses, violins, waiting } = this;
    if (marks.handsOff || waiting.full) return;
    basses.marks.copy(marks);
    basses.follow();
    violins.marks.copy(marks);
    violins.follow();
    const wanted = this.context.controls.notes.keyOf(key);
    const lowest = lowestKeyOf(basses.openKeys, basses.harmonics);
    const highest = highestKeyOf(violins.openKeys);
    if (this.busy) for (const player of this.players) if (player.playing && player.note.key === key) player.release();
    for (let index = waiting.length - 1; index >= 0; index--) if (waiting.get(index).key === key) waiting.remove(index);
    const note = waiting.add();
    note.key = key;
    note.soundingKey = foldIntoRange(wanted, lowest, highest) | 0;
    note.velocity = velocity;
    note.marks.copy(marks);
    note.held = true;
    if (note.soundingKey === wanted || this.warnedOfRange) return;
    this.warnedOfRange = true;
    this.context.warn(outOfReach(wanted, lowest, highest));
  }

  noteOff(key: number): void {
    releaseKey(this.waiting, key);
    if (this.busy) for (const { note } of this.players) if (note.key === key) note.held = false;
  }

  releaseAll(): void {
    this.waiting.clear();
    if (this.busy) for (const player of this.players) if (player.playing) player.release();
  }

  reset(): void {
    this.waiting.clear();
    if (this.busy) for (const player of this.players) player.reset();
    this.busy = false;
  }

  act(): void {
    const { waiting } = this;
    this.letGo();
    if (waiting.length === 0) return;
    if (!this.loaded) for (const player of this.players) player.load();
    this.busy = this.loaded = true;
    for (let index = 0; index < waiting.length; index++) this.give(waiting.get(index), index);
    waiting.clear();
    this.letGo();
  }

  tick(): void {
    if (!this.busy) return;
    this.busy = false;
    for (const player of this.players) {
      if (!player.busy) continue;
      player.tick();
      this.busy = true;
    }
  }

  private letGo(): void {
    if (!this.busy || this.context.controls.sustain) return;
    for (const player of this.players) if (player.playing && !player.note.held) player.release();
  }

  private kindFor({ soundingKey }: Note): number {
    const { openKeys, harmonics } = this.violins;
    const above = soundingKey - lowestKeyOf(openKeys, harmonics);
    let kind = KINDS.length - 1;
    while (kind > 0 && above < KINDS[kind].from) kind--;
    return kind;
  }

  /** Its own kind plays it unless all of those have a note to themselves. Then the larger instruments help out. */
  private give(note: Note, index: number): void {
    const { waiting, players } = this;
    const own = this.kindFor(note);
    let kind = own;
    while (kind >= 0 && this.notesOf(kind) === PLAYERS_OF_A_KIND) kind--;
    if (kind < 0 || (kind < own && !this.reaches(kind, note))) {
      kind = own;
      this.dropOldest(kind);
    }
    let coming = 0;
    let free = 0;
    for (let later = index; later < waiting.length; later++) if (this.kindFor(waiting.get(later)) === own) coming++;
    for (let seat = kind * PLAYERS_OF_A_KIND; seat < (kind + 1) * PLAYERS_OF_A_KIND; seat++)
      if (!players[seat].playing) free++;
    const count = Math.max(1, Math.min(this.context.values.players | 0, (free / coming) | 0));
    for (let rank = 0; rank < count; rank++) this.bestFor(kind, note).take(note, rank, count);
  }

  private reaches(kind: number, { soundingKey }: Note): boolean {
    const { hands } = this.players[kind * PLAYERS_OF_A_KIND];
    hands.follow();
    return soundingKey <= highestKeyOf(hands.openKeys);
  }

  /** How many players of a kind before the `end`th have the same note as this one. */
  private sharing(kind: number, { note }: SectionPlayer, end: number): number {
    let count = 0;
    for (let seat = kind * PLAYERS_OF_A_KIND; seat < end; seat++)
      if (this.players[seat].playing && this.players[seat].note.key === note.key) count++;
    return count;
  }

  private notesOf(kind: number): number {
    let notes = 0;
    for (let seat = kind * PLAYERS_OF_A_KIND; seat < (kind + 1) * PLAYERS_OF_A_KIND; seat++)
      if (this.players[seat].playing && this.sharing(kind, this.players[seat], seat) === 0) notes++;
    return notes;
  }

  private bestFor(kind: number, note: Note): SectionPlayer {
    const end = (kind + 1) * PLAYERS_OF_A_KIND;
    let best = this.players[end - 1];
    let most = CANNOT;
    for (let seat = kind * PLAYERS_OF_A_KIND; seat < end; seat++) {
      const player = this.players[seat];
      const others = player.playing ? this.sharing(kind, player, end) - 1 : 0;
      const joined = note.marks.slurred || this.context.controls.legato || player.hands.values.stroke === 'legato';
      let fitness = Math.min(player.age, DOUBLING / 2);
      if (player.playing) fitness = others > 0 ? others * DOUBLING - fitness : CANNOT;
      else if ((joined || player.hands.values.portamento > 0) && player.leadsTo(note))
        fitness = LEADS_THERE - Math.abs(player.note.soundingKey - note.soundingKey);
      else fitness = player.busy ? RINGING + fitness : IDLE;
      if (fitness <= most) continue;
      most = fitness;
      best = player;
    }
    return best;
  }

  private dropOldest(kind: number): void {
    let oldest = this.players[kind * PLAYERS_OF_A_KIND];
    for (let seat = kind * PLAYERS_OF_A_KIND; seat < (kind + 1) * PLAYERS_OF_A_KIND; seat++)
      if (this.players[seat].age > oldest.age) oldest = this.players[seat];
    oldest.release();
    if (this.warnedOfChord) return;
    this.warnedOfChord = true;
    this.context.warn(
      'The section has too few players for this many notes so close together, and gives up the oldest.',
    );
  }
}
