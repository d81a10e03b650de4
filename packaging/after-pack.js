// On Linux, naudiodon looks for PortAudio in the folder that it was compiled in. This has it look beside itself.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ADDON = 'resources/app/node_modules/naudiodon/build/Release/naudiodon.node';

/** @param {{ electronPlatformName: string, appOutDir: string }} context */
export default function afterPack({ electronPlatformName, appOutDir }) {
  if (electronPlatformName !== 'linux') return;
  const path = join(appOutDir, ADDON);
  const binary = readFileSync(path, 'latin1');
  const moved = binary.replace(/(?<=\0)\/[^\0]*\/naudiodon\/build\/Release(?=\0)/, (folder) =>
    '$ORIGIN'.padEnd(folder.length, '\0'),
  );
  if (moved === binary) throw new Error(`${path} names no folder for PortAudio. See whether it still needs this step.`);
  writeFileSync(path, moved, 'latin1');
}
