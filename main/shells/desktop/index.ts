// The Electron shell: one window on one workstation.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, Menu } from 'electron';
import { messageOf } from '../../../engine/errors';
import { libraryHome } from '../../library/home';
import { Workstation } from '../../workstation';
import { abandonStuckDevice } from '../leave';
import { mayDiscard } from './dialogs';
import { menuTemplate } from './menus';
import { askForMicrophone } from './microphone';
import { musicFileIn } from './opening';
import { DesktopWindow } from './window';

// An installed app is not started by bin/soundpost.js, which says why. libuv reads this when its pool is first used.
process.env.UV_THREADPOOL_SIZE ??= '32';

function quit(): void {
  app.quit();
}

async function installPlugin(notify: (text: string) => void): Promise<void> {
  await (await import('../plugin/install/install')).install(notify);
}

function run(firstFile: string | undefined): void {
  const home = libraryHome();
  const workstation = new Workstation(home);
  workstation.askForInputBy(askForMicrophone);
  workstation.offerTablet(async (host) => (await import('../browser/server')).serveToBrowser(workstation, 0, host));
  // Not awaited at the top level, since Electron becomes ready only after this module has finished loading.
  const opened = app.whenReady().then(async () => {
    const window = new DesktopWindow(workstation, home);
    const notify = (text: string): void => window.tell({ kind: 'notice', text });
    const menus = menuTemplate(
      (command) => window.tell({ kind: 'command', command }),
      () => void installPlugin(notify).catch((error: unknown) => notify(messageOf(error))),
    );
    Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
    await window.load();
    return window;
  });

  async function present(file: unknown): Promise<void> {
    const window = await opened;
    window.raise();
    if (typeof file !== 'string') return;
    window.tell({ kind: 'command', command: 'Score' });
    await workstation
      .openScore(file, mayDiscard)
      .catch((error: unknown) => window.tell({ kind: 'notice', text: messageOf(error) }));
  }

  workstation.on('quit', quit);
  app.on('window-all-closed', quit);
  // macOS names files by this event, and may do so before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void present(path);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => void present((data as { file?: unknown } | null)?.file));
  // Every way out passes here, signals included. Leaving with the stream open would crash the process.
  app.on('will-quit', (event) => {
    event.preventDefault();
    void workstation.close().then((stuck) => {
      if (stuck) abandonStuckDevice();
      else app.exit();
    });
  });

  Promise.all([workstation.start(), opened]).then(
    ([missing]) => {
      for (const line of missing) console.error(line);
      if (firstFile) void present(firstFile);
    },
    (error: unknown) => {
      console.error(messageOf(error));
      quit();
    },
  );
}

// Chromium's usual folder is the library's own on macOS and Windows, where it would take our "cache" for its "Cache"
// and empty it. The lock on a single instance lives there too, so this comes first.
const chromiumFolder = join(app.getPath('appData'), 'Soundpost Window');
mkdirSync(chromiumFolder, { recursive: true });
app.setPath('userData', chromiumFolder);

// A second start hands its file to the first, and ends before it has touched the library or a device.
const file = musicFileIn(process.argv.slice(1));
if (app.requestSingleInstanceLock({ file })) run(file);
else quit();
