// The editor and what the workstation has said of its text. It outlives the view.
import { setDiagnostics } from '@codemirror/lint';
import { ChangeSet, EditorState } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { differenceOf } from '../../engine/formats/text/difference';
import type { Range } from '../../engine/score/model/range';
import { PAGE_BARS, type Sheet } from '../../engine/score/notation/sheet';
import { MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import type { Request, Update } from '../../main/protocol';
import type { ScoreCheck, ScoreOptions, ScoreState } from '../../main/score/protocol';
import type { Direction } from '../../main/session/history';
import type { Station } from '../station.svelte';
import { editorExtensions, light } from './editor';
import { Download } from './transfers';

/** Text is sent this long after the first key that changes it. Notation waits for a pause, since drawing it is slow. */
const SEND_MS = 250;
const PAUSE_MS = 450;

export class ScoreEditor {
  state = $state.raw<ScoreState>();
  check = $state.raw<ScoreCheck>({ diagnostics: [], tracks: [], seconds: 0 });
  sheet = $state.raw<Sheet | null>(null);
  position = $state.raw<{ seconds: number; bar: number; lit: readonly Range[] }>();
  readonly view: EditorView;
  private readonly author = Math.random().toString(36).slice(2);
  private edits = 0;
  private revision = '';
  private receiving = false;
  /** Counts runs of typing, each of which is undone as one. */
  private gesture = 0;
  private typing = false;
  /** The text as the workstation last had it, and what has been typed since. */
  private sent = { text: '', revision: '', changes: ChangeSet.empty(0) };
  /** The last edit sent has had no answer. Any text that comes before that lacks it, and the answer will have both. */
  private unanswered = false;
  /** The next text to come is from an undo that was asked for here, and the cursor goes to the change. */
  private stepping = false;
  private sendTimer: number | undefined;
  private pageTimer: number | undefined;
  private followedPage = -1;
  private readonly download = new Download();

  constructor(private readonly station: Station) {
    this.view = new EditorView({ state: this.stateOf('') });
    station.listen((update) => this.receive(update));
    window.addEventListener('pagehide', () => this.flush());
  }

  /** Any edit that has not been sent goes first. */
  send(request: Request): void {
    this.flush();
    // The answer to an edit may have been lost with the connection.
    if (request.kind === 'score-greet') this.unanswered = false;
    this.station.send(request);
  }

  choose(changes: Partial<ScoreOptions>): void {
    if (!this.state) return;
    this.state = { ...this.state, options: { ...this.state.options, ...changes } };
    this.send({ kind: 'score-options', options: { ...this.state.options, muted: undefined, soloed: undefined } });
  }

  go(direction: Direction): void {
    this.send({ kind: `score-${direction}` });
    this.stepping = true;
  }

  /** A selection bounds what is played from the cursor. */
  play(fromCursor: boolean, record?: string): void {
    const { from, to } = this.view.state.selection.main;
    this.send({ kind: 'score-play', record, ...(fromCursor && { from, to: to > from ? to : undefined }) });
  }

  reveal({ from, to }: Range): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({
      selection: { anchor: Math.min(from, length), head: Math.min(to, length) },
      scrollIntoView: true,
    });
    this.view.focus();
    // The page stays, since a repeated note's text would lead to its first pass.
    clearTimeout(this.pageTimer);
  }

  lineOf({ from }: Range): number {
    const { doc } = this.view.state;
    return doc.lineAt(Math.min(from, doc.length)).number;
  }

  /** Sends any edit that is waiting. */
  flush({ doc }: EditorState = this.view.state): void {
    if (this.sendTimer === undefined) return;
    clearTimeout(this.sendTimer);
    this.sendTimer = undefined;
    if (doc.length > MAX_SCORE_BYTES)
      return this.station.notify(
        `A score may be at most ${MAX_SCORE_BYTES / 2 ** 20} MB. This text is not being kept.`,
      );
    const { revision, author, gesture } = this;
    const base = this.sent.revision;
    this.sent = { text: doc.toString(), revision, changes: ChangeSet.empty(doc.length) };
    this.unanswered = true;
    this.station.send({ kind: 'score-edit', text: this.sent.text, revision, base, gesture: `${author} ${gesture}` });
  }

  private stateOf(doc: string): EditorState {
    const known = { tracks: () => this.check.tracks, patches: () => this.station.library.patches };
    return EditorState.create({
      doc,
      extensions: [
        editorExtensions(known, (direction) => this.go(direction)),
        EditorView.updateListener.of((update) => this.follow(update)),
      ],
    });
  }

  private follow({ docChanged, selectionSet, changes, transactions, startState }: ViewUpdate): void {
    if (docChanged && !this.receiving) {
      const isKey = transactions.every((each) => each.isUserEvent('input.type') || each.isUserEvent('delete'));
      const typing = isKey && startState.selection.main.empty;
      if (!typing || !this.typing) {
        this.flush(startState);
        this.gesture++;
      }
      this.typing = typing;
      this.revision = `${this.author} ${++this.edits}`;
      this.sent.changes = this.sent.changes.compose(changes);
      this.sendTimer ??= window.setTimeout(() => this.flush(), SEND_MS);
    } else if (selectionSet) {
      this.typing = false;
    }
    if (docChanged || selectionSet) this.askForPage(PAUSE_MS);
  }

  private askForPage(delay: number): void {
    clearTimeout(this.pageTimer);
    this.pageTimer = window.setTimeout(
      () => this.send({ kind: 'score-page', cursor: this.view.state.selection.main.head, bar: this.position?.bar }),
      delay,
    );
  }

  private takeText({ text, revision, fresh, answers }: Extract<Update, { kind: 'score-text' }>): void {
    if (answers === this.sent.revision) this.unanswered = false;
    if (this.unanswered || revision.startsWith(`${this.author} `)) return;
    const { view, stepping, sent } = this;
    this.stepping = false;
    if (revision === this.revision) return;
    const difference = differenceOf(sent.text, text);
    const theirs = ChangeSet.of(difference, sent.text.length);
    const anew = fresh || this.revision === '';
    this.receiving = true;
    if (anew) {
      view.setState(this.stateOf(text));
    } else {
      const changes = theirs.map(sent.changes);
      const anchor = sent.changes.empty && stepping ? difference.from + difference.insert.length : undefined;
      view.dispatch({ changes, ...(anchor !== undefined && { selection: { anchor }, scrollIntoView: true }) });
    }
    this.receiving = this.typing = false;
    // What has been typed and not yet sent stays, on top of what a knob has written.
    this.sent = { text, revision, changes: anew ? ChangeSet.empty(text.length) : sent.changes.map(theirs, true) };
    if (this.sent.changes.empty) {
      clearTimeout(this.sendTimer);
      this.sendTimer = undefined;
      this.revision = revision;
    }
    this.askForPage(0);
  }

  private receive(update: Update): void {
    const { view } = this;
    if (update.kind === 'score-state') {
      this.state = update.state;
      if (update.state.transport !== 'stopped' || !this.position) return;
      [this.position, this.followedPage] = [undefined, -1];
      view.dispatch({ effects: light.of([]) });
    } else if (update.kind === 'score-text') {
      this.takeText(update);
    } else if (update.kind === 'score-check' && update.revision === this.revision) {
      this.check = update.check;
      const { length } = view.state.doc;
      const marks = update.check.diagnostics.map(({ range, severity, message }) => ({
        from: Math.min(range.from, length),
        to: Math.min(range.to, length),
        severity,
        message,
      }));
      view.dispatch(setDiagnostics(view.state, marks));
    } else if (update.kind === 'score-sheet' && update.revision === this.revision) {
      if (JSON.stringify(update.sheet) !== JSON.stringify(this.sheet)) this.sheet = update.sheet;
    } else if (update.kind === 'score-position') {
      const lit = update.revision === this.revision ? update.lit : [];
      this.position = { ...update, lit };
      view.dispatch({ effects: light.of(lit) });
      const page = Math.floor(update.bar / PAGE_BARS);
      if (page !== this.followedPage) this.askForPage(0);
      this.followedPage = page;
    } else if (update.kind === 'score-file') {
      this.download.add(update);
      this.station.send({ kind: 'score-fetch' });
    }
  }
}

let editor: ScoreEditor | undefined;

export function scoreEditorFor(station: Station): ScoreEditor {
  return (editor ??= new ScoreEditor(station));
}
