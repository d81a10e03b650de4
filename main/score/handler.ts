// The score editor's side in the workstation. Nothing is read or started until a window shows the editor.
import { InputError, messageOf } from '../../engine/errors';
import { nameOf } from '../../engine/host/sets/session-state';
import { tidyText } from '../../engine/score/export/tidy';
import type { FileDialogs, RequestHandler, Send, Services } from '../request-handler';
import type { LiveSession } from '../session/live-session';
import type { Session } from '../session/session';
import { ScoreDocument, UNTITLED } from './document';
import { EXAMPLES, listed, TEMPLATES } from './examples';
import { Exporter } from './exporter';
import { PlaybackController, setMasterOf } from './playback-controller';
import type { ScoreOptions, ScoreRequest, ScoreUpdate } from './protocol';
import { ReaderClient } from './reader-client';
import { ScoreStrips } from './score-strips';
import type { RecordedTake } from './takes';

export const MUSIC_FILES = {
  name: 'Music',
  extensions: 'score txt mid midi rmi kar musicxml xml mxl gp gp3 gp4 gp5 gpx'.split(' '),
};

/** Asks about a score that is not saved. `save` resolves with whether it was. */
export type MayLeave = (name: string, save: (dialogs: FileDialogs) => Promise<boolean>) => Promise<boolean>;

/** The two lists of a score's options that stand for a control of each track. */
const SWITCHES = { muted: 'mute', soloed: 'solo' } as const;

/** Why the text has changed. */
interface Cause {
  /** It is another document. */
  readonly fresh?: boolean;
  readonly byControl?: boolean;
  /** The revision of a window's edit. */
  readonly answers?: string;
}

export class ScoreHandler implements RequestHandler<ScoreRequest> {
  readonly exporter: Exporter;
  private readonly reader: ReaderClient;
  private readonly playback: PlaybackController;
  private readonly session: Session;
  private parts: { readonly document: ScoreDocument; readonly strips: ScoreStrips } | undefined;
  /** Whether its tracks belong in the mixer. */
  private isOpen = false;
  private checking: Promise<void> | undefined;
  private checkIsDue = false;
  /** The MIDI file that was last opened, and the text that it gave. */
  private played: { readonly path: string; readonly text: string } | undefined;
  private firstError: string | undefined;
  /** Counts the changes that no control made, and those of them that have been checked. */
  private otherChanges = 0;
  private otherChangesChecked = 0;
  /** The tools' changes are made one after another, each on the text that the last has left. It never rejects. */
  private writing = Promise.resolve();
  /** The id of the strip that the MIDI inputs play. */
  private armed: number | undefined;

  constructor(
    private readonly services: Services,
    live: LiveSession,
  ) {
    const changed = (): void => services.broadcast(this.state());
    this.session = live.session;
    this.session.on('change', () => this.arm(this.armed !== undefined));
    this.reader = new ReaderClient(services.home);
    this.exporter = new Exporter(this.reader, changed);
    const recorded = (take: RecordedTake): void => this.tellFailure(this.addTake(take));
    this.playback = new PlaybackController(
      services.engine,
      live,
      this.reader,
      () => this.loaded.strips,
      services.broadcast,
      { changed, recorded },
    );
  }

  private get loaded(): NonNullable<typeof this.parts> {
    if (!this.parts) {
      const document = new ScoreDocument(this.services);
      const strips = new ScoreStrips(this.services, this.session, document, () =>
        this.tellFailure(this.announce({ byControl: true })),
      );
      this.parts = { document, strips };
      this.session.scoreSide = strips;
    }
    return this.parts;
  }

  private get document(): ScoreDocument {
    return this.loaded.document;
  }

  greet(send: Send): void {
    if (this.parts) send(this.state());
  }

