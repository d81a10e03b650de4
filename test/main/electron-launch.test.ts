// How the command line starts Electron, with a shell script in place of its binary.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, start, startWorkstation, withHook } from '../support/command';
import { scratchFolder } from '../support/scratch';

function fakeBinary(script) {
  const folder = scratchFolder(onTestFinished);
  writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { folder, extra: { ...withHook('no-addons.js'), ELECTRON_OVERRIDE_DIST_PATH: folder, DISPLAY: ':99' } };
}

const onLinux = test.runIf(process.platform === 'linux');

onLinux('it is given the app, and asked once to quit on Ctrl-C', async () => {
  const { folder, extra } = fakeBinary(
    'trap "echo quitting; exit 0" TERM; echo "app $1"; while true; do sleep 0.05; done',
  );
  const { printed, stop, output } = start(folder, [], extra, onTestFinished);
  const [, app] = await printed(/app (.*)\n/);
  expect(resolve(app)).toBe(resolve(ROOT));
  expect(await stop('SIGINT')).toEqual({ code: 0, signal: null });
  expect(output).toEqual({ stdout: `app ${app}\nquitting\n`, stderr: '' });
});

onLinux.each([
  [/^There is no display, so the window is served to your browser\.$/m, { DISPLAY: '' }],
  [/^Electron could not start \(it ended with 3\), so the window is served to your browser\.$/m, {}],
])('the browser takes over: %s', async (line, changes) => {
  const { folder, extra } = fakeBinary('exit 3');
  const { printed } = await startWorkstation(folder, { ...extra, ...changes }, onTestFinished, ['--no-open']);
  expect(await printed(line)).toBeTruthy();
});
