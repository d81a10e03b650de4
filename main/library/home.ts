import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The folder that holds the library: SOUNDPOST_HOME, or the system's place for an application's data. */
export function libraryHome(): string {
  const { SOUNDPOST_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (SOUNDPOST_HOME) return resolve(SOUNDPOST_HOME);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Soundpost');
  if (process.platform === 'win32') return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Soundpost');
  return XDG_DATA_HOME ? join(XDG_DATA_HOME, 'soundpost') : join(homedir(), '.local', 'share', 'soundpost');
}
