// Random edits of a looping score, by typing and by the piano roll.
import type { Roll } from '../../../engine/score/edit/views';
import type { Update } from '../../protocol';
import type { TextChange } from '../../score/protocol';
import type { Dice } from './dice';
import type { SoakWindow } from './window';

type NoteEdit = Extract<TextChange, { what: 'notes' }>['edits'][number];

const BARS = 4;
/** Each track's patch, and its line after its name. */
const TRACKS = {
  slap: ['modal-bass/slap', ': | E1:8!t r E2!pop r r:2 | r:1 | A1:8!t r A2!pop r r:2 | r:1 |'],
  finger: ['waveguide-bass/finger', ': | r:1 | G1:4 B1 D2 B1 | r:1 | C2:2 D2 |'],
  acoustic: ['guitar/steel', ' chords: | strum=D-DU-UDU Em | G | Am | C D |'],
  electric: ['electric-guitar/crunch', ': | r:2 [E2 B2]:4!pm r | r:2 G3:4!b=2 r | r:2 [A2 E3]:2 | r:2 D4!vib |'],
  fiddle: ['violin/arco', ': | B4:2 (A4:4 G4) | D5:1 | C5:2 (B4:4 A4) | G4:2 F#4 |'],
  kit: ['drums/kit', ': | kick:4 snare kick snare | [kick hat]:2 snare | kick:4 snare kick snare | floor:2 crash |'],
};
/** The set has every instrument already, and with more than this a small computer could not play both. */
const TRACKS_AT_ONCE = 3;
/** An error, which stands until the next edit. */
const SLIP = '\nviolin: | H4:3 (\n';
const EDITS_EACH_SECOND = 0.5;
const TEMPOS = { slowest: 80, span: 80 };
const OPTIONS = { loop: true, follow: false, quantise: 16, countIn: 0 } as const;

export class ScoreMonkey {
  /** How many of the piano roll's edits were written into the text. */
  noteEdits = 0;
  private typings = 0;
  private rounds = 0;
  private tracks: string[] = [];
  private firstText = '';

  constructor(
    private readonly window: SoakWindow,
    private readonly dice: Dice,
  ) {
    window.on('update', (update) => this.hear(update));
  }

  /** Whether the text has an error that was typed on purpose. */
  get hasSlip(): boolean {
    return this.window.score.text.includes(SLIP);
  }

  /** Types a score for the next few instruments, and loops it. */
  start(): void {
    const all = Object.entries(TRACKS);
    const chosen = Array.from({ length: TRACKS_AT_ONCE }, (_, at) => all[(this.rounds + 2 * at) % all.length]);
    const lines = chosen.map(([name, [patch, line]]) => `track ${name} ${patch}\n${name}${line}\n`);
    this.rounds++;
    this.tracks = chosen.map(([name]) => name);
    this.type((this.firstText = `title "Soak"\ntempo 120\n${lines.join('')}`));
    this.window.send({ kind: 'score-options', options: { ...OPTIONS, metronome: this.dice.share() < 0.5 } });
    this.window.send({ kind: 'score-play' });
  }

  stop(): void {
    this.window.send({ kind: 'score-stop' });
  }

  step(): void {
    const { dice, window } = this;
    if (!dice.happens(EDITS_EACH_SECOND)) return;
    const { text } = window.score;
    if (this.hasSlip) return this.type(text.replace(SLIP, ''));
    const edit = dice.oneOf(['note', 'note', 'note', 'note', 'tempo', 'slip', 'undo', 'redo', 'page'] as const);
    if (edit === 'note')
      window.send({ kind: 'score-roll', shown: { track: dice.oneOf(this.tracks), first: 0, count: BARS } });
    else if (edit === 'tempo')
      this.type(text.replace(/^tempo \d+/m, `tempo ${TEMPOS.slowest + dice.below(TEMPOS.span)}`));
    else if (edit === 'slip') this.type(text + SLIP);
    else if (edit === 'page') window.send({ kind: 'score-page', bar: dice.below(BARS) });
    else if (edit === 'redo' || text !== this.firstText) window.send({ kind: `score-${edit}` });
  }

  private type(text: string): void {
    this.window.send({ kind: 'score-edit', text, revision: `typed ${++this.typings}` });
  }

  private hear(update: Update): void {
    if (update.kind === 'score-written' && !update.refusal) this.noteEdits++;
    if (update.kind !== 'score-rolled' || !update.roll) return;
    const edits = [this.editOf(update.roll)];
    this.window.send({ kind: 'score-write', change: { what: 'notes', edits, consents: ['unfold'] } });
  }

  private editOf({ track, notes, lowest, highest }: Roll): NoteEdit {
    const { dice } = this;
    const anywhere = { beat: dice.below(8 * BARS) / 2, key: lowest + dice.below(highest - lowest + 1) };
    const kind = notes.length === 0 ? 'add' : dice.oneOf(['add', 'remove', 'change'] as const);
    if (kind === 'add') return { kind, track, ...anywhere, length: 0.5 };
    const { beat, key } = dice.oneOf(notes);
    return kind === 'remove' ? { kind, track, beat, key } : { kind, track, beat, key, to: { key: anywhere.key } };
  }
}
