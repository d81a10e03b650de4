// Runs before the app's folder is put together. It builds the plugin into out/, so that an install of it needs no compiler.
import { runScript } from '../scripts/project.js';

/** @param {{ electronPlatformName: string }} context */
export default function beforePack({ electronPlatformName: platform }) {
  if (platform !== process.platform) throw new Error(`The plugin for ${platform} must be built on that system.`);
  if (!runScript('bin/soundpost.js', ['plugin', 'build', '-o', 'out/plugin']))
    throw new Error('The app would have no plugin. The lines above say why.');
}
