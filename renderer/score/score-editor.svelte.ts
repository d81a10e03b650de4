// The editor and what the workstation has said of its text. It outlives the view.
import { setDiagnostics } from '@codemirror/lint';
import { ChangeSet, EditorState } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { type Difference, differenceOf } from '../../engine/formats/text/difference';
import type { Range } from '../../engine/score/model/range';
import type { Sheet } from '../../engine/score/notation/sheet';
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
  check = $state.raw<ScoreCheck>({ diagnostics: [], tracks: [], seconds: 0, outline: null });
  sheet = $state.raw<Sheet | null>(null);
  position = $state.raw<Extract<Update, { kind: 'score-position' }>>();
  /** Whether notation is on show, and of which track if not of all. */
  private notation: { part: string | undefined } | undefined;
  /** The bar that the notation stays on, until the cursor moves. */
  private shownBar: number | undefined;
  readonly view: EditorView;
  private readonly author = Math.random().toString(36).slice(2);
  private edits = 0;
  private revision = '';
  private checked = '';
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
  private followedBar = -1;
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

  /** A selection bounds what is played. */
  playFromCursor(): void {
    const { from, to } = this.view.state.selection.main;
    this.send({ kind: 'score-play', from, to: to > from ? to : undefined });
  }

  /** Returns the way to stop. */
  watchNotation(part: string | undefined): () => void {
    this.notation = { part };
    this.askForPage(0);
    return () => (this.notation = undefined);
  }

  showBar(bar: number): void {
    this.shownBar = bar;
    this.askForPage(0);
  }

  /** One that was found in an earlier text is passed over, since its place may have moved. */
  fix(change: Difference): void {
    if (this.checked === this.revision) this.replace(change);
  }

  /** As if it had been typed. */
  replace(change: Difference): void {
    const head = change.from + change.insert.length;
    this.view.dispatch({ changes: change, selection: { anchor: head }, scrollIntoView: true });
    this.flush();
  }

  reveal({ from, to }: Range, focus = true): void {
    const { length } = this.view.state.doc;
    const { shownBar } = this;
    this.view.dispatch({
      selection: { anchor: Math.min(from, length), head: Math.min(to, length) },
      scrollIntoView: true,
    });
    if (focus) this.view.focus();
    this.shownBar = this.sheet?.bars[0].passes[0] ?? shownBar;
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
    if (this.receiving || !(docChanged || selectionSet)) return;
    this.shownBar = undefined;
    this.askForPage(PAUSE_MS);
  }

  private askForPage(delay: number): void {
    clearTimeout(this.pageTimer);
    if (!this.notation) return;
    const { part } = this.notation;
    this.pageTimer = window.setTimeout(() => {
      const [cursor, bar] = [this.view.state.selection.main.head, this.position?.bar ?? this.shownBar];
      this.send({ kind: 'score-page', cursor, bar, part });
    }, delay);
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
      this.shownBar = undefined;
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
      [this.position, this.followedBar] = [undefined, -1];
      view.dispatch({ effects: light.of([]) });
    } else if (update.kind === 'score-text') {
      this.takeText(update);
    } else if (update.kind === 'score-check' && update.revision === this.revision) {
      [this.check, this.checked] = [update.check, update.revision];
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
      const isOnPage = this.sheet?.bars.some(({ passes }) => passes.includes(update.bar));
      if (!isOnPage && update.bar !== this.followedBar) this.askForPage(0);
      this.followedBar = update.bar;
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
