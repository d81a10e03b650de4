// What the editor does with a score that is half typed. All of it runs on texts that have errors, too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { merged } from '../../engine/formats/text/difference';
import { tidyText } from '../../engine/score/export/tidy';
import { withMixValues } from '../../engine/score/text/edit';
import { ScoreReader } from '../../main/score/reader';
import { unlessRefused } from '../../engine/errors';
import { ROOT } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { expectNoFaults, mistype, spoil, TIME } from './spoil';

test.for([
  'presets/templates/rock-band.score',
  'presets/scores/techniques.score',
  ...['band', 'guitar', 'take'].map((name) => `test/stored/ea09464/scores/${name}.score`),
])('%s, half typed', TIME, async (name) => {
  const path = join(ROOT, name);
  const good = readFileSync(path, 'utf8');
  const reader = new ScoreReader(scratchFolder(onTestFinished));
  const use = (bytes) => {
    const text = bytes.toString();
    const source = { text, name, path };
    const { diagnostics, tracks } = reader.check(source).check;
    expect(diagnostics.filter(({ message }) => /undefined|NaN|\[object/.test(message))).toEqual([]);
    expect(diagnostics.filter(({ range }) => !(range.from >= 0 && range.to <= text.length))).toEqual([]);
    expect([merged(good, good, text), merged(good, text, good)]).toEqual([text, text]);
    const track = tracks.at(0)?.name ?? 'none';
    const note = { kind: 'add', track, beat: 1, key: 43, length: 1 };
    for (const work of [
      () => reader.sheet(source, { cursor: text.length >> 1 }),
      () => reader.roll(source, { track, first: 0, count: 2 }),
      () => reader.midi(source),
      () => reader.write(source, { what: 'notes', edits: [note], consents: ['unfold'] }),
      () => reader.write(source, { what: 'heading', key: 'tempo', value: '90' }),
      () => withMixValues(text, track, { pan: 10 }),
      () => tidyText(text),
    ])
      unlessRefused(work);
  };
  use(good);
  await expectNoFaults(good, use, { ways: [mistype, spoil] });
});
