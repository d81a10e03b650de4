import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importer, Logger, LogLevel, midi, Settings } from '@coderline/alphatab';
import { describe, expect, test } from 'vitest';
import { decodeAudio } from '../../engine/formats/audio/decoder';
import { FlacEncoder } from '../../engine/formats/audio/flac-encoder';
import { Random } from '../../engine/random';
import { sheetOf, wholeSheetOf } from '../../engine/score/notation/sheet';
import { withSource } from '../../main/files/byte-source';
import { notationFile } from '../../main/files/notation-export';
import { EXAMPLES, TEMPLATES } from '../../main/score/examples';
import { scratchFolder } from '../support/scratch';
import { need, onPath } from '../support/tools';
import { compile } from './reading';

Logger.logLevel = LogLevel.None;
const TICKS = 960;
const TITLE = 'Ночь 夜の歌 <b>&amp; ]]> (x) and שיר';
const AWKWARD = `title "${TITLE}"
track 低音 modal-bass/finger
track Гитара guitar/nylon
time 3/4
key Bb
pickup 1/4
低音: | F1:4 |
section A<&]]> x2
低音: | p < Bb1:4 3(C2:8 D2 Eb2) F2:4~ | f F2:4 5(F1:16 G1 A1 Bb1 C2) G2:4!harm |
Гитара: | [C3~ E3 G3]:4 [C3 F3]:2 | "Am7":2 D4:8!grace E4:4 |
Гитара high: | r:8 C5:2 r:8 | R |
---
time 7/8
violin: |: G3:4. (A3:8 B3) C4:4 |1. D4:7/8 :|2. E4:7/8~ | E4:8 r:2. |
kick: |: x--x--x |1. x------ :|2. x------ |
hat: |: xxxxxxo |1. ------- :|2. x-x---- |
`;
const SCORES = [['an awkward score', AWKWARD], ...EXAMPLES, ...TEMPLATES].filter(
  ([, text]) => compile(text).band?.piece.tracks.length,
);

/** With its repeats followed, as alphaTab's own player does. */
function notesReadBy(bytes) {
  const settings = new Settings();
  const score = importer.ScoreLoader.loadScoreFromBytes(bytes, settings);
  const silent = new Proxy({}, { get: () => () => undefined });
  const generator = new midi.MidiFileGenerator(score, settings, silent);
  generator.generate();
  const tracks = score.tracks.map((track) => {
    let start = 0;
    return generator.tickLookup.masterBars.flatMap(({ masterBar }) => {
      const barStart = start;
      start += masterBar.calculateDuration();
      const beats = track.staves.flatMap(({ bars }) => bars[masterBar.index].voices.flatMap((voice) => voice.beats));
      return beats.flatMap((beat) =>
        beat.notes
          .filter(({ isTieDestination }) => !isTieDestination)
          .map((note) => {
            let [length, main] = [0, beat];
            for (let tied = note; tied && !beat.graceType; tied = tied.tieDestination)
              length += tied.beat.displayDuration;
            while (main.graceType) main = main.nextBeat;
            const drum =
              note.isPercussion && track.percussionArticulations[note.percussionArticulation].outputMidiNumber;
            return [(barStart + main.displayStart) / TICKS, drum || note.realValue, drum ? 0 : length / TICKS];
          }),
      );
    });
  });
  return { score, tracks };
}

const listed = (notes) => notes.map((numbers) => numbers.map((each) => (each + 1e-4).toFixed(2)).join(' ')).sort();

describe.each(['musicxml', 'gp'])('alphaTab reads from %s', (format) => {
  test.each(SCORES)('the notes of %s', async (_, text) => {
    const { band, diagnostics } = compile(text);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const { score, tracks } = notesReadBy((await notationFile(band, format)).bytes);
    const playing = band.piece.tracks.filter(({ notes }) => notes.length > 0);
    expect(
      [score.title, ...score.tracks.map(({ name }) => name)].map((name) =>
        name.replaceAll('\xa0', ' ').replace('\u2060', ''),
      ),
    ).toEqual([band.piece.title, ...playing.map(({ name }) => name)]);
    playing.forEach(({ name, notes }, index) => {
      const { isKit } = band.players.find((track) => track.name === name);
      expect(listed(tracks[index])).toEqual(
        listed(notes.map(({ beat, key, length }) => [beat, key, isKit ? 0 : length])),
      );
    });
  });
});

