// The parts of Electron that the desktop shell and its preload script use, behaving as Electron documents them.
// The parent process plays the page: it gets the updates, and sends { request } or { close: true }.
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';

function preventable() {
  const event = { prevented: false, preventDefault: () => (event.prevented = true) };
  return event;
}

let ready = false;

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => new Promise((resolve) => setTimeout(resolve)).then(() => (ready = true)),
  quit() {
    const event = preventable();
    app.emit('will-quit', event);
    if (!event.prevented) process.exit(0);
  },
  exit: (code = 0) => process.exit(code),
});
process.on('SIGTERM', app.quit);

export class BrowserWindow extends EventEmitter {
  toPage = new EventEmitter();
  destroyed = false;
  webContents = Object.assign(new EventEmitter(), {
    ipc: new EventEmitter(),
    session: { setPermissionRequestHandler: (handler) => (this.askPermission = handler) },
    setWindowOpenHandler: (handler) => (this.askToOpen = handler),
    isDestroyed: () => this.destroyed,
    send: (channel, value) => this.toPage.emit(channel, {}, structuredClone(value)),
  });

  constructor({ webPreferences }) {
    super();
    if (!ready) throw new Error('Cannot create BrowserWindow before app is ready');
    this.preferences = webPreferences;
  }

  /** A sandboxed preload script is a plain script that can require Electron and little else. */
  runPreload() {
    const page = {};
    const electron = {
      contextBridge: { exposeInMainWorld: (name, value) => (page[name] = value) },
      ipcRenderer: {
        on: (channel, listener) => this.toPage.on(channel, listener),
        send: (channel, value) => this.webContents.ipc.emit(channel, {}, structuredClone(value)),
      },
    };
    const require = (name) => (name === 'electron' ? electron : undefined);
    compileFunction(readFileSync(this.preferences.preload, 'utf8'), ['require'])(require);
    return page;
  }

  async loadFile(path) {
    const navigation = preventable();
    this.webContents.emit('will-navigate', navigation);
    const permitted = await new Promise((resolve) => this.askPermission(this.webContents, 'media', resolve));
    const guards = { navigates: !navigation.prevented, opens: this.askToOpen({}).action, permitted };
    process.send({ kind: 'loaded', html: readFileSync(path, 'utf8'), preferences: this.preferences, guards });
    const { soundpost } = this.runPreload();
    soundpost.connect((update) => process.send(update));
    process.on('message', ({ request, close }) => (close ? this.close() : soundpost.send(request)));
  }

  close() {
    this.destroyed = true;
    this.emit('closed');
    app.emit('window-all-closed');
  }
}
