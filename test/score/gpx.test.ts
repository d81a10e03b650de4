import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { importGuitarPro } from '../../engine/score/import/guitar-pro';
import { notationOfText } from '../../main/files/notation-export';
import { gpxOf, packed } from '../support/gpx';
import { patchOf } from '../support/play';

const { bytes } = await notationOfText('part.score', 'bass: | E1:2 A1 |\n', 'gp');
const GPIF = unzipSync(bytes)['Content/score.gpif'];
const keysIn = (file) => importGuitarPro(file, patchOf).tracks[0].notes.map(({ key }) => key);

test('a file of Guitar Pro 6 is read, compressed or not', () => {
  expect(keysIn(gpxOf(GPIF))).toEqual([28, 33]);
  expect(keysIn(packed(gpxOf(GPIF)))).toEqual([28, 33]);
});

test.for([
  ['lead back before their entry', (sectors) => [...sectors, -1]],
  ['repeat', (sectors) => [...sectors, 2]],
  ['lie past its end', (sectors) => [...sectors, 1000]],
])('one whose sectors %s is refused', ([, links]) => {
  expect(() => keysIn(packed(gpxOf(GPIF, links)))).toThrow('damaged or cut short');
});

test('one that claims to unpack to a gigabyte is refused', () => {
  const file = packed(gpxOf(GPIF));
  file.writeInt32LE(2 ** 30, 4);
  expect(() => keysIn(file)).toThrow(/unpacks to more than \d+ MB/);
});
