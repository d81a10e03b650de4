// The Electron shell: one window on one workstation.
import { join } from 'node:path';
import { app, BrowserWindow } from 'electron';
import { messageOf } from '../../../engine/errors';
import { libraryHome } from '../../library/home';
import { type Connection, Workstation } from '../../workstation';
import { abandonStuckDevice } from '../leave';
import { PRELOAD_SCRIPT, RENDERER_FOLDER } from '../../places';
import { Channel } from './channels';

function openWindow(workstation: Workstation): Promise<void> {
  const window = new BrowserWindow({
    width: 1280,
    height: 860,
    minWidth: 800,
    minHeight: 600,
    backgroundColor: '#17181c',
    autoHideMenuBar: true,
    webPreferences: { preload: PRELOAD_SCRIPT, contextIsolation: true, sandbox: true, nodeIntegration: false },
  });
  const contents = window.webContents;
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => {
    event.preventDefault();
  });
  contents.session.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });

  let connection: Connection | undefined;
  const disconnect = (): void => {
    connection?.close();
    connection = undefined;
  };
  // These hear this window only. A reloaded page connects afresh.
  contents.ipc.on(Channel.connect, () => {
    disconnect();
    connection = workstation.connect((update) => {
      if (!contents.isDestroyed()) contents.send(Channel.update, update);
    });
  });
  contents.ipc.on(Channel.request, (_event, request: unknown) => connection?.request(request));
  contents.on('render-process-gone', disconnect);
  window.on('closed', disconnect);
  return window.loadFile(join(RENDERER_FOLDER, 'index.html'));
}

const workstation = new Workstation(libraryHome());

function quit(): void {
  app.quit();
}

workstation.on('quit', quit);
app.on('window-all-closed', quit);
// Every way out passes here, signals included. Leaving with the stream open would crash the process.
app.on('will-quit', (event) => {
  event.preventDefault();
  void workstation.close().then((stuck) => {
    if (stuck) abandonStuckDevice();
    else app.exit();
  });
});

// Not awaited at the top level, since Electron becomes ready only after this module has finished loading.
Promise.all([workstation.start(), app.whenReady().then(() => openWindow(workstation))]).then(
  ([missing]) => {
    for (const line of missing) console.error(line);
  },
  (error: unknown) => {
    console.error(messageOf(error));
    quit();
  },
);
