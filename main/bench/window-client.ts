import { EventEmitter, on, once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { WebSocket } from 'ws';
import type { Request, Update } from '../protocol';

const PATIENCE_MS = 60000;

/** Talks to a workstation in another process, as its window would. */
export class WindowClient extends EventEmitter<{ update: [update: Update] }> {
  /** The ids of the rack's strips. */
  strips: readonly number[] = [];

  private constructor(private readonly socket: WebSocket) {
    super();
    socket.on('message', (data: Buffer) => {
      const update = JSON.parse(data.toString()) as Update;
      if (update.kind === 'workbench') this.strips = update.state.set.strips.map(({ id }) => id);
      this.emit('update', update);
    });
  }

  /** `output` is where the workstation prints its address. */
  static async to(output: Readable): Promise<WindowClient> {
    for await (const text of createInterface(output)) {
      if (!text.startsWith('http')) continue;
      const line = new WindowClient(new WebSocket(`${text.replace('http', 'ws')}socket`));
      await once(line.socket, 'open');
      return line;
    }
    throw new Error('the workstation did not start');
  }

  send(request: Request): void {
    this.socket.send(JSON.stringify(request));
  }

  async until(isAwaited: (update: Update) => boolean): Promise<void> {
    for await (const [update] of on(this, 'update', { signal: AbortSignal.timeout(PATIENCE_MS) })) {
      if (isAwaited(update as Update)) return;
    }
  }
}
