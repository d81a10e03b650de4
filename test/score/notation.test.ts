import { exporter, importer, Settings } from '@coderline/alphatab';
import { describe, expect, test } from 'vitest';
import { curveAt } from '../../engine/instruments/articulation';
import { formatPiece } from '../../engine/score/export/score-text';
import { perform } from '../../engine/score/perform/perform';
import { importerFor } from '../../main/files/notation-files';
import { findPatch, keysOf, lengthsOf, notesIn, startsOf, timelineOf } from './reading';

const pieceOf = async (file) => (await importerFor(Buffer.from(file)))(findPatch);
const notesOfFile = async (file) => notesIn(perform(await pieceOf(file)).timeline);

describe('MusicXML', () => {
  const note = (step, duration = 4, more = '') =>
    `<note><pitch><step>${step}</step><octave>4</octave></pitch><duration>${duration}</duration>${more}</note>`;
  const score = (measures, { listed = '<part-name>Violin</part-name>', attributes = '' } = {}) => {
    const opening = `<attributes><divisions>1</divisions>${attributes}</attributes><sound tempo="60"/>`;
    const body = measures.map((music, index) => `<measure>${index === 0 ? opening : ''}${music}</measure>`).join('');
    return `<score-partwise><part-list><score-part id="P">${listed}</score-part></part-list><part id="P">${body}</part></score-partwise>`;
  };
  const ending = (number) => `<barline location="left"><ending number="${number}" type="start"/></barline>`;
  const back = '<barline><ending number="1" type="stop"/><repeat direction="backward"/></barline>';

  test('repeats, endings and da capo are followed', async () => {
    const repeated = score([note('C'), ending(1) + note('D') + back, ending(2) + note('E')]);
    expect(keysOf(await notesOfFile(repeated))).toEqual([60, 62, 60, 64]);
    const daCapo = score([`${note('C')}<sound fine="yes"/>`, `${note('D')}<sound dacapo="yes"/>`]);
    expect(keysOf(await notesOfFile(daCapo))).toEqual([60, 62, 60]);
  });

  test('a clarinet in B flat sounds a tone below what is written', async () => {
    const attributes = '<transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose>';
    const file = score([note('D')], { listed: '<part-name>Clarinet</part-name>', attributes });
    expect(keysOf(await notesOfFile(file))).toEqual([60]);
    expect((await pieceOf(file)).tracks[0].role.standsFor).toEqual(['Clarinet']);
  });

  test('a declared code page is followed', async () => {
    const text = score([note('C')], { listed: '<part-name>\xc0\xeb\xfc\xf2</part-name>' });
    const file = Buffer.from(`<?xml version="1.0" encoding="windows-1251"?>${text}`, 'latin1');
    expect((await pieceOf(file)).tracks[0].name).toBe('Альт');
  });

  test('ties, voices and bowings are played, and the text plays the same', async () => {
    const down = '<tie type="start"/><notations><technical><down-bow/></technical></notations>';
    const second = `<backup><duration>2</duration></backup>${note('A', 2, '<voice>2</voice>')}`;
    const piece = await pieceOf(score([note('D', 4, down) + second, note('D', 4, '<tie type="stop"/>')]));
    const notes = notesIn(perform(piece).timeline);
    expect([startsOf(notes), lengthsOf(notes), notes[0].articulation.bow]).toEqual([[0, 2], [8, 2], 'down']);
    expect(notesIn(timelineOf(formatPiece(piece)))).toEqual(notes);
  });

  test.each([
    [1, 'violin/cello'],
    [25, 'guitar/nylon'],
  ])("a part's sound counts before the piano only: program %i", async (program, id) => {
    const listed = `<score-instrument><instrument-sound>strings.cello</instrument-sound></score-instrument>
      <midi-instrument><midi-program>${program}</midi-program></midi-instrument>`;
    expect((await pieceOf(score([note('C')], { listed }))).tracks[0].player.id).toBe(id);
  });

  test.each([
    [score([note('C')]).slice(0, -30), /./],
    [score(['<a>'.repeat(99)]), /nested more than 64/],
    [score([`${note('C')}<barline><repeat direction="backward" times="99999999"/></barline>`]), /more than 50000 bars/],
    ['<html></html>', /not a MusicXML score/],
  ])('a bad file is refused: %#', async (file, message) => {
    await expect(pieceOf(file)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  });
});

describe('Guitar Pro', () => {
  function fileOf(tex) {
    const reader = new importer.AlphaTexImporter();
    reader.initFromString(`\\tempo 60 \\instrument 33 \\tuning (G2 D2 A1 D1) ${tex}`, new Settings());
    return new exporter.Gp7Exporter().export(reader.readScore());
  }

  test('strings, slaps, pops, bends, slides and harmonics reach the player, in the tuning of the file', async () => {
    const file = fileOf('0.4.4 {s} 7.2.4 {p} 5.3{b (0 4)}.2 | 3.3{sl}.4 5.3.4 12.1{nh}.2');
    const [{ player }] = (await pieceOf(file)).tracks;
    expect([player.id, player.parameters.tuning]).toEqual(['modal-bass/finger', 'D1 A1 D2 G2']);
    const notes = await notesOfFile(file);
    expect(keysOf(notes)).toEqual([26, 45, 38, 36, 38, 55]);
    expect(notes.map(({ articulation }) => articulation)).toMatchObject([
      { string: 0, parameters: { stroke: 'thumb' } },
      { string: 2, parameters: { stroke: 'pop' } },
      { string: 1 },
      { string: 1 },
      { slurred: true, parameters: { slur: 'slide' } },
      { string: 3, parameters: { articulation: 'harmonic' } },
    ]);
    expect(curveAt(notes[2].articulation, 2)).toBe(2);
  });

  test('repeats are followed', async () => {
    expect(keysOf(await notesOfFile(fileOf('\\ro \\rc 3 0.3.1 | 2.3.1')))).toEqual([33, 33, 33, 35]);
  });

  test('a file that was cut short is refused', async () => {
    await expect(pieceOf('\x18FICHIER GUITAR PRO v5.00')).rejects.toThrow(/damaged/);
  });
});
