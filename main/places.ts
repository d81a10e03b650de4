// Where the built parts are. Every script of the main process is built into out/main.
import { fileURLToPath } from 'node:url';

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

export const APP_FOLDER = beside('../..');
export const FACTORY_CACHE = beside('prepared');
export const LAUNCHER = beside('../../bin/soundpost.js');
export const RENDERER_FOLDER = beside('../renderer');
export const PRELOAD_SCRIPT = beside('../preload/index.cjs');
export const DEVICE_SCRIPT = beside('device.js');
export const PLUGIN_SCRIPT = beside('plugin.js');
export const SURVEY_SCRIPT = beside('survey.js');
