// The parts of Electron that the desktop shell and its preload script use, behaving as Electron documents them.
// The parent process plays the page: it gets the updates, and sends { request }, or a user's or the system's deed.
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';

function preventable() {
  const event = { prevented: false, preventDefault: () => (event.prevented = true) };
  return event;
}

let ready = false;
let menu;
const windows = [];
const tell = (kind, details) => process.send({ kind, ...details });

function answerer(kind) {
  return (window, options) => {
    if (!windows.includes(window)) throw new Error('The dialog has no window');
    tell(kind, options);
    return new Promise((resolve) => process.on('message', ({ answer }) => answer && resolve(answer)));
  };
}

export const dialog = {
  showOpenDialog: answerer('open-dialog'),
  showSaveDialog: answerer('save-dialog'),
  showMessageBox: answerer('message-box'),
};
export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: (built) => (menu = built) };
export const powerSaveBlocker = { start: (type) => (tell('awake', { type }), 0), stop: () => true };
const display = () => {
  if (!ready) throw new Error("The 'screen' module can't be used before the app 'ready' event");
  return { workArea: { x: 0, y: 30, width: 1600, height: 970 } };
};
export const screen = { getPrimaryDisplay: display, getDisplayMatching: display };

export const systemPreferences = {
  askForMediaAccess: (type) => Promise.resolve(type === 'microphone' && !process.env.MICROPHONE_REFUSED),
};

const appData = join(process.env.SOUNDPOST_HOME, '..');
const paths = { appData, userData: join(appData, 'Soundpost') };

export const app = Object.assign(new EventEmitter(), {
  getPath: (name) => paths[name],
  setPath(name, path) {
    if (!existsSync(path)) throw new Error('Failed to set path');
    paths[name] = path;
  },
  whenReady: () => new Promise((resolve) => setTimeout(resolve)).then(() => (ready = true)),
  requestSingleInstanceLock(data) {
    tell('lock', { data, userData: app.getPath('userData') });
    return !process.env.ANOTHER_INSTANCE;
  },
  quit() {
    for (const window of windows) if (!window.destroyed) window.emit('close');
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

  static getAllWindows = () => windows;
  isDestroyed = () => this.destroyed;
  isMaximized = () => false;
  isMinimized = () => true;
  restore = () => this.emit('restore');
  focus = () => tell('focused');
  getNormalBounds = () => this.bounds;

  constructor({ webPreferences, x = 0, y = 30, width, height }) {
    super();
    if (!ready) throw new Error('Cannot create BrowserWindow before app is ready');
    // By now the addons for the real system have been loaded.
    if (process.env.PLATFORM) Object.defineProperty(process, 'platform', { value: process.env.PLATFORM });
    this.preferences = webPreferences;
    this.bounds = { x, y, width, height };
    windows.push(this);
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
    process.send({
      kind: 'loaded',
      html: readFileSync(path, 'utf8'),
      preferences: this.preferences,
      bounds: this.bounds,
      guards,
    });
    const { soundpost } = this.runPreload();
    soundpost.connect((update) => process.send(update));
    process.on('message', ({ request, close, bounds, click, secondStart, openFile, minimise }) => {
      if (request) soundpost.send(request);
      if (bounds) this.bounds = bounds;
      if (click)
        menu
          .flatMap(({ submenu }) => submenu ?? [])
          .find(({ label }) => label === click)
          .click();
      if (secondStart) app.emit('second-instance', {}, [], '/', secondStart);
      if (openFile) app.emit('open-file', preventable(), openFile);
      if (minimise) this.emit('minimize');
      if (close) this.close();
    });
  }

  close() {
    this.emit('close');
    this.destroyed = true;
    this.emit('closed');
    app.emit('window-all-closed');
  }
}
