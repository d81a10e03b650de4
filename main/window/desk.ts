import { networkInterfaces } from 'node:os';
import { InputError, quote } from '../../engine/errors';
import type { Desk, Send, Studio } from '../desk';
import type { Preferences } from '../library/preferences';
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

/** Answers for the windows' look, and for the tablet. That is off at every start, and has a new token each time. */
export class WindowDesk implements Desk<WindowRequest> {
  serve: Serve | undefined;
  private state: WindowState;
  private server: Promise<Server> | undefined;

  constructor(
    private readonly studio: Studio,
    { theme, welcomed }: Preferences,
  ) {
    this.state = { theme, welcomed, networks: [], tablet: null };
  }

  greet(send: Send): void {
    send({ kind: 'window', state: this.state });
  }

  handle(request: WindowRequest): Promise<void> | void {
    switch (request.kind) {
      case 'window-theme':
        this.studio.remember('theme', request.theme);
        return this.show({ theme: request.theme });
      case 'window-welcomed':
        this.studio.remember('welcomed', true);
        return this.show({ welcomed: true });
      case 'window-networks':
        return this.show({ networks: networks() });
      case 'window-tablet':
        return this.serveTablet(request.host);
    }
  }

  close(): void {
    this.server?.then((server) => server.close()).catch(() => undefined);
    this.server = undefined;
  }

  private show(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
    this.greet(this.studio.broadcast);
  }

  private async serveTablet(host: string | null): Promise<void> {
    this.close();
    this.show({ tablet: null });
    if (host === null) return;
    if (!this.serve || !networks().some((network) => network.host === host))
      throw new InputError(`This computer has no address ${quote(host)}. Choose one from the list in Settings.`);
    const starting = (this.server = this.serve(host));
    const { address } = await starting;
    if (this.server === starting) this.show({ tablet: { host, address } });
  }
}
