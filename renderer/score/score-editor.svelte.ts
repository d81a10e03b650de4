// The editor and what the workstation has said of its text. It outlives the view, and so does the undo history.
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import type { Range } from '../../engine/score/model/range';
import { PAGE_BARS, type Sheet } from '../../engine/score/notation/sheet';
import { MAX_SCORE_BYTES } from '../../engine/score/text/compile';
import type { Request, Update } from '../../main/protocol';
import type { ScoreCheck, ScoreOptions, ScoreState } from '../../main/score/protocol';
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
    this.station.send(request);
  }

  choose(changes: Partial<ScoreOptions>): void {
    if (!this.state) return;
    this.state = { ...this.state, options: { ...this.state.options, ...changes } };
    this.send({ kind: 'score-options', options: this.state.options });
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

  private stateOf(doc: string): EditorState {
    const known = { tracks: () => this.check.tracks, patches: () => this.station.library.patches };
    return EditorState.create({
      doc,
      extensions: [editorExtensions(known), EditorView.updateListener.of((update) => this.follow(update))],
    });
  }

  private follow({ docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged && !this.receiving) {
      this.revision = `${this.author} ${++this.edits}`;
      this.sendTimer ??= window.setTimeout(() => this.flush(), SEND_MS);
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

  private flush(): void {
    if (this.sendTimer === undefined) return;
    clearTimeout(this.sendTimer);
    this.sendTimer = undefined;
    const text = this.view.state.doc.toString();
    if (text.length > MAX_SCORE_BYTES)
      this.station.notify(`A score may be at most ${MAX_SCORE_BYTES / 2 ** 20} MB. This text is not being kept.`);
    else this.station.send({ kind: 'score-edit', text, revision: this.revision });
  }

  private takeText(text: string, revision: string, fresh: boolean): void {
    if (revision === this.revision || revision.startsWith(`${this.author} `)) return;
    const { view } = this;
    const old = view.state.doc.toString();
    let same = 0;
    while (same < old.length && old[same] === text[same]) same++;
    this.receiving = true;
    if (fresh || this.revision === '') view.setState(this.stateOf(text));
    else view.dispatch({ changes: { from: same, to: old.length, insert: text.slice(same) } });
    this.receiving = false;
    this.revision = revision;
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
      this.takeText(update.text, update.revision, update.fresh);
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
      this.download.add(update.name, update.base64, update.last);
      this.station.send({ kind: 'score-fetch' });
    }
  }
}

let editor: ScoreEditor | undefined;

export function scoreEditorFor(station: Station): ScoreEditor {
  return (editor ??= new ScoreEditor(station));
}
