import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { renderScore } from '../../../main/shells/package';
import { centsBetween, equalTempered, partialNear, slice } from '../../support/ears';
import { scratchFolder } from '../../support/scratch';
import { printedBy, storedJson, storedPath, storedText } from './stored';

test.concurrent.for(Object.entries(storedJson('scores/inspected.json')))(
  '%s has the tracks and the MIDI events that it had',
  async ([name, inspected], { expect, onTestFinished }) => {
    const folder = scratchFolder(onTestFinished);
    const score = storedPath(`scores/${name}`);
    expect(JSON.parse(await printedBy(folder, ['inspect', score, '--json'], onTestFinished))).toMatchObject(inspected);
    // The release wrote a violin's trill and tremolo as one plain note, where they are now played out.
    const plain = storedText(`scores/${name}`).replace('F5:4!tr ', 'F5:4 ').replace(':2.!trem ', ':2. ');
    if (name === 'band.score') writeFileSync(join(folder, name), plain);
    await printedBy(folder, ['convert', name === 'band.score' ? name : score, '-o', 'now.mid'], onTestFinished);
    const [now, then] = [join(folder, 'now.mid'), score.replace(/score$/, 'mid')].map((path) => readFileSync(path));
    expect(parseMidi(now)).toEqual(parseMidi(then));
  },
);

// Gestures go straight to the model, so a MIDI file does not show all that they do. The A string is tuned to 110 Hz.
test.for([
  ['guitar.score', 48],
  ['mix-as-define.score', 45],
  ['mix-as-bare-define.score', 45],
])('%s still starts by sounding key %i', ([name, key]) => {
  const { rate, left } = renderScore(storedText(`scores/${name}`), { rate: 16000 });
  const [sound, wanted] = [slice({ rate, samples: left }, 0.1, 0.6), equalTempered(key)];
  const strongest = partialNear(sound, wanted, 0.3 * wanted);
  expect(Math.abs(centsBetween(strongest.frequency, wanted))).toBeLessThan(30);
});
