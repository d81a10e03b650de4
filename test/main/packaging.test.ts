import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { whyNotBuilt } from '../../main/audio/drivers/naudiodon';
import afterPack from '../../packaging/after-pack.js';
import { ROOT } from '../support/command';
import { scratchFolder } from '../support/scratch';

const BINARIES = readdirSync(join(ROOT, 'node_modules/node-web-audio-api')).filter((name) => name.endsWith('.node'));
const [X64, ARM64] = [1, 3];

function pack(platform, arch, binaries) {
  const appOutDir = scratchFolder(onTestFinished);
  const resources = platform === 'darwin' ? 'Soundpost.app/Contents/Resources' : 'resources';
  const driver = join(appOutDir, resources, 'app/node_modules/node-web-audio-api');
  mkdirSync(driver, { recursive: true });
  for (const name of binaries) writeFileSync(join(driver, name), '');
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  afterPack({ electronPlatformName: platform, arch, appOutDir });
  return { kept: readdirSync(driver), warnings: warn.mock.calls.flat().join('\n') };
}

test.for(['linux', 'darwin', 'win32'].flatMap((platform) => [X64, ARM64].map((arch) => [platform, arch])))(
  'an app for %s on processor %i keeps its one packaged driver, and is refused without it',
  ([platform, arch]) => {
    const { kept, warnings } = pack(platform, arch, BINARIES);
    expect(kept).toEqual([expect.stringContaining(`${platform}-${arch === X64 ? 'x64' : 'arm64'}`)]);
    expect(warnings).toContain('without ASIO and JACK');
    const others = BINARIES.filter((name) => !kept.includes(name));
    expect(() => pack(platform, arch, others)).toThrow(/could be mute/);
  },
);

test('a missing naudiodon is put down to its real cause', () => {
  expect(whyNotBuilt('/home/me/My Music/soundpost', 'linux', 'x64')).toMatch(
    /^Its build fails in a folder with a space/,
  );
  expect(whyNotBuilt('/home/me/soundpost', 'linux', 'x64')).toMatch(/^Install a C\+\+ compiler/);
  expect(whyNotBuilt('/home/me/soundpost', 'win32', 'arm64')).toMatch(/no PortAudio for this processor/);
});
