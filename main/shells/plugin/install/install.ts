// Putting the plugin where DAWs look for it, with the record of where its engine is.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { createInterface } from 'node:readline';
import { messageOf } from '../../../../engine/errors';
import { USUAL_RATE } from '../../../audio/drivers/driver';
import { makeFolder, onFile } from '../../../files/system-errors';
import { libraryHome } from '../../../library/home';
import { APP_FOLDER, PLUGIN_SCRIPT } from '../../../places';
import { WIRE } from '../wire';
import { buildPlugin, isBuilt } from './build';
import { binaryIn, bundleName, type Format, FORMATS, pluginFolder, recordBeside, thisComputer } from './formats';

export interface Installation {
  readonly format: Format;
  readonly path: string;
  readonly installed: boolean;
}

/** Where an installer has the plugin ready built. */
const CARRIED = join(APP_FOLDER, 'out', 'plugin');
/** Ardour trusts its scan of a VST3 only if the binary is older, by whole seconds. */
const BACKDATING_MS = 60000;
/** A project runs many engines, and these save each about 13 MB. */
const NODE_FLAGS = ['--max-semi-space-size=1', '--v8-pool-size=1'];
const GREETING_MS = 20000;

function binaryOf({ format, path }: Pick<Installation, 'format' | 'path'>): string {
  return binaryIn(path, format, thisComputer());
}

/** An AppImage is mounted in a new place each time, so it is asked for the script that it holds. */
function engineCommand(): string[] {
  const { APPIMAGE } = process.env;
  if (!APPIMAGE || !process.versions.electron) return [process.execPath, ...NODE_FLAGS, PLUGIN_SCRIPT];
  return [
    APPIMAGE,
    ...NODE_FLAGS,
    '-e',
    "import(require('path').join(process.execPath, '../resources/app/out/main/plugin.js'))",
  ];
}

export function installations(): Installation[] {
  return FORMATS.map((format) => {
    const path = join(pluginFolder(format, thisComputer().system), bundleName(format));
    return { format, path, installed: existsSync(binaryOf({ format, path })) };
  });
}

/** Returns those that were there. */
export function uninstall(): Installation[] {
  const all = installations();
  for (const installation of all) {
    for (const path of [recordBeside(binaryOf(installation)), installation.path])
      onFile(path, 'written', () => rmSync(path, { recursive: true, force: true }));
  }
  return all.filter(({ installed }) => installed);
}

export async function install(notify: (text: string) => void): Promise<Installation[]> {
  const target = thisComputer();
  const built = isBuilt(CARRIED, target) ? CARRIED : join(libraryHome(), 'plugin');
  if (!isBuilt(built, target)) await buildPlugin(built, { target, notify });
  // A DAW that has the old binary open would crash if that file were written over.
  uninstall();
  for (const installation of installations()) {
    const { format, path } = installation;
    const earlier = new Date(Date.now() - BACKDATING_MS);
    makeFolder(dirname(path));
    onFile(path, 'written', () => {
      cpSync(join(built, bundleName(format)), path, { recursive: true });
      utimesSync(binaryOf(installation), earlier, earlier);
      writeFileSync(recordBeside(binaryOf(installation)), `${engineCommand().join('\n')}\n`);
    });
  }
  notify('The plugin is installed. Have your DAW scan for new plugins.');
  return installations();
}

/** Starts the engine as the plugin would, and says what is wrong if it does not greet. */
export async function engineProblem(installation: Installation): Promise<string | undefined> {
  const record = recordBeside(binaryOf(installation));
  const command = existsSync(record) ? onFile(record, 'read', () => readFileSync(record, 'utf8')).split('\n') : [];
  const [program, ...args] = command.filter(Boolean);
  if (!program) return `${record}, which says where the engine is, is missing or empty.`;
  const gone = command.find((part) => isAbsolute(part) && !existsSync(part));
  if (gone) return `Its engine is no longer at ${gone}.`;
  const engine = spawn(program, [...args, String(USUAL_RATE)], {
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    timeout: GREETING_MS,
  });
  try {
    const greeted = once(createInterface({ input: engine.stdout as NodeJS.ReadableStream }), 'line');
    const [line] = (await Promise.race([greeted, once(engine, 'close').then(() => [])])) as (string | undefined)[];
    if (line === `hello ${WIRE.version}`) return undefined;
    return line === undefined ? 'Its engine does not start.' : 'Its engine is of another version.';
  } catch (error) {
    return `Its engine does not start: ${messageOf(error)}.`;
  } finally {
    engine.kill('SIGKILL');
  }
}
