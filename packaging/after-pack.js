// Runs on the app's folder before it goes into an installer. It refuses an app that would make no sound.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** In the order of electron-builder's numbers for them. */
const ARCHITECTURES = ['ia32', 'x64', 'arm', 'arm64', 'universal'];
const NAUDIODON = 'naudiodon/build/Release/naudiodon.node';
const AUDIFY = 'audify/build/Release/audify.node';
const PACKAGED_DRIVER = 'node-web-audio-api';

/**
 * On Linux, naudiodon looks for PortAudio in the folder that it was compiled in. This has it look beside itself.
 * @param {string} path
 */
function relocate(path) {
  const binary = readFileSync(path, 'latin1');
  const moved = binary.replace(/(?<=\0)\/[^\0]*\/naudiodon\/build\/Release(?=\0)/, (folder) =>
    '$ORIGIN'.padEnd(folder.length, '\0'),
  );
  if (moved === binary) throw new Error(`${path} names no folder for PortAudio. See whether it still needs this step.`);
  writeFileSync(path, moved, 'latin1');
}

/**
 * Removes the packaged driver's binaries for other systems, and says whether those for this one are there.
 * @param {string} folder
 * @param {string[]} targets
 */
function keepOnly(folder, targets) {
  const binaries = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.node')) : [];
  /** @type {(name: string, target: string) => boolean} */
  const isFor = (name, target) => new RegExp(`\\.${target}[-.]`).test(name);
  for (const name of binaries) if (!targets.some((target) => isFor(name, target))) rmSync(join(folder, name));
  return targets.every((target) => binaries.some((name) => isFor(name, target)));
}

/** @param {{ electronPlatformName: string, arch: number, appOutDir: string }} context */
export default function afterPack({ electronPlatformName: platform, arch, appOutDir }) {
  const resources = platform === 'darwin' ? 'Soundpost.app/Contents/Resources' : 'resources';
  /** @param {string} path */
  const inModules = (path) => join(appOutDir, resources, 'app/node_modules', path);
  const processors = ARCHITECTURES[arch] === 'universal' ? ['x64', 'arm64'] : [ARCHITECTURES[arch]];
  const targets = processors.map((processor) => `${platform}-${processor}`);
  if (!keepOnly(inModules(PACKAGED_DRIVER), targets)) {
    throw new Error(
      `The app could be mute: ${PACKAGED_DRIVER} has no binary in it for ${targets.join(' and ')}. Run "npm install".`,
    );
  }
  // These two were compiled or fetched for the computer that builds the installer.
  const native = targets.includes(`${process.platform}-${process.arch}`);
  for (const [addon, loss] of [
    [NAUDIODON, 'the lowest latency'],
    [AUDIFY, 'ASIO and JACK'],
  ]) {
    if (!native) rmSync(inModules(addon), { force: true });
    if (!existsSync(inModules(addon))) console.warn(`The app has no ${addon}, and so goes without ${loss}.`);
  }
  if (platform === 'linux' && existsSync(inModules(NAUDIODON))) relocate(inModules(NAUDIODON));
}
