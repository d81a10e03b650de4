import { EventEmitter } from 'node:events';
import { type SessionState, withChange } from '../../../engine/host/sets/session-state';
import type { Request, Update } from '../../protocol';
import type { FileDialogs } from '../../request-handler';
import type { Connection, Workstation } from '../../workstation';

/** Stands for the desktop's window. It knows only what the workstation tells it, and acts only by requests. */
export class SoakWindow extends EventEmitter<{ update: [update: Update] }> {
  /** The workstation tells this as soon as a window connects. */
  session!: SessionState;
  score = { text: '', revision: '' };
  private readonly connection: Connection;

  constructor(workstation: Workstation, dialogs: FileDialogs) {
    super();
    this.connection = workstation.connect((update) => this.hear(update), dialogs);
  }

  send(request: Request): void {
    this.connection.request(request);
  }

  private hear(update: Update): void {
    if (update.kind === 'workbench') this.session = update.state;
    else if (update.kind === 'turned') this.session = withChange(this.session, update.change);
    else if (update.kind === 'score-text') this.score = update;
    this.emit('update', update);
  }
}
