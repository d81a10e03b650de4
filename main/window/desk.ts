import { networkInterfaces } from 'node:os';
import { InputError, quote } from '../../engine/errors';
import type { Desk, Send, Studio } from '../desk';
import type { Preferences } from '../library/preferences';
import type { Workbench } from '../stage/workbench';
import { playDemo } from './demo-player';
import { Gallery } from './gallery';
import type { Network, WindowRequest, WindowState } from './protocol';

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

/** Answers for the windows' look and pictures, the demo, and the tablet, which is off at every start, and has a new token each time. */
export class WindowDesk implements Desk<WindowRequest> {
  serve: Serve | undefined;
  readonly gallery: Gallery;
  private demo: AbortController | undefined;
  private state: WindowState;
  private server: Promise<Server> | undefined;

  constructor(
    private readonly studio: Studio,
    private readonly workbench: Workbench,
    { theme, welcomed }: Preferences,
  ) {
    this.state = { theme, welcomed, demo: false, networks: [], tablet: null };
    this.gallery = new Gallery(studio.engine, () => workbench.selected.id);
  }

  greet(send: Send): void {
    send({ kind: 'window', state: this.state });
  }

  handle(request: WindowRequest, reply: Send): Promise<void> | void {
    switch (request.kind) {
      case 'window-theme':
        this.studio.remember('theme', request.theme);
        return this.show({ theme: request.theme });
      case 'window-welcomed':
        this.studio.remember('welcomed', true);
        return this.show({ welcomed: true });
      case 'window-networks':
        return this.show({ networks: networks() });
      case 'window-watch':
        return request.on ? this.gallery.add(reply) : this.gallery.remove(reply);
      case 'window-demo':
        return request.on ? this.playDemo() : this.stopDemo();
      case 'window-tablet':
        return this.serveTablet(request.host);
    }
  }

  stopDemo(): void {
    this.demo?.abort();
  }

  close(): void {
    this.stopDemo();
    this.gallery.close();
    this.stopServing();
  }

  private stopServing(): void {
    this.server?.then((server) => server.close()).catch(() => undefined);
    this.server = undefined;
  }

  private show(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
    this.greet(this.studio.broadcast);
  }

  private async playDemo(): Promise<void> {
    const { workbench } = this;
    const { id, patch, loading } = workbench.selected;
    this.stopDemo();
    const demo = (this.demo = new AbortController());
    const follow = (): void => {
      if (workbench.selected.loading !== loading) demo.abort();
    };
    workbench.on('change', follow);
    this.show({ demo: true });
    try {
      await playDemo(this.studio.engine, id, patch, demo.signal);
    } finally {
      workbench.off('change', follow);
      if (this.demo === demo) this.show({ demo: false });
    }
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
