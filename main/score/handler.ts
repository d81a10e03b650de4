// The score editor's side in the workstation. Nothing is read or started until a window shows the editor.
import { InputError, messageOf } from '../../engine/errors';
import type { Take } from '../../engine/score/export/take';
import type { FileDialogs, RequestHandler, Send, Services } from '../request-handler';
import { EXAMPLES, ScoreDocument } from './document';
import { Exporter } from './exporter';
import { PlaybackController } from './playback-controller';
import type { ScoreRequest, ScoreUpdate } from './protocol';
import { ReaderClient } from './reader-client';

export const MUSIC_FILES = {
  name: 'Music',
  extensions: 'score txt mid midi rmi kar musicxml xml mxl gp gp3 gp4 gp5 gpx'.split(' '),
};

export class ScoreHandler implements RequestHandler<ScoreRequest> {
  private readonly reader: ReaderClient;
  private readonly playback: PlaybackController;
  private readonly exporter: Exporter;
  private opened: ScoreDocument | undefined;
  private checking = false;

  constructor(private readonly services: Services) {
    const changed = (): void => services.broadcast(this.state());
    this.reader = new ReaderClient(services.home);
    this.exporter = new Exporter(this.reader, changed);
    this.playback = new PlaybackController(services, this.reader, changed, (track, take) => {
      this.addTake(track, take).catch((error: unknown) =>
        services.broadcast({ kind: 'notice', text: messageOf(error) }),
      );
    });
  }

  private get document(): ScoreDocument {
    return (this.opened ??= new ScoreDocument(this.services));
  }

  greet(send: Send): void {
    if (this.opened) send(this.state());
  }

  async handle(request: ScoreRequest, reply: Send, dialogs?: FileDialogs): Promise<void> {
    const { document, playback, exporter } = this;
    switch (request.kind) {
      case 'score-greet':
        reply(this.state());
        reply(this.text(false));
        return this.check();
      case 'score-edit':
        document.edit(request.text, request.revision);
        return this.announce(false);
      case 'score-page': {
        const { revision, source } = document;
        reply({ kind: 'score-sheet', revision, sheet: await this.reader.call('sheet', source, request) });
        return;
      }
      case 'score-new':
        document.replace();
        return this.announce(true);
      case 'score-open':
        return this.open(await dialogs?.open(MUSIC_FILES), reply);
      case 'score-open-known':
        return this.openKnown(request.path, reply);
      case 'score-upload': {
        const path = document.receive(request.name, request.offset, Buffer.from(request.base64, 'base64'));
        return this.open(request.last ? path : undefined, reply);
      }
      case 'score-save':
        return this.save(request.anew, request.name, dialogs);
      case 'score-options': {
        const looped = playback.options.loop;
        playback.choose(request.options);
        this.services.broadcast(this.state());
        return looped === request.options.loop ? undefined : playback.refresh(document);
      }
      case 'score-play':
        return playback.play(document, request);
      case 'score-export':
        return exporter.export(document.source, request.format, reply, dialogs);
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
  async openGiven(path: string, mayDiscard: (name: string) => Promise<boolean>): Promise<void> {
    const { edited, name } = this.document.draft;
    if (!edited || (await mayDiscard(name))) await this.open(path, this.services.broadcast);
  }

  close(): void {
    this.exporter.cancel();
    this.reader.close();
  }

  private state(): ScoreUpdate {
    const { draft, recent } = this.document;
    const { options, transport } = this.playback;
    const examples = [...EXAMPLES.keys()].map((path) => ({ name: path.replace(/^example:|\.score$/g, ''), path }));
    const file = { name: draft.name, filed: draft.path !== undefined, edited: draft.edited };
    return {
      kind: 'score-state',
      state: { ...file, recent, examples, options, transport, progress: this.exporter.progress },
    };
  }

  private text(fresh: boolean): ScoreUpdate {
    return { kind: 'score-text', text: this.document.draft.text, revision: this.document.revision, fresh };
  }

  private announce(fresh: boolean): Promise<void> {
    if (fresh) {
      this.playback.stop();
      this.playback.choose({ ...this.playback.options, muted: [], soloed: [] });
    }
    this.services.broadcast(this.text(fresh));
    this.services.broadcast(this.state());
    return this.check();
  }

  /** One at a time, and then the latest text, however many edits came between. */
  private async check(): Promise<void> {
    if (this.checking) return;
    this.checking = true;
    try {
      for (let revision; revision !== this.document.revision;) {
        ({ revision } = this.document);
        this.services.broadcast({
          kind: 'score-check',
          revision,
          check: await this.reader.call('check', this.document.source),
        });
        await this.playback.refresh(this.document);
      }
    } finally {
      this.checking = false;
    }
  }

  private async open(path: string | undefined, reply: Send): Promise<void> {
    if (path === undefined) return;
    const { text, converted, notices } = await this.reader.call('open', path);
    this.document.opened(path, text, converted);
    for (const notice of notices) reply({ kind: 'notice', text: notice });
    await this.announce(true);
  }

  /** A window may name only the files that it has been offered. */
  private openKnown(path: string, reply: Send): Promise<void> {
    const text = EXAMPLES.get(path);
    if (text === undefined) {
      if (!this.document.recent.some((file) => file.path === path))
        throw new InputError('That is not one of the recent files.');
      return this.open(path, reply);
    }
    this.document.replace({ text, name: path.replace('example:', ''), edited: false });
    return this.announce(true);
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
  }

  private async addTake(track: string, take: Take): Promise<void> {
    const lines = await this.reader.call('take', this.document.source, track, take);
    if (lines === '') throw new InputError('No notes were played, so nothing was recorded.');
    this.document.edit(`${this.document.draft.text.trimEnd()}\n\n${lines}`);
    await this.announce(false);
  }
}