  async handle(request: ScoreRequest, reply: Send, dialogs?: FileDialogs): Promise<void> {
    const { document, playback, exporter } = this;
    if (request.kind !== 'score-fetch') this.loaded.strips.flush();
    this.isOpen ||= !['score-stop', 'score-cancel', 'score-fetch', 'score-page'].includes(request.kind);
    switch (request.kind) {
      case 'score-greet':
        reply(this.state());
        reply(this.text(false));
        return this.check();
      case 'score-edit':
        document.type(request);
        return this.announce({ answers: request.revision });
      case 'score-undo':
      case 'score-redo':
        document.go(request.kind === 'score-undo' ? 'undo' : 'redo');
        return this.announce();
      case 'score-tidy':
        return this.tidy();
      case 'score-close':
        this.isOpen = false;
        playback.stop();
        this.loaded.strips.close();
        break;
      case 'score-page': {
        const { revision, source } = document;
        reply({ kind: 'score-sheet', revision, sheet: await this.reader.call('sheet', source, request) });
        return;
      }
      case 'score-print': {
        reply({
          kind: 'score-printable',
          sheet: await this.reader.call('wholeSheet', document.source, request.part),
        });
        return;
      }
      case 'score-roll':
        await this.writing;
        {
          reply({ kind: 'score-rolled', roll: await this.reader.call('roll', document.source, request.shown) });
          return;
        }
      case 'score-write':
        return (this.writing = this.writing.then(() => this.write(request, reply)));
      case 'score-arm':
        if (request.on) this.session.selectScore();
        {
          this.arm(request.on);
          return;
        }
      case 'score-range':
        return playback.refresh(document, request.bars);
      case 'score-new':
        document.replace();
        return this.announce({ fresh: true });
      case 'score-open':
        return this.open(await dialogs?.open(MUSIC_FILES), reply);
      case 'score-open-known':
        return this.openKnown(request.path, reply);
      case 'score-upload': {
        const path = document.receive(request.name, request.offset, Buffer.from(request.base64, 'base64'));
        return this.open(request.last ? path : undefined, reply);
      }
      case 'score-save':
        return this.save(request.anew, request.name, dialogs).finally(() =>
          reply({ kind: 'score-saved', saved: !document.draft.edited }),
        );
      case 'score-options': {
        const looped = playback.options.loop;
        playback.choose(request.options);
        this.services.broadcast(this.state());
        await this.switchTracks(request.options);
        return looped === request.options.loop ? undefined : playback.refresh(document);
      }
      case 'score-play':
        return playback.play(document, request);
      case 'score-export':
        return exporter.export(document.source, setMasterOf(this.session.state), request, reply, dialogs);
      case 'score-stop':
        playback.stop();
        break;
      case 'score-cancel':
        exporter.cancel();
        break;
      case 'score-fetch':
        exporter.fetch(reply);
    }
  }

  /** For a file that the system has handed to Soundpost. */
  async openGiven(path: string, mayLeave: MayLeave): Promise<void> {
    const { edited, name } = this.document.draft;
    const save = (dialogs: FileDialogs): Promise<boolean> =>
      this.save(false, undefined, dialogs).then(() => !this.document.draft.edited);
    if (!edited || (await mayLeave(name, save))) await this.open(path, this.services.broadcast);
  }

  /** A track's patch may be one that has changed. */
  libraryChanged(): void {
    if (this.isOpen) this.tellFailure(this.reader.call('forget').then(() => this.check()));
  }

  close(): void {
    this.isOpen = false;
    this.parts?.strips.flush();
    this.exporter.close();
    this.reader.close();
  }

  private state(): ScoreUpdate {
    const { draft, recent, history } = this.document;
    const { transport } = this.playback;
    const tracksWith = (key: string): string[] =>
      (this.session.state.score?.strips ?? []).filter(({ settings }) => settings[key] === 'on').map(nameOf);
    const options = {
      ...this.playback.options,
      muted: tracksWith(SWITCHES.muted),
      soloed: tracksWith(SWITCHES.soloed),
    };
    const steps = { canUndo: history.next('undo') !== undefined, canRedo: history.next('redo') !== undefined };
    const lists = { recent, examples: listed(EXAMPLES), templates: listed(TEMPLATES) };
    const canTidy = draft.text === this.played?.text || /!at=?[-+\d]/.test(draft.text);
    const file = { name: draft.name, filed: draft.path !== undefined, edited: draft.edited, canTidy };
    return {
      kind: 'score-state',
      state: {
        ...file,
        ...steps,
        ...lists,
        options,
        armed: this.armed !== undefined,
        transport,
        progress: this.exporter.progress,
      },
    };
  }

  private text(fresh: boolean, answers?: string): ScoreUpdate {
    return { kind: 'score-text', text: this.document.draft.text, revision: this.document.revision, fresh, answers };
  }

  /** Arming follows the selection from track to track, and ends when that leaves the score. */
  private arm(on: boolean): void {
    const { id, track } = this.session.selected;
    const strip = on && track ? id : undefined;
    if (strip === this.armed) return;
    this.armed = strip;
    this.services.engine.command({ kind: 'arm', strip });
    this.services.broadcast(this.state());
  }

  private async write(request: Extract<ScoreRequest, { kind: 'score-write' }>, reply: Send): Promise<void> {
    const { document } = this;
    const { change, shown } = request;
    const { revision, source } = document;
    const { result, roll } = await this.reader
      .call('write', source, change, shown)
      .catch((error: unknown) => ({ result: { reason: messageOf(error), offers: [] }, roll: null }));
    // A knob or the keys have changed the text meanwhile.
    if (revision !== document.revision) return this.write(request, reply);
    if (!('text' in result)) {
      reply({ kind: 'score-written', roll, refusal: { ...result, change } });
      return;
    }
    reply({ kind: 'score-written', roll });
    document.edit(result.text);
    const announced = this.announce();
    this.tellFailure(change.what === 'add-track' ? announced.then(() => this.selectLastTrack()) : announced);
  }

  private selectLastTrack(): void {
    const last = this.session.state.score?.strips.at(-1);
    if (last) this.session.select(last.id);
  }

