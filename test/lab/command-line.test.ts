import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkPatch } from '../../engine/instruments/patch-check';
import { run } from '../support/command';
import { decayTimeOf, equalTempered } from '../support/ears';
import { hold } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { wavOf } from '../support/signals';
import { mixed, pluck, RATE } from './signals';
import { need, onPath } from '../support/tools';

function folderWith(files) {
  const folder = scratchFolder(onTestFinished);
  for (const [name, samples] of Object.entries(files)) writeFileSync(join(folder, name), wavOf(RATE, samples));
  return folder;
}

test('analyze goes by the sound, and not by the name', () => {
  const { stdout } = run(folderWith({ 'C4.wav': pluck(55, 2) }), ['analyze', 'C4.wav', '--json']);
  const { f0, inharmonicity, partials } = JSON.parse(stdout);
  expect(f0).toBeCloseTo(55, 2);
  expect(inharmonicity).toBeCloseTo(1e-4, 5);
  expect(partials[0].level).toBeCloseTo(-12, 0);
  expect(partials[0].t60).toBeCloseTo(5.8, 1);
});

test('fit writes a patch that decays as the recording does, and stores where it came from', () => {
  const folder = folderWith({ "my 'A'.wav": pluck(55, 2.5, { sustain: 4 }) });
  const { status } = run(folder, [
    'fit',
    'modal-bass',
    "my 'A'.wav",
    '-o',
    'a.json',
    '--from',
    'modal-bass/pick',
    '--effort',
    'quick',
  ]);
  expect(status).toBe(0);
  const patch = checkPatch(JSON.parse(readFileSync(join(folder, 'a.json'), 'utf8')));
  expect(Math.abs(decayTimeOf(hold(patch, 33, 2), 110, 0.3, 1.5) / 3.73 - 1)).toBeLessThan(0.25);
  const { files } = JSON.parse(run(folder, ['lab', 'show', patch.measurement, '--json']).stdout);
  expect(files[0].origin).toBe(join(folder, "my 'A'.wav"));
  run(folder, ['lab', 'delete', patch.measurement]);
  expect(JSON.parse(run(folder, ['lab', 'list', '--json']).stdout)).toEqual([]);
});

test.for([
  ['silence.wav', /silent/],
  ['chord.wav', /chord/],
  ['text.wav', /not a WAV, AIFF or FLAC/],
])('%s is refused in one line, and no patch is written', ([name, reason]) => {
  const chord = mixed(
    1,
    [48, 52, 55].map((key) => [0, pluck(equalTempered(key), 1), 0.3]),
  );
  const folder = folderWith({ 'silence.wav': new Float32Array(RATE), 'chord.wav': chord });
  writeFileSync(join(folder, 'text.wav'), 'Not a sound at all.');
  const { status, stderr } = run(folder, ['fit', 'guitar', name, '-o', 'out.json']);
  expect([status, stderr.trim().split('\n').length, existsSync(join(folder, 'out.json'))]).toEqual([1, 1, false]);
  expect(stderr).toMatch(reason);
});

// The files in compressed/ are of four partials of 220 Hz, which fall by 60 dB in 3.45 s.
const COMPRESSED = join(import.meta.dirname, 'compressed');

test.each(['mp3', 'm4a', 'ogg'])('an %s file is read with no other program', (ending) => {
  const { stdout } = run(folderWith({}), ['analyze', join(COMPRESSED, `a3.${ending}`), '--json'], { PATH: '' });
  const { f0, partials } = JSON.parse(stdout);
  expect([f0, partials[0].t60]).toEqual([expect.closeTo(220, 1), expect.closeTo(3.45, 0)]);
});

const analyzeOpus = (extra) => run(folderWith({}), ['analyze', join(COMPRESSED, 'a3.opus'), '--json'], extra);

test('with no ffmpeg, the user is told how to convert an Opus file', () => {
  expect(analyzeOpus({ PATH: '' }).stderr).toMatch(/cannot be read without ffmpeg.*save the recording as WAV/);
});

test('ffmpeg reads an Opus file', ({ skip }) => {
  need(skip, onPath('ffmpeg'), 'sudo apt install ffmpeg');
  expect(JSON.parse(analyzeOpus().stdout).f0).toBeCloseTo(220, 1);
});

test('a folder stands for the recordings in it', () => {
  const folder = folderWith({});
  mkdirSync(join(folder, 'takes'));
  const flags = ['fit', 'modal-bass', 'takes', '-o', 'a.json', '--effort', 'quick', '--no-store'];
  expect(run(folder, flags).stderr).toMatch(/no recording in this folder/);
  cpSync(join(COMPRESSED, 'a3.mp3'), join(folder, 'takes', 'A.MP3'));
  for (const name of ['notes.txt', '._A.MP3']) writeFileSync(join(folder, 'takes', name), 'Not a sound.');
  expect(run(folder, flags).stdout).toMatch(/takes.A\.MP3 +A3/);
});
