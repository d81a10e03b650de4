import { join } from 'node:path';
import { BrowserWindow } from 'electron';
import { PRELOAD_SCRIPT, RENDERER_FOLDER } from '../../places';
import type { Update } from '../../protocol';
import type { Connection, Workstation } from '../../workstation';
import { Channel } from './channels';
import { dialogs } from './dialogs';
import { keepPlacement, lastPlacement } from './placement';
import { Wakefulness } from './wakefulness';

/** The sandboxed window, and its line to the workstation. */
export class DesktopWindow {
  private readonly window: BrowserWindow;
  private readonly wakefulness = new Wakefulness();
  private connection: Connection | undefined;

  constructor(workstation: Workstation, home: string) {
    const { bounds, maximised } = lastPlacement(home);
    const window = (this.window = new BrowserWindow({
      ...bounds,
      minWidth: 900,
      minHeight: 600,
      backgroundColor: '#131315',
      webPreferences: {
        preload: PRELOAD_SCRIPT,
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        backgroundThrottling: false,
      },
    }));
    if (maximised) window.maximize();
    const contents = window.webContents;
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));

    // These hear this window only. A reloaded page connects afresh.
    contents.ipc.on(Channel.connect, () => {
      this.disconnect();
      this.connection = workstation.connect((update) => this.tell(update), dialogs);
    });
    contents.ipc.on(Channel.request, (_event, request: unknown) => this.connection?.request(request));
    contents.on('render-process-gone', () => this.disconnect());
    const tellShown = (shown: boolean) => (): void => this.tell({ kind: 'shown', shown });
    window.on('minimize', tellShown(false)).on('hide', tellShown(false));
    window.on('restore', tellShown(true)).on('show', tellShown(true)).on('focus', tellShown(true));
    window.on('close', () => keepPlacement(home, window));
    window.on('closed', () => this.disconnect());
  }

  load(): Promise<void> {
    return this.window.loadFile(join(RENDERER_FOLDER, 'index.html'));
  }

  tell(update: Update): void {
    if (update.kind === 'meters') this.wakefulness.follow(update.reading);
    if (!this.window.isDestroyed()) this.window.webContents.send(Channel.update, update);
  }

  raise(): void {
    if (this.window.isDestroyed()) return;
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  private disconnect(): void {
    this.connection?.close();
    this.connection = undefined;
  }
}
