// Where the player is in the open score, and the way from the tools to its text.
import { nameOf, type SessionStrip } from '../../engine/host/sets/session-state';
import { CENTRE_DATA, Status } from '../../engine/midi/messages';
import type { Consent, NoteEdit } from '../../engine/score/edit/edits';
import type { Roll, RollRequest } from '../../engine/score/edit/views';
import { MAX_BARS } from '../../engine/score/model/grid';
import type { Update } from '../../main/protocol';
import type { TextChange } from '../../main/score/protocol';
import type { Station } from '../station.svelte';
import { type ScoreEditor, scoreEditorFor } from './score-editor.svelte';

type Refusal = NonNullable<Extract<Update, { kind: 'score-written' }>['refusal']>;

const AUDITION_MS = 220;
const WIDE_WINDOW_PX = 1500;

export class Song {
  /** The bar that playing and recording start from, and the bars of the loop. They count from 0. */
  marker = $state(0);
  loop = $state.raw<readonly [first: number, last: number]>();
  /** The bars that the grid and the roll show. */
  first = $state(0);
  count = $state(window.innerWidth < WIDE_WINDOW_PX ? 2 : 4);
  roll = $state.raw<Roll | null>(null);
  refusal = $state.raw<Refusal>();
  /** Changes that have been sent and not yet answered. */
  unanswered = $state(0);
  /** Repeated text is changed for all its playings, without asking. */
  everywhere = $state(false);
  /** Notes that are played are written down one by one. */
  stepping = $state(false);
  /** Takes are played on the set's strips, with their splits and key switches, and not on the track's own. */
  usesRack = $state(false);
  tool = $state<'Notes' | 'Notation' | 'Instrument' | 'Help'>('Notes');
  showsText = $state(true);
  readonly editor: ScoreEditor;
  private lastSelected = $state<number>();

  constructor(private readonly station: Station) {
    this.editor = scoreEditorFor(station);
    station.listen((update) => this.receive(update));
  }

  get tracks(): readonly SessionStrip[] {
    return this.station.session?.score?.strips ?? [];
  }

  /** The track that was last selected, or else the first. */
  get strip(): SessionStrip | undefined {
    const { strip } = this.station;
    return strip?.track ? strip : (this.tracks.find(({ id }) => id === this.lastSelected) ?? this.tracks.at(0));
  }

  get track(): string | undefined {
    return this.strip && nameOf(this.strip);
  }

  get shown(): RollRequest | undefined {
    return this.track === undefined ? undefined : { track: this.track, first: this.first, count: this.count };
  }

  select({ id }: SessionStrip): void {
    if (id !== this.station.strip?.id) this.station.send({ kind: 'rack-select', strip: id });
  }

  /** Turns the grid and the roll to the page that holds a bar. */
  show(bar: number): void {
    this.first = this.count * Math.floor(Math.max(0, Math.min(bar, MAX_BARS - this.count)) / this.count);
  }

  /** With no sound card the window plays it. */
  play(record?: string): void {
    const { marker, loop, station } = this;
    if (station.silence) station.sound.start();
    const looping = loop && this.editor.state?.options.loop && record === undefined;
    const startBar = looping && marker > loop[1] ? loop[0] : marker;
    this.editor.send({ kind: 'score-play', bars: looping ? [...loop] : [marker], startBar, record });
  }

  playOrStop(): void {
    if (this.editor.state?.transport === 'stopped') this.play();
    else this.editor.send({ kind: 'score-stop' });
  }

  /** A place outside the loop ends it. */
  seek(bar: number): void {
    this.marker = bar;
    if (this.loop && (bar < this.loop[0] || bar > this.loop[1])) this.setLoop(false);
    this.show(bar);
    this.editor.showBar(bar);
    if (this.editor.state?.transport === 'playing') this.play();
  }

  /** With no bars, the loop runs from the marker to the end. */
  setLoop(on: boolean, bars?: readonly [number, number]): void {
    const { editor } = this;
    const now = editor.position?.bar ?? -1;
    this.loop = bars;
    if (bars) this.marker = bars[0];
    editor.choose({ loop: on });
    if (editor.state?.transport !== 'playing') return;
    if (bars && (now < bars[0] || now > bars[1])) this.play();
    else editor.send({ kind: 'score-range', bars: bars ? [...bars] : [Math.min(this.marker, Math.max(0, now))] });
  }

  write(change: TextChange): void {
    this.refusal = undefined;
    this.unanswered++;
    this.editor.send({ kind: 'score-write', change, shown: this.shown });
  }

  edit(...edits: NoteEdit[]): void {
    const change = { what: 'notes', edits, consents: this.everywhere ? ['everywhere'] : [] };
    // A copy, since what Svelte watches cannot be sent.
    if (edits.length > 0) this.write(JSON.parse(JSON.stringify(change)) as TextChange);
  }

  consent(consent: Consent): void {
    const change = this.refusal?.change;
    if (consent === 'everywhere') this.everywhere = true;
    if (change?.what === 'notes') this.write({ ...change, consents: [...change.consents, consent] });
  }

  /** Sounds a note that is being drawn, unless that would be written down as playing. */
  audition(key: number, velocity: number): void {
    const { station, strip } = this;
    if (!strip || this.stepping || this.editor.state?.transport !== 'stopped') return;
    this.select(strip);
    station.midi(Status.noteOn, key, velocity);
    setTimeout(() => station.midi(Status.noteOff, key, CENTRE_DATA), AUDITION_MS);
  }

  private receive(update: Update): void {
    if (update.kind === 'workbench' && this.station.strip?.track) this.lastSelected = this.station.strip.id;
    if (update.kind === 'score-rolled') {
      if (this.unanswered === 0) this.roll = update.roll;
    } else if (update.kind === 'score-written') {
      this.unanswered = Math.max(0, this.unanswered - 1);
      this.roll = update.roll ?? this.roll;
      this.refusal = update.refusal ?? this.refusal;
    } else if (update.kind === 'score-text' && update.fresh) {
      [this.marker, this.first, this.loop, this.refusal, this.everywhere] = [0, 0, undefined, undefined, false];
    }
  }
}

let song: Song | undefined;

export function songFor(station: Station): Song {
  return (song ??= new Song(station));
}
