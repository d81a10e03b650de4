// A musician's computer. scripts/check-install.js packs the tarball and runs this.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { environmentIn, startProgram } from '../support/command';
import { centsFromKey, slice } from '../support/ears';
import { held, midiFile, program } from '../support/midi-files';
import { scratchFolder } from '../support/scratch';
import { startSoundCard } from '../support/sound-card';
import { onPath } from '../support/tools';

const { TARBALL } = process.env;

test.runIf(TARBALL)(
  'with no compiler, in a folder with a space and an accent, an install plays in tune',
  { timeout: 600000 },
  async ({ skip }) => {
    const scratch = scratchFolder(onTestFinished);
    const card = await startSoundCard(scratch, skip, onTestFinished, { needsNaudiodon: false });
    const [tools, folder] = ['tools', 'Zoë’s music'].map((name) => join(scratch, name));
    for (const path of [tools, folder]) mkdirSync(path);
    for (const name of ['node', 'npm', 'sh']) symlinkSync(onPath(name), join(tools, name));
    const options = { cwd: folder, env: environmentIn(scratch, { ...card.environment, PATH: tools }) };
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    execFileSync('npm', ['install', TARBALL, '--no-audit', '--no-fund', '--loglevel=error'], options);
    expect(existsSync(join(folder, 'node_modules/naudiodon/build/Release/naudiodon.node'))).toBe(false);

    writeFileSync(join(folder, 'note.mid'), midiFile([[program(33), ...held(45, 1440)]]));
    const command = ['node_modules/.bin/soundpost', 'play', 'note.mid', '--buffer', '2048'];
    const { ended, output, printed } = startProgram('node', command, options, onTestFinished);
    await printed(/packaged driver/);
    expect(Math.abs(centsFromKey(slice(await card.hear(1.3), 0.4), 45))).toBeLessThan(5);
    expect(await ended, output.stderr).toEqual({ code: 0, signal: null });
  },
);