  private tellFailure(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.services.broadcast({ kind: 'notice', text: messageOf(error) }));
  }

  private async switchTracks(options: ScoreOptions): Promise<void> {
    // A track that has only just been written has no strip yet.
    if (options.muted ?? options.soloed) await this.check();
    for (const list of ['muted', 'soloed'] as const) {
      const key = SWITCHES[list];
      for (const strip of options[list] ? (this.session.state.score?.strips ?? []) : []) {
        const value = options[list]?.includes(nameOf(strip)) ? 'on' : 'off';
        if (strip.settings[key] !== value) this.session.turn({ strip: strip.id, scope: 'strip', key }, value, list);
      }
    }
  }

  /** An error that a control has caused is told as a notice, since the text may be out of sight. */
  private async announce({ fresh = false, byControl = false, answers }: Cause = {}): Promise<void> {
    const { broadcast } = this.services;
    if (fresh) {
      this.isOpen = true;
      this.playback.stop();
      this.loaded.strips.close();
    }
    broadcast(this.text(fresh, answers));
    broadcast(this.state());
    this.session.emit('history');
    const wasRight = this.firstError === undefined && this.otherChangesChecked === this.otherChanges;
    const otherChanges = byControl ? this.otherChanges : ++this.otherChanges;
    await this.check();
    this.otherChangesChecked = Math.max(this.otherChangesChecked, otherChanges);
    // What was typed just before or meanwhile may be the cause.
    if (byControl && wasRight && otherChanges === this.otherChanges && this.firstError !== undefined)
      broadcast({ kind: 'notice', text: `That gives the score an error: ${this.firstError} Undo takes it back.` });
  }

  /** One at a time, and then the latest text, however many edits came between. Resolves once that one is checked. */
  private check(): Promise<void> {
    this.checkIsDue = true;
    return (this.checking ??= this.checkWhileDue().finally(() => (this.checking = undefined)));
  }

  private async checkWhileDue(): Promise<void> {
    const { document, strips } = this.loaded;
    while (this.checkIsDue && this.isOpen) {
      this.checkIsDue = false;
      const { revision, source } = document;
      const { check, mix } = await this.reader.call('check', source);
      this.firstError = check.diagnostics.find(({ severity }) => severity === 'error')?.message;
      this.services.broadcast({ kind: 'score-check', revision, check });
      if (this.shows(revision)) strips.take(mix, revision);
      await this.playback.refresh(document);
    }
  }

  /** A score with no strips yet takes only its present text's, since an earlier one may be another score's. */
  private shows(revision: string): boolean {
    return this.isOpen && (this.session.state.score !== null || revision === this.document.revision);
  }

  private async open(path: string | undefined, reply: Send): Promise<void> {
    if (path === undefined) return;
    const { text, converted, wasPlayed, notices } = await this.reader.call('open', path);
    this.played = wasPlayed ? { path, text } : undefined;
    this.document.opened(path, text, converted);
    if (notices.length > 0) reply({ kind: 'notice', text: notices.join('\n') });
    await this.announce({ fresh: true });
    this.session.selectScore();
  }

  /** A text that is still as its MIDI file gave it is converted again, which can do more than an edit. */
  private async tidy(): Promise<void> {
    const { document, played } = this;
    const again = played?.text === document.draft.text ? await this.reader.call('open', played.path, true) : undefined;
    document.edit(again && played?.text === document.draft.text ? again.text : tidyText(document.draft.text));
    await this.announce();
  }

  /** A window may name only the files that it has been offered. */
  private async openKnown(path: string, reply: Send): Promise<void> {
    // A template's first line describes it, and not the song that it becomes.
    const text = EXAMPLES.get(path) ?? TEMPLATES.get(path)?.replace(/^\/\/.*\n/, '');
    if (text === undefined) {
      if (!this.document.recent.some((file) => file.path === path))
        throw new InputError('That is not one of the recent files.');
      return this.open(path, reply);
    }
    this.document.replace({
      text,
      name: EXAMPLES.has(path) ? path.replace('example:', '') : UNTITLED.name,
      edited: false,
    });
    await this.announce({ fresh: true });
    this.session.selectScore();
  }

  private async save(anew: boolean, name: string | undefined, dialogs?: FileDialogs): Promise<void> {
    const { document } = this;
    const own = anew ? undefined : document.draft.path;
    const path =
      own ??
      (dialogs
        ? await dialogs.save(document.draft.name, { name: 'Score', extensions: ['score'] })
        : document.pathFor(name ?? document.draft.name));
    if (path !== undefined) document.save(path);
    this.services.broadcast(this.state());
    await this.check();
  }

  private async addTake(take: RecordedTake): Promise<void> {
    const lines = await this.reader.call('take', this.document.source, take);
    if (lines === '') throw new InputError('No notes were played, so nothing was recorded.');
    this.loaded.strips.flush();
    this.document.edit(`${this.document.draft.text.trimEnd()}\n\n${lines}`);
    await this.announce();
  }
}
