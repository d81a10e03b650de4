// The stored library and set file, through the command line. Each of the library's commands and flags is run.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { scratchFolder } from '../../support/scratch';
import { wavOf } from '../../support/signals';
import { folderWithLibrary, printedBy, storedJson, storedPath } from './stored';

const { firstVersion, updates } = storedJson('library.json');

function commandsIn(folder, onEnd) {
  const command = (...args) => printedBy(folder, args, onEnd);
  return {
    command,
    json: async (...args) => JSON.parse(await command(...args)),
    written: (name) => JSON.parse(readFileSync(join(folder, name), 'utf8')),
  };
}

test.concurrent('a set file reads back the same', async ({ expect, onTestFinished }) => {
  const { command, json, written } = commandsIn(scratchFolder(onTestFinished), onTestFinished);
  expect(await command('set', 'import', storedPath('gig.set.json'))).toBe('set/gig\n');
  await command('set', 'export', 'set/gig', '-o', 'out.json');
  expect(written('out.json')).toMatchObject(storedJson('gig.set.json'));
  await command('set', 'rename', 'set/gig', 'Encore');
  expect(await json('set', 'list', '--json')).toMatchObject([{ id: 'set/gig', name: 'Encore' }]);
});

test.concurrent('a patch file is imported with a body, and exported', async ({ expect, onTestFinished }) => {
  const folder = scratchFolder(onTestFinished);
  const { command, written } = commandsIn(folder, onTestFinished);
  writeFileSync(join(folder, 'body.wav'), wavOf(48000, [0.5, 0.25]));
  const id = await command('patch', 'import', storedPath('patches/violin.json'), '--body', 'body.wav');
  await command('patch', 'export', id.trim(), '-o', 'out.json');
  const data = { response: { rate: 48000, channels: [[0.5, 0.25]] } };
  expect(written('out.json')).toMatchObject({ ...storedJson('patches/violin.json'), data });
});

test.concurrent('a patch goes back to its first version', async ({ expect, onTestFinished }) => {
  const { command, json } = commandsIn(folderWithLibrary(onTestFinished), onTestFinished);
  const { id, versions } = updates.versions;
  expect(await json('patch', 'versions', id, '--json')).toMatchObject(versions);
  await command('patch', 'revert', id, '1');
  expect(await json('patch', 'show', id, '--json')).toMatchObject(firstVersion);
});

test.concurrent('patches are copied, renamed and marked', async ({ expect, onTestFinished }) => {
  const { command, json } = commandsIn(folderWithLibrary(onTestFinished), onTestFinished);
  expect(await command('patch', 'duplicate', 'user/fitted-bass', 'Copy')).toBe('user/copy\n');
  await command('patch', 'rename', 'user/copy', 'Spare kit');
  await command('patch', 'tag', 'user/copy', 'dark', 'loud');
  await command('patch', 'favourite', 'user/copy');
  await command('patch', 'favourite', 'user/tight-kit', '--off');
  expect(await json('patch', 'search', 'kit', '--favourites', '--json')).toMatchObject([
    { id: 'user/copy', name: 'Spare kit', instrument: 'modal-bass', favourite: true, tags: ['dark', 'loud'] },
  ]);
});

test.concurrent('a backup brings back a library that was lost', async ({ expect, onTestFinished }) => {
  const folder = folderWithLibrary(onTestFinished);
  const { command, json } = commandsIn(folder, onTestFinished);
  await command('library', 'backup');
  rmSync(join(folder, '.home/library.sqlite'));
  await command('library', 'restore');
  await command('set', 'delete', 'set/gig');
  await command('patch', 'delete', 'user/tight-kit');
  const ids = (await json('patch', 'list', '--json')).map(({ id }) => id);
  expect(ids).toContain('user/fitted-bass');
  expect(ids).not.toContain('user/tight-kit');
});

test.concurrent('the measurement is whole, and can be deleted', async ({ expect, onTestFinished }) => {
  const { command, json } = commandsIn(folderWithLibrary(onTestFinished), onTestFinished);
  const [{ id }] = updates['lab-state'].measurements;
  expect(await json('lab', 'show', id, '--json')).toMatchObject(storedJson('measurement.json'));
  await command('lab', 'delete', id);
  expect(await json('lab', 'list', '--json')).toEqual([]);
});