test('repeats and endings become signs, unless a pass differs', () => {
  const signsOf = (text) =>
    wholeSheetOf(compile(text).band).bars.map(({ passes, opens, closes, ending }) => [passes, !!opens, closes, ending]);
  expect(signsOf('bass: |: E1:1 |1. G1 :|2. A1 |')).toEqual([
    [[0, 2], true, undefined, undefined],
    [[1], false, 2, 1],
    [[3], false, undefined, 2],
  ]);
  expect(signsOf('section a x3\nbass: | E1:1 |')).toEqual([[[0, 1, 2], true, 3, undefined]]);
  expect(signsOf('bass: |: E1:1 :|\ncello: | C3:1 | D3 |')).toHaveLength(2);
});

test('a level between two dynamics is printed as the nearer', () => {
  const [{ voices }] = sheetOf(compile('bass: | dyn=110 E1:2 dyn=40 A1 |').band, 0).tracks;
  expect(voices[0].flat().map(({ dynamic }) => dynamic)).toEqual(['ff', 'pp']);
});

test('a page has the dynamics and the names of the chords', () => {
  const [{ voices }] = sheetOf(compile('guitar chords: | p strum=D-D- F#m7b5 | f G/B |').band, 0).tracks;
  const chords = voices[0]
    .flat()
    .map(({ dynamic, symbol }) => [dynamic, symbol && Object.values(symbol).slice(0, 3).join('')]);
  expect(chords).toEqual([
    ['p', 'F#m7b5'],
    ['p', undefined],
    ['f', 'GB'],
    ['f', undefined],
  ]);
});

test('a PDF has its title and its part as text, in any script', async ({ skip, onTestFinished }) => {
  need(skip, onPath('pdftotext'), 'sudo apt install poppler-utils');
  const path = join(scratchFolder(onTestFinished), 'part.pdf');
  writeFileSync(path, (await notationFile(compile(AWKWARD).band, 'pdf', 'гитара')).bytes);
  const text = String(execFileSync('pdftotext', ['-raw', path, '-']));
  for (const words of ['Ночь 夜の歌', '<b>&amp; ]]> (x)', 'Гитара', 'Am7']) expect(text).toContain(words);
  expect(text).not.toContain('violin');
  expect(String(execFileSync('pdfinfo', [path]))).toContain(TITLE);
});

test.for([16, 24])(
  'FLAC of %i bits gives back every sample, to our decoder and to the reference one',
  (bits, { skip, onTestFinished }) => {
    const [frames, size, top] = [4096 * 130 + 3, bits / 8, 2 ** (bits - 1)];
    const random = new Random(1);
    // Silence, full-scale noise, and a tone that is nearly the same on both sides.
    const sampleAt = (frame, side) =>
      frame < 5000
        ? 0
        : frame < 15000
          ? Math.sign(random.signed()) * (top - 0.5) - 0.5
          : Math.round(0.5 * top * Math.sin(frame / 30 + side / 50));
    const samples = Int32Array.from({ length: 2 * frames }, (_, index) => sampleAt(index >> 1, index & 1));
    const pcm = Buffer.alloc(samples.length * size);
    samples.forEach((sample, index) => pcm.writeIntLE(sample, index * size, size));
    const encoder = new FlacEncoder(44100, bits);
    const blocks = [...encoder.encode(new DataView(pcm.buffer, pcm.byteOffset, pcm.length)), encoder.flush()];
    const file = Buffer.concat([encoder.header(createHash('md5').update(pcm).digest()), ...blocks]);
    const path = join(scratchFolder(onTestFinished), 'a.flac');
    writeFileSync(path, file);
    const { channels } = withSource(path, decodeAudio);
    expect(samples.every((sample, index) => channels[index & 1][index >> 1] * top === sample)).toBe(true);
    expect(file.length).toBeLessThan(pcm.length / 2);
    need(skip, onPath('flac'), 'sudo apt install flac');
    execFileSync('flac', ['--test', '--silent', '--warnings-as-errors', path]);
  },
);
