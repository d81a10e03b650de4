import { networkInterfaces } from 'node:os';
import { InputError, quote } from '../../engine/errors';
import type { Preferences } from '../library/preferences';
import type { RequestHandler, Send, Services } from '../request-handler';
import { newSerial } from './draft';
import type { HostLink } from './host-link';
import { NoteFeed } from './note-feed';
import type { Session } from './session';
import { SoundFeed } from './sound-feed';
import { VisualisationFeed } from './visualisation-feed';
import type { Network, WindowRequest, WindowState } from './window-protocol';

interface Server {
  readonly address: string;
  close(): void;
}

export type Serve = (host: string) => Promise<Server>;

function networks(): Network[] {
  return Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) =>
    addresses
      .filter(({ family }) => family === 'IPv4')
      .map(({ address, internal }) => ({ name: internal ? 'this computer only' : name, host: address })),
  );
}

/** Answers for the windows' theme, snapshots and sound, the demo, and the tablet, which is off at every start, and has a new token each time. */
export class WindowHandler implements RequestHandler<WindowRequest> {
  serve: Serve | undefined;
  private readonly feed: VisualisationFeed;
  private readonly sound: SoundFeed;
  private readonly notes: NoteFeed;
  /** The id of the demo that is playing, and which loading of a patch it is for. */
  private demo: { readonly id: number; readonly loading: number } | undefined;
  private state: WindowState;
  private server: Promise<Server> | undefined;

  constructor(
    private readonly services: Services,
    private readonly session: Session,
    private readonly link: HostLink,
    { theme, welcomed }: Preferences,
  ) {
    this.state = { theme, welcomed, demo: false, preview: null, networks: [], tablet: null };
    this.feed = new VisualisationFeed(services.engine, () => session.selected.id);
    this.sound = new SoundFeed(services.engine);
    this.notes = new NoteFeed(services.engine);
    session.on('change', () => {
      if (session.selected.loading !== this.demo?.loading) this.stopDemo();
    });
    services.engine.on('finished', (id) => {
      if (id === this.demo?.id) this.endDemo();
    });
  }

  greet(send: Send): void {
    send({ kind: 'window', state: this.state });
  }

  handle(request: WindowRequest, reply: Send): Promise<void> | void {
    switch (request.kind) {
      case 'window-theme':
        this.services.remember('theme', request.theme);
        return this.show({ theme: request.theme });
      case 'window-welcomed':
        this.services.remember('welcomed', true);
        return this.show({ welcomed: true });
      case 'window-networks':
        return this.show({ networks: networks() });
      case 'window-watch':
        return request.on ? this.feed.add(reply) : this.feed.remove(reply);
      case 'window-listen':
        return request.on ? this.sound.add(reply) : this.sound.remove(reply);
      case 'window-notes':
        return request.on ? this.notes.add(reply) : this.notes.remove(reply);
      case 'window-demo':
        return request.on ? this.playDemo() : this.stopDemo();
      case 'window-preview':
        return this.playPreview(request);
      case 'window-tablet':
        return this.serveTablet(request.host);
    }
  }

  /** For a window that has gone. */
  forget(send: Send): void {
    this.feed.remove(send);
    this.sound.remove(send);
    this.notes.remove(send);
  }

  stopDemo(): void {
    if (!this.demo) return;
    this.services.engine.command({ kind: 'stop', what: 'demo' });
    this.endDemo();
  }

  close(): void {
    this.stopDemo();
    this.feed.close();
    this.sound.close();
    this.notes.close();
    this.stopServing();
  }

  private stopServing(): void {
    this.server?.then((server) => server.close()).catch(() => undefined);
    this.server = undefined;
  }

  private show(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
    this.greet(this.services.broadcast);
  }

  private async playDemo(): Promise<void> {
    const { id: strip, patch, loading } = this.session.selected;
    this.stopDemo();
    const demo = (this.demo = { id: newSerial(), loading });
    this.show({ demo: true });
    const [{ demoPlan }] = await Promise.all([import('../score/demo'), this.link.ready()]);
    if (this.demo === demo)
      this.services.engine.command({ kind: 'play', what: 'demo', plan: demoPlan(demo.id, strip, patch) });
  }

  private async playPreview({ what, name }: Extract<WindowRequest, { kind: 'window-preview' }>): Promise<void> {
    const { demoFor, helpExample, planOfParts } = await import('../score/demo');
    const patch = what === 'patch' ? this.services.library.get(name) : undefined;
    const parts = patch ? [{ patch, events: demoFor(patch) }] : helpExample(name);
    this.stopDemo();
    const demo = (this.demo = { id: newSerial(), loading: this.session.selected.loading });
    this.show({ preview: name });
    const strips = this.link.preview(parts.map((part) => part.patch));
    await this.link.ready();
    if (this.demo === demo)
      this.services.engine.command({ kind: 'play', what: 'demo', plan: planOfParts(demo.id, strips, parts) });
  }

  private endDemo(): void {
    this.demo = undefined;
    if (this.state.preview !== null) this.link.preview([]);
    this.show({ demo: false, preview: null });
  }

  private async serveTablet(host: string | null): Promise<void> {
    this.stopServing();
    this.show({ tablet: null });
    if (host === null) return;
    if (!this.serve || !networks().some((network) => network.host === host))
      throw new InputError(`This computer has no address ${quote(host)}. Choose one from the list in Settings.`);
    const starting = (this.server = this.serve(host));
    const { address } = await starting;
    if (this.server === starting) this.show({ tablet: { host, address } });
  }
}
