// Serves the window to a browser, on this computer or on a tablet. Only the holder of the full address gets in.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type * as Http from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError, messageOf } from '../../../engine/errors';
import { codeOf } from '../../files/system-errors';
import { MAX_REQUEST_BYTES } from '../../protocol';
import type { Workstation } from '../../workstation';
import { type Page, readPages } from './pages';

export interface BrowserShell {
  readonly address: string;
  close(): void;
}

// Importing this module would also load Node's WebSocket client, which takes several times as long.
const { createServer } = createRequire(import.meta.url)('node:http') as typeof Http;

const LOOPBACK = '127.0.0.1';
const TOKEN_BYTES = 18;
/** A window this far behind is frozen, and misses meters, snapshots and sound until it wakes. */
const MOST_UNSENT_BYTES = 1 << 16;

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

/** What follows the token in the path, or undefined for a request that is not from the address's holder. */
function admittedPath(request: Http.IncomingMessage, own: string, token: string): string | undefined {
  const { host, origin } = request.headers;
  // A name other than these has been pointed at this computer by someone else's page. Browsers leave out port 80.
  const port = request.socket.localPort === 80 ? '' : `:${String(request.socket.localPort)}`;
  const names = own === LOOPBACK ? [own, 'localhost'] : [own];
  if (host === undefined || !names.some((name) => host === name + port)) return undefined;
  if (origin !== undefined && origin !== `http://${host}`) return undefined;
  const prefix = Buffer.from(`/${token}/`);
  const path = Buffer.from((request.url ?? '').split('?')[0]);
  const matches = path.length >= prefix.length && timingSafeEqual(path.subarray(0, prefix.length), prefix);
  return matches ? path.subarray(prefix.length).toString() : undefined;
}

function respond(response: Http.ServerResponse, status: number, { type, body }: Page): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
}

function plainText(text: string): Page {
  return { type: 'text/plain; charset=utf-8', body: Buffer.from(`${text}\n`) };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function attach(socket: WebSocket, workstation: Workstation): void {
  const connection = workstation.connect((update) => {
    const passing = update.kind === 'meters' || update.kind === 'picture' || update.kind === 'sound';
    if (!passing || socket.bufferedAmount < MOST_UNSENT_BYTES) socket.send(JSON.stringify(update));
  });
  socket.on('message', (data: Buffer) => {
    connection.request(parsed(data.toString()));
  });
  socket.on('close', () => {
    connection.close();
  });
  // The library closes the socket itself after a broken or oversized frame.
  socket.on('error', () => undefined);
}

/** Port 0 takes any that is free. `host` is the one address of this computer that it listens on. */
export async function serveToBrowser(workstation: Workstation, port: number, host = LOOPBACK): Promise<BrowserShell> {
  const token = randomBytes(TOKEN_BYTES).toString('hex');
  const pages = readPages();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  const server = createServer((request, response) => {
    const path = admittedPath(request, host, token);
    const page = path === undefined ? undefined : pages.get(path || 'index.html');
    if (path === undefined) respond(response, 403, plainText('Open the full address that Soundpost printed.'));
    else if (page) respond(response, 200, page);
    else respond(response, 404, plainText('There is no such page.'));
  });
  server.on('upgrade', (request, stream, head) => {
    if (admittedPath(request, host, token) === 'socket') {
      sockets.handleUpgrade(request, stream, head, (socket) => {
        attach(socket, workstation);
      });
    } else {
      stream
        .on('error', () => undefined)
        .end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    }
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'another program is using it' : messageOf(error);
    if (port === 0) throw new InputError(`The window cannot be served on ${host}: ${cause}.`);
    throw new InputError(`Port ${port} cannot be opened: ${cause}. Choose another with --port.`);
  }
  return {
    address: `http://${host}:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
